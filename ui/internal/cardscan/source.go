// Package cardscan is the Scan-a-card screen: it gets a scan, and lets the operator correct its boxes.
package cardscan

import (
	"cmp"
	"context"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/format/imagefile"
	"livescan/internal/peripheral/flatbed"
	"livescan/nistbuild/finding"
	"livescan/ui/internal/kit"
)

// source is the page that asks where the card is.
type source struct {
	shell *kit.Shell
	// ctx ends when the page closes, which stops a scan.
	ctx     context.Context
	buttons []*kit.Button
	status  *kit.Banner
	working *widget.ProgressBarInfinite
	// device is the scanner that last worked, so that a pile of cards needs choosing it only once.
	device string
	// stack holds the cards that have been through the feeder and are yet to be shown. It outlasts the page.
	stack *[]flatbed.Page
}

// Opener returns what shows the screen. Cards that are left of a feeder's stack wait there from one time to the next.
func Opener(shell *kit.Shell) func() {
	var stack []flatbed.Page
	return func() { show(shell, &stack) }
}

func show(shell *kit.Shell, stack *[]flatbed.Page) {
	ctx, stop := context.WithCancel(context.Background())
	s := &source{shell: shell, ctx: ctx, status: kit.NewBanner(kit.Info, ""), working: widget.NewProgressBarInfinite()}
	s.working.Hide()
	s.buttons = []*kit.Button{
		kit.NewButton(kit.T("Scan the card on the glass"), theme.FileImageIcon(), func() { s.scan(false) }).
			GoesOn(),
		kit.NewButton(kit.T("Scan the next card in the feeder"), theme.DownloadIcon(), func() { s.scan(true) }).
			WithKey(fyne.KeyN),
		kit.NewButton(kit.T("Open a scan from a file"), theme.FolderOpenIcon(), func() {
			shell.PickFile(kit.T("Open a scanned card"), s.openFile)
		}).WithKey(fyne.KeyO),
	}
	s.stack = stack
	s.hold(*stack)
	choices := kit.Columns(len(s.buttons), 1)
	for _, button := range s.buttons {
		choices.Add(kit.AtLeast(0, 140/kit.TextScale(), button))
	}
	advice := kit.Paragraph(kit.T("Lay the card with its prints against the glass, any way round. " +
		"A file must be a scan of 500 ppi or more: PNG, JPEG, BMP, TIFF or PDF. You can also drop it on this window."))
	shell.Open(&kit.Page{
		Title: kit.T("Scan a card"), Content: kit.Inset(16, container.NewVBox(advice, choices, s.status, s.working)),
		Keyed: s.buttons, Focus: s.buttons[0],
		OnDrop: func(paths []string) {
			if !s.working.Visible() {
				s.openFile(paths[0])
			}
		},
		OnClose: func() {
			stop()
			s.working.Hide()
		},
	})
}

// work runs job while the page says what it is doing, and calls then if it succeeds.
func (s *source) work(doing string, job func() error, then func()) {
	s.setStatus(kit.Info, doing, true)
	s.shell.Work(job, func(err error) {
		switch {
		case s.ctx.Err() != nil:
		case err != nil:
			s.setStatus(kit.Bad, kit.ErrorText(err), false)
		default:
			s.setStatus(kit.Info, "", false)
			then()
		}
	})
}

func (s *source) setStatus(tone kit.Tone, text string, busy bool) {
	s.status.Set(tone, text)
	kit.SetVisible(s.working, busy)
	for _, button := range s.buttons {
		button.SetEnabled(!busy)
	}
	s.shell.Redraw()
}

func (s *source) scan(feeder bool) {
	if feeder && len(*s.stack) > 0 {
		waiting := *s.stack
		s.hold(slices.Clone(waiting[1:]))
		s.openPage(waiting[0])
		return
	}
	if device := cmp.Or(s.device, s.shell.Station.Settings.FlatbedID()); device != "" {
		s.scanOn(flatbed.Request{Device: device, Feeder: feeder})
		return
	}
	var scanners []flatbed.Scanner
	s.work(kit.T("Looking for the scanner…"), func() (err error) {
		if scanners, err = flatbed.List(s.ctx); len(scanners) == 0 {
			return cmp.Or(err, flatbed.ErrNoScanner)
		}
		return nil
	}, func() {
		var names []string
		for _, scanner := range scanners {
			names = append(names, scanner.Name+" ("+scanner.ID+")")
		}
		choose(s.shell, kit.T("Which scanner?"), names, 0, func(i int) {
			s.scanOn(flatbed.Request{Device: scanners[i].ID, Feeder: feeder})
		})
	})
}

// choose asks for one of the options, unless there is only one.
func choose(shell *kit.Shell, title string, options []string, selected int, chosen func(int)) {
	if len(options) == 1 {
		chosen(0)
		return
	}
	d := shell.NewDialog()
	choice := kit.NewChoice(options, selected, func(i int) { selected = i })
	d.Show(title, choice, d.Cancel(), d.Button(kit.T("OK"), fyne.KeyReturn, func() { chosen(selected) }).Primary())
	shell.Window.Canvas().Focus(choice)
}

func (s *source) scanOn(request flatbed.Request) {
	var pages []flatbed.Page
	s.device = ""
	s.work(kit.T("Scanning. This can take a minute."), func() (err error) {
		if pages, err = request.Scan(s.ctx); err == nil || len(pages) == 0 {
			return err
		}
		// The cards before a jam are good. The last of them tells why no more follow.
		last := &pages[len(pages)-1]
		last.Warnings = append(last.Warnings,
			finding.Warnf("scan-stopped", "The scanner stopped after this card. %s", err))
		return nil
	}, func() {
		if s.device = request.Device; request.Feeder {
			s.hold(pages[1:])
		}
		s.openPage(pages[0])
	})
}

// hold keeps the cards that a network scanner drew in beyond the one asked for.
func (s *source) hold(pages []flatbed.Page) {
	*s.stack = pages
	label := kit.T("Scan the next card in the feeder")
	if len(pages) > 0 {
		label = kit.T("Next scanned card (%d left)", len(pages))
	}
	s.buttons[1].SetLabel(label)
}

func (s *source) openPage(page flatbed.Page) {
	var doc *imagefile.Document
	s.work(kit.T("Finding the card…"), func() (err error) {
		doc, err = imagefile.OpenBytes("scan", page.PNG)
		return err
	}, func() { s.find(doc, 0, page.Warnings...) })
}

func (s *source) openFile(path string) {
	var doc *imagefile.Document
	s.work(kit.T("Reading the file…"), func() (err error) {
		doc, err = imagefile.Open(path)
		return err
	}, func() { s.find(doc, 0) })
}
