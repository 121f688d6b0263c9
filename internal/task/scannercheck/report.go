package scannercheck

import (
	"fmt"
	"strings"
	"time"

	"livescan/internal/format/pdf"
	"livescan/internal/sys/version"
	"livescan/quality/iqs"
)

// The report's page, in inches. Its text also fits on A4.
const (
	margin, textWidth, lastLine = 0.7, 6.85, 10.2
	lineSpacing                 = 1.35
	// reportedEntries bounds the history at the report's end.
	reportedEntries = 40
)

var (
	titleFont   = pdf.Font{Size: 18, Face: pdf.Bold}
	headingFont = pdf.Font{Size: 12, Face: pdf.Bold}
	bodyFont    = pdf.Font{Size: 10}
	noteFont    = pdf.Font{Size: 8, Color: pdf.Gray(80)}
)

// Report is a device's standing results with their figures, and its history.
type Report struct {
	Status
	Agency   string
	Made     time.Time
	Training bool
}

// PDF returns the report as a file.
func (r Report) PDF() ([]byte, error) {
	w := &writer{doc: &pdf.Document{Title: "Scanner check: " + r.Device.Name}}
	w.newPage()
	w.text("Scanner check", titleFont)
	if r.Training {
		w.text("TRAINING: these results are not those of a real check.", inked(headingFont, false))
	}
	w.text(r.Device.Name, headingFont)
	if r.Device.ID != r.Device.Name {
		w.text("Device ID: "+r.Device.ID, bodyFont)
	}
	w.text(r.Agency, bodyFont)
	w.y += 0.1
	w.text(r.Message, inked(bodyFont, r.State != Failed))
	r.overview(w)
	for _, test := range iqs.Tests() {
		if entry, found := r.Latest(test); found {
			w.entry(entry)
		}
	}
	r.history(w)
	for i, page := range w.doc.Pages {
		page.Text(margin, lastLine+0.35,
			fmt.Sprintf("Made %s by livescan %s. A station's own check, not an FBI certification.",
				Moment(r.Made), version.Number), noteFont)
		page.TextRight(margin+textWidth, lastLine+0.35, fmt.Sprintf("Page %d of %d", i+1, len(w.doc.Pages)), noteFont)
	}
	return w.doc.Bytes()
}

func (r Report) overview(w *writer) {
	w.y += 0.1
	for _, test := range iqs.Tests() {
		if entry, found := r.Latest(test); found {
			w.row(entry)
		} else {
			w.columns(bodyFont, test.Title(), "Not run")
		}
	}
}

func (r Report) history(w *writer) {
	w.heading("History", true, 1)
	for _, entry := range r.Entries[:min(len(r.Entries), reportedEntries)] {
		w.row(entry)
	}
	if older := len(r.Entries) - reportedEntries; older > 0 {
		w.text(fmt.Sprintf("Older results not shown: %d", older), noteFont)
	}
}

func inked(font pdf.Font, ok bool) pdf.Font {
	if !ok {
		font.Color, font.Face = failedInk, pdf.Bold
	}
	return font
}

// writer lays text down the pages.
type writer struct {
	doc  *pdf.Document
	page *pdf.Page
	y    float64
}

func (w *writer) newPage() { w.page, w.y = w.doc.AddPage(pdf.Letter), margin }

// need starts a new page unless height inches are left on this one.
func (w *writer) need(height float64) {
	if w.y+height > lastLine {
		w.newPage()
	}
}

func (w *writer) text(text string, font pdf.Font) {
	if text == "" {
		return
	}
	lines := font.Wrap(text, textWidth)
	w.need(float64(len(lines)) * font.Em() * lineSpacing)
	for _, line := range lines {
		w.columns(font, line)
	}
}

// columns writes one line of up to four cells.
func (w *writer) columns(font pdf.Font, cells ...string) {
	starts := [...]float64{0, 2.4, 3.2, 4.55}
	w.need(font.Em() * lineSpacing)
	w.y += font.Em() * lineSpacing
	for i, cell := range cells {
		w.page.Text(margin+starts[i], w.y, cell, font)
	}
}

func (w *writer) row(e Entry) {
	limits, _, _ := strings.Cut(strings.Join(bodyFont.Wrap(e.Result.Limits, 2.3), "…\n"), "\n")
	w.columns(inked(bodyFont, e.Result.OK), e.Result.Test.Title(), Verdict(e.Result), Moment(e.At), limits)
}

// heading starts a section, on a page with room for height inches of it.
func (w *writer) heading(text string, ok bool, height float64) {
	w.y += 0.2
	w.need(height)
	w.page.Line(margin, w.y, margin+textWidth, w.y, gridPen)
	w.text(text, inked(headingFont, ok))
}

func (w *writer) entry(e Entry) {
	r, height := e.Result, 1.0
	draw := drawerOf(r)
	if draw != nil {
		height += figureSize.Height
	}
	w.heading(r.Test.Title()+": "+Verdict(r), r.OK, height)
	w.text(fmt.Sprintf("%s, by %s, against %s", Moment(e.At), e.Operator, r.Limits), noteFont)
	w.text(r.Summary, bodyFont)
	if draw != nil {
		draw(figure{w.page, pdf.Rect{
			X: margin, Y: w.y + 0.05, Width: figureSize.Width, Height: figureSize.Height,
		}, func(label string) string { return label }})
		w.besideFigure(Table(r))
		w.y += figureSize.Height + 0.05
	}
	for _, f := range r.Findings {
		w.y += 0.04
		w.text(f.Message, bodyFont)
	}
}

// besideFigure writes a table at the right of the figure, smaller if its rows are many.
func (w *writer) besideFigure(rows [][3]string) {
	font := noteFont
	font.Size = min(font.Size, 72*(figureSize.Height-0.2)/lineSpacing/float64(max(1, len(rows))))
	for i, row := range rows {
		for k, cell := range row {
			w.page.TextRight(margin+textWidth-0.7*float64(2-k), w.y+0.25+float64(i)*font.Em()*lineSpacing, cell, font)
		}
	}
}

// Table returns the figures behind a result's plot under a row of headings, or nil.
func Table(r iqs.Result) [][3]string {
	var rows [][3]string
	switch {
	case r.Sharpness != nil:
		rows = append(rows, [3]string{"Cycles/mm", "MTF", "At least"})
		for _, p := range r.MTF {
			floor := "-"
			if p.Floor > 0 {
				floor = fmt.Sprintf("%.3f", p.Floor)
			}
			rows = append(rows, [3]string{fmt.Sprint(p.CyclesPerMM), fmt.Sprintf("%.3f", p.Value), floor})
		}
	case r.Response != nil:
		rows = append(rows, [3]string{"Reflectance", "Level", "Deviation"})
		for _, p := range r.Patches {
			rows = append(rows, [3]string{fmt.Sprintf("%.3f", p.Reflectance), fmt.Sprintf("%.2f", p.Level),
				fmt.Sprintf("%+.2f", p.Deviation)})
		}
	case r.Ranges != nil:
		rows = append(rows, [3]string{"Levels", "Prints", "At least"})
		for _, s := range r.Shares {
			rows = append(rows, [3]string{fmt.Sprint(s.Levels), fmt.Sprintf("%.1f%%", 100*s.Share),
				fmt.Sprintf("%.1f%%", 100*s.Needed)})
		}
	}
	return rows
}
