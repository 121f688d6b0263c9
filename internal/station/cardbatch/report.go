package cardbatch

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"livescan/capture/card"
	"livescan/internal/sys/textfile"
	"livescan/nistbuild/finding"
)

// Status says what became of a card.
type Status string

// The statuses, in the order of the report.
const (
	NeedsPerson Status = "needs-a-person"
	NotStarted  Status = "not-started"
	Built       Status = "built"
	DoneBefore  Status = "done-before"

	noCard Status = "no-card" // a page that no row names and that shows no card
)

// Outcome is one line of the report.
type Outcome struct {
	File string `json:"file"`
	Page int    `json:"page,omitempty"`
	// Line is the card's line in the sheet, if it has one.
	Line   int    `json:"line,omitempty"`
	Status Status `json:"status"`
	TCN    string `json:"tcn,omitempty"`
	Output string `json:"output,omitempty"`
	// Ranges holds the number of gray levels in each print.
	Ranges   []int        `json:"dynamic_ranges,omitempty"`
	Findings finding.List `json:"findings"`
}

// GrayRange holds the figures of MEFTS Appendix C section 1.4, over every print that was cut.
type GrayRange struct {
	Prints int `json:"prints"`
	// Percent200 of the prints have 200 gray levels or more, and Percent128 have 128.
	Percent200 float64 `json:"percent_200"`
	Percent128 float64 `json:"percent_128"`
	OK         bool    `json:"ok"`
}

// Report is the result of a run, with the cards that need a person first.
type Report struct {
	Cards     []Outcome `json:"cards"`
	GrayRange GrayRange `json:"gray_range"`
}

func newReport(outcomes []Outcome) Report {
	order := []Status{NeedsPerson, NotStarted, Built, DoneBefore}
	slices.SortStableFunc(outcomes, func(a, b Outcome) int {
		return cmp.Compare(slices.Index(order, a.Status), slices.Index(order, b.Status))
	})
	var levels []int
	for _, o := range outcomes {
		levels = append(levels, o.Ranges...)
	}
	slices.Sort(levels)
	percent := func(least int) float64 {
		below, _ := slices.BinarySearch(levels, least)
		// Rounded down, so that a batch which just fails never shows the figure that passes.
		return math.Floor(1000*float64(len(levels)-below)/float64(max(len(levels), 1))) / 10
	}
	g := GrayRange{Prints: len(levels), Percent200: percent(card.GoodRange), Percent128: percent(card.LeastRange)}
	g.OK = g.Percent200 >= 100*card.GoodRangeShare && g.Percent128 >= 100*card.LeastRangeShare
	return Report{outcomes, g}
}

// Count returns the number of cards with a status.
func (r Report) Count(status Status) (count int) {
	for _, o := range r.Cards {
		if o.Status == status {
			count++
		}
	}
	return count
}

// String gives the figures in words.
func (g GrayRange) String() string {
	if g.Prints == 0 {
		return "Gray range: no prints were measured."
	}
	verdict := "meets"
	if !g.OK {
		verdict = "does not meet"
	}
	return fmt.Sprintf("Gray range: of %d prints, %.1f%% have %d levels or more (%.0f%% must) and %.1f%% have %d or "+
		"more (%.0f%% must). The batch %s Appendix C.",
		g.Prints, g.Percent200, card.GoodRange, 100*card.GoodRangeShare, g.Percent128, card.LeastRange,
		100*card.LeastRangeShare, verdict)
}

// CSV returns the report for a spreadsheet, in which no cell can act as a formula.
func (r Report) CSV() []byte {
	out := bytes.NewBufferString("\ufeff") // without it, Excel does not read UTF-8
	table := csv.NewWriter(out)
	table.UseCRLF = true
	text := textfile.SpreadsheetText
	rows := [][]string{{"file", "page", "line", "status", "tcn", "output", "prints", "lowest gray range",
		"what to do", "warnings"}}
	for _, o := range r.Cards {
		lowest := 0
		if len(o.Ranges) > 0 {
			lowest = slices.Min(o.Ranges)
		}
		rows = append(rows, []string{
			text(o.File), number(o.Page), number(o.Line), string(o.Status), text(o.TCN), text(o.Output),
			number(len(o.Ranges)), number(lowest),
			text(messages(o.Findings, finding.Error)), text(messages(o.Findings, finding.Warning)),
		})
	}
	_ = table.WriteAll(append(rows, []string{"", "", "", "summary", "", "", number(r.GrayRange.Prints),
		"", r.GrayRange.String(), ""})) // a buffer cannot fail
	return out.Bytes()
}

func number(n int) string {
	if n == 0 {
		return ""
	}
	return strconv.Itoa(n)
}

func messages(findings finding.List, severity finding.Severity) string {
	var all []string
	for _, f := range findings {
		if f.Severity != severity {
			continue
		}
		if f.Position != 0 {
			f.Message = fmt.Sprintf("Box %d: %s", int(f.Position), f.Message)
		}
		all = append(all, f.Message)
	}
	return strings.Join(all, " ")
}
