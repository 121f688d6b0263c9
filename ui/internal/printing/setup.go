package printing

import (
	"cmp"
	"context"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/peripheral/printer"
	"livescan/internal/station/printing"
	"livescan/internal/station/settings"
	"livescan/internal/task/cardprint"
	"livescan/ui/internal/kit"
)

// Setup edits the printer settings: the printer, its stock and offsets, and a
// test page. It saves nothing; its owner saves Value.
type Setup struct {
	// Content goes on a page.
	Content fyne.CanvasObject
	// First is the widget to focus.
	First fyne.Focusable

	shell    *kit.Shell
	printing settings.Printing
	// current is the set-up of printing.Printer, as it is being edited.
	current settings.Printer

	printer, stock     *kit.Choice
	right, down, model *kit.Entry
	twoSided           *kit.Check
	test               *kit.Button
	status             *kit.Banner
	form               kit.Fields
}

// NewSetup returns the editor and starts looking for printers.
func NewSetup(shell *kit.Shell, initial settings.Printing) *Setup {
	s := &Setup{shell: shell, printing: initial, status: kit.NewBanner(kit.Info, "")}
	s.printer = kit.NewChoice(nil, -1, func(i int) { s.switchTo(s.printer.Options[i]) })
	s.stock = newStockChoice(&s.current.Media, s.showStock)
	s.right, s.down = kit.NewEntry("0"), kit.NewEntry("0")
	s.model = kit.NewEntry(kit.T("Optional: it is stated on each card"))
	s.twoSided = kit.NewCheck(kit.T("This printer prints on both sides"), false, nil)
	s.test = kit.NewButton("", theme.DocumentPrintIcon(), s.printTest)
	again := kit.NewButton(kit.T("Look again"), theme.ViewRefreshIcon(), s.findPrinters)
	s.form = kit.NewFields()
	s.form.Add(kit.T("Printer"), container.NewBorder(nil, nil, nil, again, s.printer), "")
	s.form.Add(kit.T("Cards go on"), s.stock, "")
	s.form.Add(kit.T("Move right (mm)"), s.right, "")
	s.form.Add(kit.T("Move down (mm)"), s.down, "")
	s.form.Add("", s.twoSided, "")
	s.form.Add(kit.T("Maker, model, serial number"), s.model, "")
	s.form.Add(kit.T("Rap sheets go on"), newPaperChoice(&s.printing.TextPaper, func() {}), "")
	s.form.Add("", container.NewHBox(s.test), "")
	s.Content, s.First = container.NewVBox(s.form.Box, s.status), s.printer
	s.show()
	s.findPrinters()
	return s
}

// Value returns the settings as edited, or says which entry to correct.
func (s *Setup) Value() (settings.Printing, error) {
	edited := s.current
	edited.TwoSided, edited.Model = s.twoSided.Checked, s.model.Text
	if edited.Overlay {
		var rightErr, downErr error
		edited.Right, rightErr = cardprint.ParseOffset(s.right.Text)
		edited.Down, downErr = cardprint.ParseOffset(s.down.Text)
		if err := cmp.Or(kit.AtField(s.right, rightErr), kit.AtField(s.down, downErr)); err != nil {
			return s.printing, err
		}
	}
	if edited == s.printing.Printers[s.printing.Printer] {
		return s.printing, nil
	}
	return s.printing.With(s.printing.Printer, edited), nil
}

func (s *Setup) say(tone kit.Tone, text string) {
	s.status.Set(tone, text)
	s.Content.Refresh()
}

func (s *Setup) refuse(err error) {
	if !kit.ShowFault(s.shell, err) {
		s.say(kit.Bad, kit.ErrorText(err))
	}
}

func (s *Setup) findPrinters() {
	var printers []printer.Printer
	s.shell.Work(func() (err error) {
		printers, err = printer.List(context.Background())
		return err
	}, func(err error) {
		chosen, missing := printer.Choose(printers, s.printing.Printer)
		s.say(kit.Info, "")
		if err = cmp.Or(err, missing); err != nil {
			s.say(kit.Warning, kit.ErrorText(err))
		}
		names := make([]string, len(printers))
		for i, p := range printers {
			names[i] = p.Name
		}
		quietly(s.printer, func() {
			s.printer.SetOptions(names)
			s.printer.SetSelected(chosen.Name)
		})
		if missing == nil && chosen.Name != s.printing.Printer {
			s.switchTo(chosen.Name)
		}
	})
}

// switchTo keeps what was entered for one printer and shows another's.
func (s *Setup) switchTo(name string) {
	edited, err := s.Value()
	if err != nil {
		s.refuse(err)
		quietly(s.printer, func() { s.printer.SetSelected(s.printing.Printer) })
		return
	}
	// What was entered before any printer was found belongs to the first one chosen.
	if unnamed, entered := edited.Printers[""]; entered && s.printing.Printer == "" {
		if _, known := edited.Printers[name]; !known {
			edited = edited.With(name, unnamed)
		}
	}
	s.printing, s.printing.Printer = edited, name
	s.say(kit.Info, "")
	s.show()
}

func (s *Setup) show() {
	s.current = s.printing.Printers[s.printing.Printer]
	quietly(s.stock, func() { s.stock.SetSelectedIndex(stockIndex(s.current.Media)) })
	for entry, mm := range map[*kit.Entry]float64{s.right: s.current.Right, s.down: s.current.Down} {
		text := ""
		if mm != 0 {
			text = strconv.FormatFloat(mm, 'f', -1, 64)
		}
		entry.SetText(text)
	}
	s.model.SetText(s.current.Model)
	s.twoSided.SetChecked(s.current.TwoSided)
	s.showStock()
}

func (s *Setup) showStock() {
	s.form.SetVisible(s.right, s.current.Overlay)
	s.form.SetVisible(s.down, s.current.Overlay)
	s.test.SetLabel(kit.T("Print a test page"))
	if s.current.Overlay {
		s.test.SetLabel(kit.T("Print the alignment page on a spare card"))
	}
	s.Content.Refresh()
}

func (s *Setup) printTest() {
	edited, err := s.Value()
	if err != nil {
		s.refuse(err)
		return
	}
	var receipt printer.Receipt
	s.test.SetEnabled(false)
	s.shell.Work(func() error {
		page, err := printing.DrawAlignment("", edited.Printers[edited.Printer].Media)
		if err == nil {
			receipt, err = s.shell.Printing.Print(context.Background(), page, edited.Printer)
		}
		return err
	}, func(err error) {
		s.test.SetEnabled(true)
		if err != nil {
			s.refuse(err)
			return
		}
		s.say(outcome(receipt))
	})
}

// openSetup shows the editor on a page of its own, and calls saved after it is saved.
func openSetup(shell *kit.Shell, saved func()) {
	kit.Load(shell, shell.Printing.Settings, func(stored settings.Printing) {
		setup := NewSetup(shell, stored)
		page := &kit.Page{
			Title: kit.T("Printer settings"), Content: kit.Sheet(kit.Inset(8, setup.Content)),
			Focus: setup.First,
		}
		page.Actions = []*kit.Button{kit.NewButton(kit.T("Save"), theme.ConfirmIcon(), func() {
			edited, err := setup.Value()
			if err != nil {
				setup.refuse(err)
				return
			}
			kit.Load(shell, func() (struct{}, error) {
				return struct{}{}, shell.Printing.SaveSettings(edited)
			}, func(struct{}) {
				if shell.Page() == page {
					shell.Back()
				}
				saved()
			})
		}).GoesOn()}
		shell.Open(page)
	})
}
