package cli

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"livescan/internal/peripheral/printer"
	"livescan/internal/station"
	"livescan/internal/station/printing"
	"livescan/internal/station/settings"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/task/cardprint"
	"livescan/nistbuild/finding"
)

// printTarget is where a printing command's pages go: a PDF file, a printer or both.
type printTarget struct {
	out, printer string
	send         bool
	only         int
}

func (t *printTarget) declare(command *cobra.Command) {
	command.Flags().StringVarP(&t.out, "output", "o", "", "the PDF `file` to write")
	command.Flags().BoolVar(&t.send, "send", false, "send it to the station's printer")
	command.Flags().StringVar(&t.printer, "printer", "", "send it to the printer with this `name`")
	command.Flags().IntVar(&t.only, "only", 0, "just the page with this `number`, such as 2 for a card's back")
}

// resolve settles the printer's name, if anything is to be sent, and returns the printer settings.
func (t *printTarget) resolve(ctx context.Context, st *station.Station, inputs ...string) (settings.Printing, error) {
	if t.send = t.send || t.printer != ""; !t.send && t.out == "" {
		return settings.Printing{}, errors.New("Name the PDF file to write with -o, or print with --send.")
	}
	for _, input := range inputs {
		from, _ := os.Stat(input)
		if to, _ := os.Stat(t.out); os.SameFile(from, to) {
			return settings.Printing{},
				errors.New("The PDF would replace the file that it is made from. Give -o another name.")
		}
	}
	stored, err := printing.New(st).Settings()
	if err != nil || !t.send {
		return stored, err
	}
	if t.printer != "" {
		stored.Printer = t.printer
	}
	printers, err := printer.List(ctx)
	if err != nil {
		return stored, err
	}
	chosen, err := printer.Choose(printers, stored.Printer)
	t.printer, stored.Printer = chosen.Name, chosen.Name
	return stored, err
}

type printoutResult struct {
	Pages    int              `json:"pages"`
	Sent     *printer.Receipt `json:"sent,omitempty"`
	Findings finding.List     `json:"findings"`
}

// deliver prints before it saves, so that a failed command leaves no file.
func (t *printTarget) deliver(ctx context.Context, e *env, st *station.Station, pages *printing.Printout) (err error) {
	if t.only != 0 {
		if pages, err = pages.Only(t.only); err != nil {
			return err
		}
	}
	result := printoutResult{Pages: len(pages.Pages), Findings: pages.Findings}
	if t.send {
		receipt, err := printing.New(st).Print(ctx, pages, t.printer)
		if err != nil {
			return err
		}
		result.Sent = &receipt
		switch {
		case receipt.InViewer:
			e.say("Opened in the PDF viewer. Print it from there at actual size.")
		case receipt.Paused:
			e.say("Sent to the printer %s, which is paused. Nothing comes out until it is resumed.", receipt.Printer)
		default:
			e.say("Sent to the printer %s.", receipt.Printer)
		}
	}
	if t.out != "" {
		if err := printing.New(st).ExportPDF(pages, saveTo(t.out, atomicfile.Private)); err != nil {
			return err
		}
	}
	return e.conclude(result, pages.Findings)
}

// mediaFlags change what is saved for a printer.
type mediaFlags struct {
	command           *cobra.Command
	page, right, down string
	overlay, twoSided bool
}

func (m *mediaFlags) declare(command *cobra.Command) {
	m.command = command
	flags := command.Flags()
	flags.StringVar(&m.page, "page", "", "the page's `size`: card (8 x 8 inches), letter or a4")
	flags.BoolVar(&m.overlay, "overlay", false, "leave out the form, for pre-printed cards")
	flags.StringVar(&m.right, "right", "", "move an overlay right by these `millimeters`; negative is left")
	flags.StringVar(&m.down, "down", "", "move an overlay down by these `millimeters`; negative is up")
	flags.BoolVar(&m.twoSided, "two-sided", false, "have the printer print on both sides")
}

// applyTo returns a printer's set-up with the flags that were given.
func (m *mediaFlags) applyTo(setup settings.Printer) (settings.Printer, error) {
	given := m.command.Flags().Changed
	var pageErr, rightErr, downErr error
	if given("page") {
		pageErr = setup.Page.UnmarshalText([]byte(m.page))
	}
	if given("right") {
		setup.Right, rightErr = cardprint.ParseOffset(m.right)
	}
	if given("down") {
		setup.Down, downErr = cardprint.ParseOffset(m.down)
	}
	if given("overlay") {
		setup.Overlay = m.overlay
	}
	if given("two-sided") {
		setup.TwoSided = m.twoSided
	}
	return setup, errors.Join(pageErr, rightErr, downErr)
}

// forRun returns the set-up for one run. A PDF alone takes only the saved
// offsets, so that a script gets the same page at every station.
func (m *mediaFlags) forRun(stored settings.Printing, target printTarget) (settings.Printer, error) {
	saved := stored.Printers[stored.Printer]
	if !target.send {
		saved = settings.Printer{Media: cardprint.Media{Right: saved.Right, Down: saved.Down}}
	}
	setup, err := m.applyTo(saved)
	if err == nil && !setup.Overlay && m.right+m.down != "" {
		err = errors.New("--right and --down move an overlay only. Add --overlay, or leave them out.")
	}
	return setup, err
}
