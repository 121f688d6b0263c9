package printing

import (
	"cmp"
	"context"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/peripheral/printer"
	"livescan/internal/station"
	"livescan/internal/station/printing"
	"livescan/internal/station/settings"
	"livescan/internal/task/cardprint"
	"livescan/ui/internal/kit"
)

// choices are what the pages depend on. They start from the settings and hold for this preview only.
type choices struct {
	layout, printer string
	setup           settings.Printer
	paper           cardprint.Paper
}

// preview shows the very pages that Print and Save then use.
type preview struct {
	shell   *kit.Shell
	page    *kit.Page
	choices choices
	// draw lays the pages out, off the UI thread; showChoices makes the widgets agree with choices.
	draw        func(choices) (*printing.Printout, error)
	showChoices func()

	// printout is nil while the pages are being laid out.
	printout *printing.Printout
	index    int
	requests int
	sending  bool

	sheet                                *sheet
	form, notes                          *fyne.Container
	printerName, pageNumber              *widget.Label
	noPrinter                            *kit.Banner
	previous, next, zoom                 *kit.Button
	printerSettings, save, send, sendOne *kit.Button
}

func newPreview(shell *kit.Shell, title string) *preview {
	p := &preview{
		shell: shell, sheet: newSheet(shell), notes: container.NewVBox(), noPrinter: kit.NewBanner(kit.Warning, ""),
		printerName: kit.Line(kit.T("Looking…")), pageNumber: widget.NewLabel(""),
	}
	p.form = container.New(layout.NewFormLayout(), widget.NewLabel(kit.T("Printer")), p.printerName)
	p.previous = kit.NewButton(kit.T("Previous"), nil, func() { p.turnTo(p.index - 1) }).WithKey(fyne.KeyPageUp)
	p.next = kit.NewButton(kit.T("Next"), nil, func() { p.turnTo(p.index + 1) }).WithKey(fyne.KeyPageDown)
	p.zoom = kit.NewButton(kit.T("Enlarge"), theme.ZoomInIcon(), p.toggleZoom).WithKey(fyne.KeyF5)
	p.printerSettings = kit.NewButton(kit.T("Printer settings"), theme.SettingsIcon(), func() {
		openSetup(shell, p.loadSettings)
	}).WithKey(fyne.KeyF4)
	p.save = kit.NewButton(kit.T("Save as PDF"), theme.DocumentSaveIcon(), p.savePDF).WithKey(fyne.KeyF3)
	p.send = kit.NewButton(kit.T("Print"), theme.DocumentPrintIcon(), p.print).WithKey(fyne.KeyF2).Primary()
	p.sendOne = kit.NewButton(kit.T("Print this page only"), nil, p.printPage).WithKey(fyne.KeyF6)
	p.printerSettings.SetEnabled(false)

	paging := container.NewVBox(container.NewBorder(nil, nil, nil, p.zoom, p.pageNumber),
		container.NewGridWithColumns(2, p.previous, p.next))
	side := container.NewBorder(p.form, paging, nil, nil, container.NewVScroll(container.NewVBox(p.noPrinter, p.notes)))
	p.page = &kit.Page{
		Title:   title,
		Content: container.NewBorder(nil, nil, nil, kit.AtLeast(470, 0, kit.Inset(6, side)), p.sheet.content),
		Actions: []*kit.Button{p.printerSettings, p.save, p.sendOne, p.send},
		Keyed:   []*kit.Button{p.previous, p.next, p.zoom},
		OnKey:   p.typedKey,
	}
	p.refresh()
	shell.Open(p.page)
	return p
}

func (p *preview) addChoice(label string, choice *kit.Choice) {
	p.form.Add(widget.NewLabel(label))
	p.form.Add(choice)
}

// loadSettings settles the printer and starts from what is saved for it.
func (p *preview) loadSettings() {
	var stored settings.Printing
	var chosen printer.Printer
	var trouble error
	p.printout = nil
	p.refresh()
	p.shell.Work(func() (err error) {
		if stored, err = p.shell.Printing.Settings(); err != nil {
			return err
		}
		var printers []printer.Printer
		if printers, trouble = printer.List(context.Background()); trouble == nil {
			chosen, trouble = printer.Choose(printers, stored.Printer)
		}
		return nil
	}, func(err error) {
		if err != nil {
			p.fail(err)
			return
		}
		p.choices.printer, p.choices.paper = chosen.Name, stored.TextPaper
		p.choices.setup = stored.Printers[cmp.Or(chosen.Name, stored.Printer)]
		p.printerName.SetText(cmp.Or(chosen.Name, kit.T("None")))
		p.noPrinter.Set(kit.Warning, "")
		if trouble != nil {
			p.noPrinter.Set(kit.Warning, kit.ErrorText(trouble))
		}
		p.printerSettings.SetEnabled(true)
		p.showChoices()
		p.redraw()
	})
}

