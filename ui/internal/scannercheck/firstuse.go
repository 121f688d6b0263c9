package scannercheck

import (
	"context"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	handsfree "livescan/capture/live"
	"livescan/internal/station"
	"livescan/internal/station/scanner"
	"livescan/internal/task/scannercheck"
	"livescan/internal/task/scannercheck/firstuse"
	"livescan/ui/internal/kit"
)

var (
	outcomeTones = map[firstuse.Outcome]kit.Tone{
		firstuse.Passed: kit.Good, firstuse.Failed: kit.Bad, firstuse.NotKnown: kit.Warning,
	}
	clearanceTones = map[scanner.Clearance]kit.Tone{
		scanner.Cleared: kit.Good, scanner.InService: kit.Warning, scanner.Unchecked: kit.Warning,
		scanner.Barred: kit.Bad, scanner.PracticeOnly: kit.Info,
	}
)

// firstUse leads through the check that a scanner passes before its first real booking.
type firstUse struct {
	shell   *kit.Shell
	service scanner.FirstUse
	id      string
	page    *kit.Page
	report  firstuse.Report
	running bool
	stop    context.CancelFunc
	takeNow chan struct{}

	headline, hint    *kit.Banner
	picture           *canvas.Image
	results           *resultView
	save, take, start *kit.Button
}

func firstUsePage(shell *kit.Shell, id string) *kit.Page {
	f := &firstUse{
		shell: shell, service: scanner.NewFirstUse(shell.Station), id: id, stop: func() {},
		takeNow: make(chan struct{}, 1), headline: kit.NewBanner(kit.Info, kit.T("Starting the scanner…")),
		hint: kit.NewBanner(kit.Info, ""), picture: kit.NewPicture(), results: newResultView(shell),
	}
	f.headline.Label.SizeName = theme.SizeNameSubHeadingText
	f.save = kit.NewButton(kit.T("Save support report"), theme.DocumentSaveIcon(), f.saveReport).WithKey(fyne.KeyF5)
	f.take = kit.NewButton(kit.T("Take it now"), theme.MediaRecordIcon(), func() {
		select {
		case f.takeNow <- struct{}{}:
		default:
		}
	}).WithKey(fyne.KeySpace).OrEnter()
	f.start = kit.NewButton(kit.T("Start the check"), theme.MediaPlayIcon(), f.begin).GoesOn()
	glass := kit.AtLeast(530, 0, kit.Panel(container.NewBorder(nil, f.hint, nil, nil, f.picture)))
	f.page = &kit.Page{
		Title:   kit.T("First-use check"),
		Content: kit.Inset(6, container.NewBorder(f.headline, nil, glass, nil, f.results.panel)),
		Actions: []*kit.Button{f.save, f.take, f.start}, OnKey: f.results.typedKey,
		OnShow: f.show, OnHide: func() { f.stop() },
	}
	return f.page
}

func (f *firstUse) show() {
	f.become(false)
	f.explain()
	ctx, stop := context.WithCancel(context.Background())
	f.stop = stop
	var standing scanner.Standing
	f.shell.Work(func() (err error) {
		standing, err = f.service.StandingOf(ctx, f.shell.Rig, f.id)
		return err
	}, func(err error) {
		switch {
		case ctx.Err() != nil:
			return
		case err != nil:
			f.headline.Set(kit.Bad, kit.ErrorText(err))
		default:
			f.headline.Set(clearanceTones[standing.Clearance], kit.Say(standing.Text))
			if record := standing.Record; record.Answers.Outcome() == firstuse.Failed {
				f.list(record.Answers, kit.T("Serial number %s, checked on %s.", record.Scanner.Serial,
					scannercheck.Date(record.At)))
			}
		}
		f.shell.Redraw()
	})
}

func (f *firstUse) explain() {
	f.results.set(
		kit.Paragraph(kit.T("A mirrored print looks normal and matches nobody. This check shows that the scanner "+
			"gives prints as they are.")),
		kit.Paragraph(kit.T("It asks for five prints, and takes about a minute. Use your own hands, or those of any "+
			"adult with ten clear fingers. Stand where the subject stands. The prints are not kept.")))
}

func (f *firstUse) become(running bool) {
	f.running = running
	f.start.SetEnabled(!running)
	f.take.SetEnabled(running)
	f.save.SetEnabled(!running && !f.report.At.IsZero())
	f.hint.Set(kit.Info, "")
	kit.SetPicture(f.picture, nil)
}

