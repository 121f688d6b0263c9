package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"livescan/capture"
	"livescan/capture/card"
	"livescan/internal/format/imagefile"
	"livescan/internal/station"
	"livescan/internal/station/transactions"
	"livescan/internal/task/examine"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

func init() { registerCard(cardScanCommand) }

const (
	layoutUsage    = "the card's form: fd-258, fd-249, european or a layout `file` (default any that the station knows)"
	wholeCardUsage = "send the image of the whole card too, where the profile takes one"
)

// cardFile is a scanned card as the command line names it.
type cardFile struct {
	path, layout string
	page, pick   int
}

func (f *cardFile) declare(command *cobra.Command) {
	command.Flags().IntVar(&f.page, "page", 0,
		"the card's page in a TIFF or PDF file (default the one that shows a card)")
	command.Flags().IntVar(&f.pick, "pick", 0,
		"which of several cards on one page, counted from left to right and then from top to bottom")
	command.Flags().StringVar(&f.layout, "layout", "", layoutUsage)
}

// find returns no card if the file is unreadable, which is an error, or holds none that can be
// used, which is a finding.
func (f cardFile) find(st *station.Station) (*card.Card, finding.List, error) {
	layouts, err := st.ScanLayouts(f.layout)
	if err != nil {
		return nil, nil, err
	}
	doc, err := imagefile.Open(f.path)
	if err != nil {
		return nil, nil, err
	}
	if f.pick == 0 {
		return card.FindIn(doc, f.page, layouts...)
	}
	if f.page == 0 && doc.Pages() > 1 {
		return nil, nil, errors.New("The file has several pages. Say with --page which one --pick is about.")
	}
	all, findings, err := card.FindAll(doc, cmp.Or(f.page, 1), layouts...)
	switch {
	case all == nil:
		return nil, findings, err
	case f.pick < 1 || f.pick > len(all):
		return nil, nil, fmt.Errorf("There is no card %d: the page shows %d. Pick one of those.", f.pick, len(all))
	}
	return all[f.pick-1].Card, all[f.pick-1].Findings, nil
}

type cardScanResult struct {
	Findings finding.List `json:"findings"`
	Page     int          `json:"page,omitempty"`
	Layout   string       `json:"layout,omitempty"`
	PPI      float64      `json:"ppi,omitempty"`
	Angle    float64      `json:"angle"`
	Prints   []cutResult  `json:"prints,omitempty"`
}

type cutResult struct {
	Position finger.Position `json:"position"`
	// Box is left, top, right, bottom on the upright card at 500 ppi.
	Box          [4]int           `json:"box"`
	DynamicRange int              `json:"dynamic_range"`
	Stretch      *capture.Stretch `json:"stretch,omitempty"`
}

func cardScanCommand(e *env) *cobra.Command {
	var file cardFile
	var dir string
	command := &cobra.Command{
		Use:   "scan IMAGE -o DIR",
		Short: "Cut a scanned card into a prints folder",
		Long: `Finds a ten-print card in a PNG, JPEG, BMP, TIFF or PDF scan of 500 ppi or more, lying any
way up, and writes its prints as 01.png to 14.png at 500 ppi. They replace the prints of any
earlier card in the folder. An empty box gives no file and a warning that asks for its AMP code.

Exit 1 means that the scan shows no card that can be used; nothing is written then.`,
		Example: `  livescan card scan card.tif -o prints
  livescan card scan stack.pdf --page 3 -o prints --json
  livescan card scan two-cards.jpg --pick 2 -o prints`,
		RunE: func(_ *cobra.Command, paths []string) error {
			if len(paths) != 1 || dir == "" {
				return errors.New(
					"Name one scan and the folder for its prints, as in 'livescan card scan card.tif -o prints'.")
			}
			file.path = paths[0]
			return e.scanCard(file, dir)
		},
	}
	file.declare(command)
	command.Flags().StringVarP(&dir, "output", "o", "", "the prints `folder` to write")
	return command
}

func (e *env) scanCard(file cardFile, dir string) error {
	if err := imagefile.CheckPrintsFolder(dir, file.path); err != nil {
		return err
	}
	st, err := e.station()
	if err != nil {
		return err
	}
	found, findings, err := file.find(st)
	if err != nil {
		return err
	}
	if findings.HasErrors() {
		return e.conclude(cardScanResult{Findings: findings}, findings)
	}
	prints := found.Cut(found.Boxes)
	result := cardScanResult{Page: found.Page, Layout: found.Layout, PPI: found.ScanPPI, Angle: found.Angle}
	for _, cut := range prints {
		area := found.Boxes[cut.Position-1].Area
		result.Prints = append(result.Prints,
			cutResult{cut.Position, [4]int{area.Min.X, area.Min.Y, area.Max.X, area.Max.Y}, cut.Range, cut.Stretch})
		findings = append(findings, cut.Findings...)
	}
	result.Findings = slices.Concat(examine.CheckCardMirror(found, prints, nil), findings,
		found.AskAboutEmpty(found.Boxes, nil))
	if !result.Findings.HasErrors() {
		if err := transactions.New(st.Trail).SaveCardPrints(prints, dir); err != nil {
			return err
		}
		e.printf("%d prints written to %s", len(prints), dir)
	}
	return e.conclude(result, result.Findings)
}