// redraw lays the pages out for the present choices. Until then nothing can be printed.
func (p *preview) redraw() {
	p.printout = nil
	p.requests++
	p.refresh()
	request, chosen := p.requests, p.choices
	var printout *printing.Printout
	p.shell.Work(func() (err error) {
		printout, err = p.draw(chosen)
		return err
	}, func(err error) {
		if request != p.requests {
			return
		}
		if err != nil {
			p.fail(err)
			return
		}
		p.printout = printout
		p.notes.Objects = nil
		p.addNotes()
		p.turnTo(0)
	})
}

func (p *preview) addNotes() {
	const mostNotes = 20
	findings := p.printout.Findings
	for _, f := range findings[:min(len(findings), mostNotes)] {
		p.notes.Add(kit.NewBanner(kit.ToneOf(f), kit.FindingMessage(f)))
	}
	if len(findings) > mostNotes {
		p.notes.Add(kit.Paragraph(kit.T("Further warnings: %d", len(findings)-mostNotes)))
	}
}

func (p *preview) fail(err error) {
	p.notes.Objects = []fyne.CanvasObject{kit.NewBanner(kit.Bad, kit.ErrorText(err))}
	p.pageNumber.SetText("")
	p.sheet.show(nil)
	p.page.Content.Refresh()
}

func (p *preview) turnTo(index int) {
	p.index = index
	p.sheet.show(p.printout.Pages[index])
	p.refresh()
	p.page.Content.Refresh()
}

func (p *preview) refresh() {
	pages := 0
	p.pageNumber.SetText(kit.T("Preparing…"))
	if p.printout != nil {
		pages = len(p.printout.Pages)
		p.pageNumber.SetText(kit.T("Page %d of %d", p.index+1, pages))
	}
	p.previous.SetEnabled(pages > 0 && p.index > 0)
	p.next.SetEnabled(p.index+1 < pages)
	p.save.SetEnabled(pages > 0)
	p.send.SetEnabled(pages > 0 && p.choices.printer != "" && !p.sending)
	p.sendOne.SetEnabled(pages > 1 && !p.send.Disabled())
}

func (p *preview) toggleZoom() {
	label, icon := kit.T("Enlarge"), theme.ZoomInIcon()
	if p.sheet.wide = !p.sheet.wide; p.sheet.wide {
		label, icon = kit.T("Whole page"), theme.ZoomOutIcon()
	}
	p.zoom.SetLabel(label)
	p.zoom.SetIcon(icon)
	p.sheet.update()
	p.page.Content.Refresh()
}

func (p *preview) typedKey(key fyne.KeyName) {
	switch {
	case key == fyne.KeyDown:
		p.sheet.scrollBy(0.25)
	case key == fyne.KeyUp:
		p.sheet.scrollBy(-0.25)
	case key == fyne.KeyHome && p.printout != nil:
		p.turnTo(0)
	case key == fyne.KeyEnd && p.printout != nil:
		p.turnTo(len(p.printout.Pages) - 1)
	}
}

func (p *preview) savePDF() {
	printout := p.printout
	p.shell.SaveAs(printout.FileName(), func(save station.Save) error {
		return p.shell.Printing.ExportPDF(printout, save)
	})
}

// print asks first if the job would take much paper.
func (p *preview) print() {
	const manyPages = 10
	printout := p.printout
	if pages := len(printout.Pages); pages > manyPages {
		p.shell.Confirm(kit.T("Print %d pages?", pages), kit.T("All of them go to the printer %s.", p.choices.printer),
			kit.T("Print all"), func() { p.sendOff(printout) })
		return
	}
	p.sendOff(printout)
}

func (p *preview) printPage() {
	one, err := p.printout.Only(p.index + 1)
	if err != nil {
		p.shell.Fail(err)
		return
	}
	p.sendOff(one)
}

func (p *preview) sendOff(printout *printing.Printout) {
	name := p.choices.printer
	var receipt printer.Receipt
	p.sending = true
	p.refresh()
	p.shell.Notify(kit.Info, kit.T("Sending to the printer %s…", name))
	p.shell.Work(func() (err error) {
		receipt, err = p.shell.Printing.Print(context.Background(), printout, name)
		return err
	}, func(err error) {
		p.sending = false
		p.refresh()
		if err != nil {
			p.shell.Notify(kit.Info, "")
			p.shell.Fail(err)
			return
		}
		p.shell.Notify(outcome(receipt))
	})
}
