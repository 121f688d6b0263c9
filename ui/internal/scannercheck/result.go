package scannercheck

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/task/scannercheck"
	"livescan/quality/iqs"
	"livescan/ui/internal/kit"
)

var figureSize = fyne.NewSize(370, 270)

// resultView shows results with their plots and findings.
type resultView struct {
	shell  *kit.Shell
	panel  fyne.CanvasObject
	scroll *container.Scroll
	rows   *fyne.Container
}

func newResultView(shell *kit.Shell) *resultView {
	v := &resultView{shell: shell, rows: container.NewVBox()}
	v.scroll = container.NewVScroll(v.rows)
	v.panel = kit.Panel(v.scroll)
	return v
}

func toneOf(ok bool) kit.Tone {
	if ok {
		return kit.Good
	}
	return kit.Bad
}

func verdictOf(r iqs.Result) string {
	return kit.T("%s: %s", kit.Message(r.Test.Title()), kit.Message(scannercheck.Verdict(r)))
}

// opener returns a button that names an entry and shows it.
func (v *resultView) opener(entry scannercheck.Entry) *kit.Button {
	r := entry.Result
	button := kit.NewButton(scannercheck.Date(entry.At)+"   "+verdictOf(r), toneOf(r.OK).Icon(), func() { v.show(r) })
	button.Alignment = widget.ButtonAlignLeading
	return button
}

// say shows plain words in place of results.
func (v *resultView) say(text string) { v.set(kit.Paragraph(text)) }

// show puts every verdict first, then the figures, then what to do.
func (v *resultView) show(results ...iqs.Result) {
	var verdicts, figures, findings []fyne.CanvasObject
	for _, r := range results {
		verdicts = append(verdicts,
			kit.NewBanner(toneOf(r.OK), verdictOf(r)+" ("+kit.Message(r.Limits)+")\n"+kit.Worded(r.Summary, r.Wording)))
		if scannercheck.HasFigure(r) {
			figures = append(figures, v.figure(r))
		}
		for _, f := range r.Findings {
			findings = append(findings, kit.NewBanner(kit.ToneOf(f), kit.FindingMessage(f)))
		}
	}
	if len(figures) > 0 {
		verdicts = append(verdicts, container.NewGridWithRows(1, figures...))
	}
	v.set(append(verdicts, findings...)...)
}

func (v *resultView) figure(r iqs.Result) fyne.CanvasObject {
	picture := kit.NewPicture()
	picture.ScaleMode = canvas.ImageScaleSmooth
	picture.SetMinSize(figureSize)
	kit.SetPicture(picture, nil)
	kit.Load(v.shell, func() (*image.RGBA, error) { return scannercheck.Figure(r, kit.Message), nil },
		func(pixels *image.RGBA) { kit.SetPicture(picture, pixels) })
	return picture
}

func (v *resultView) set(objects ...fyne.CanvasObject) {
	v.rows.Objects = objects
	// Wrapped text knows its height only once it has its width.
	for range 2 {
		v.rows.Refresh()
		v.scroll.Refresh()
	}
	v.scroll.ScrollToTop()
}

// typedKey lets the keyboard reach findings below the fold.
func (v *resultView) typedKey(key fyne.KeyName) {
	if pages, scrolls := map[fyne.KeyName]float32{
		fyne.KeyPageDown: 0.8, fyne.KeyPageUp: -0.8, fyne.KeyDown: 0.15, fyne.KeyUp: -0.15,
	}[key]; scrolls {
		v.scroll.ScrollToOffset(fyne.NewPos(0, max(0, v.scroll.Offset.Y+pages*v.scroll.Size().Height)))
	}
}