type hinted struct {
	pixels *image.RGBA
	hint   string
}

func (f *firstUse) begin() {
	f.stop()
	ctx, stop := context.WithCancel(context.Background())
	f.stop = stop
	f.become(true)
	f.explain()
	f.headline.Set(kit.Info, kit.T("Starting the scanner…"))
	previews := kit.NewLatest(f.shell, func(p hinted) {
		if f.running && ctx.Err() == nil {
			kit.SetPicture(f.picture, p.pixels)
			f.hint.Set(kit.Info, kit.Message(p.hint))
		}
	})
	guide := firstuse.Guide{
		TakeNow: f.takeNow,
		Asking:  func(step firstuse.Step) { f.shell.Do(func() { f.ask(ctx, step) }) },
		Preview: func(p handsfree.Preview) {
			if p.Phase != handsfree.Place && p.Phase != handsfree.Clear {
				f.shell.Touch()
			}
			if !previews.Waiting() {
				previews.Put(hinted{kit.ForDisplay(p.Image, displayPixels), p.Hint})
			}
		},
	}
	var checked scanner.Checked
	f.shell.Work(func() (err error) {
		checked, err = f.service.Run(ctx, f.shell.Rig, f.id, guide)
		return err
	}, func(err error) {
		if f.report = checked.Report; ctx.Err() == nil {
			f.conclude(checked, err)
		}
	})
}

func (f *firstUse) ask(ctx context.Context, step firstuse.Step) {
	if !f.running || ctx.Err() != nil {
		return
	}
	f.become(true) // the last print must not stand under the next instruction
	f.headline.Set(kit.Info, kit.T("Print %d of %d. %s", step.Number, step.Of, kit.Message(step.Instruction())))
	if f.explain(); step.Again != nil {
		f.results.set(kit.NewBanner(kit.Warning, kit.ErrorText(step.Again)))
	}
	f.shell.Redraw()
}

func (f *firstUse) conclude(checked scanner.Checked, err error) {
	defer f.shell.Redraw()
	f.become(false)
	f.start.SetLabel(kit.T("Do it again"))
	if err != nil {
		f.headline.Set(kit.Bad, kit.T("The check was not finished. %s", kit.ErrorText(err)))
		return
	}
	standing, outcome := kit.Say(checked.Standing.Text), checked.Report.Outcome
	advice := ""
	switch outcome {
	case firstuse.Passed:
		f.headline.Set(kit.Good, standing)
		f.page.Actions = []*kit.Button{f.save, kit.NewButton(kit.T("Done"), theme.ConfirmIcon(), f.shell.Home).GoesOn()}
	case firstuse.Failed:
		f.headline.Set(kit.Bad, standing)
		advice = kit.T("Do the check once more. If it fails again, save the support report, which holds no print, " +
			"and give it to whoever looks after this station. Until then, book with ink.")
	case firstuse.NotKnown:
		f.headline.Set(kit.Warning, kit.T("The check could not tell, so nothing has changed. %s", standing))
	}
	f.list(checked.Report.Answers, advice)
}

func (f *firstUse) list(answers firstuse.Answers, note string) {
	var rows []fyne.CanvasObject
	for _, q := range firstuse.Questions() {
		a := answers.To(q)
		text := kit.T("%s: %s", kit.Message(q.Title()), kit.Message(a.Outcome.Title()))
		if a.Why.English != "" {
			text += "\n" + kit.Say(a.Why)
		}
		rows = append(rows, kit.NewBanner(outcomeTones[a.Outcome], text))
	}
	f.hint.Set(kit.Info, note)
	f.results.set(rows...)
}

func (f *firstUse) saveReport() {
	report := f.report
	f.shell.SaveAs("scanner-support-"+scannercheck.Date(report.At)+".json", func(save station.Save) error {
		return f.service.SaveReport(report, save)
	})
}

// openFirstUseIfDue goes straight on to the check that bookings are waiting for.
func openFirstUseIfDue(shell *kit.Shell, overview *kit.Page) {
	var standing scanner.Standing
	shell.Work(func() (err error) {
		standing, err = scanner.NewFirstUse(shell.Station).StandingOf(context.Background(), shell.Rig, "")
		return err
	}, func(err error) {
		if due := standing.Clearance != scanner.Cleared && standing.Clearance != scanner.PracticeOnly; err == nil &&
			due && shell.Page() == overview {
			shell.Open(firstUsePage(shell, standing.Scanner.ID))
		}
	})
}
