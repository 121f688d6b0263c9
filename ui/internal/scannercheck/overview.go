// Package scannercheck shows where each scanner stands, and leads through its check target by target.
package scannercheck

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/devices"
	"livescan/internal/station"
	"livescan/internal/station/scanner"
	"livescan/internal/task/scannercheck"
	"livescan/quality/iqs"
	"livescan/ui/internal/kit"
)

// Reminder is the home screen's notice of a scanner that has failed or is due.
func Reminder(shell *kit.Shell) (kit.Tone, string) {
	attached := shell.Rig.Set.List()
	if standing, found := scanner.NewFirstUse(shell.Station).Reminder(attached); found {
		return kit.Warning, kit.T("%s Open Scanner check (F6).", kit.Say(standing.Text))
	}
	status, found, err := shell.Checks.Reminder(attached)
	switch {
	case err != nil:
		return kit.Warning, kit.ErrorText(err)
	case !found:
		return kit.Info, ""
	}
	return stateTones[status.State], kit.T("%s Open Scanner check (F6).", kit.Say(status.Text))
}

var stateTones = map[scannercheck.State]kit.Tone{
	scannercheck.Failed: kit.Bad, scannercheck.Due: kit.Warning, scannercheck.Incomplete: kit.Info,
	scannercheck.Passed: kit.Good, scannercheck.FewGrays: kit.Warning,
}

type overview struct {
	shell *kit.Shell
	// statuses is the scanners on offer, and device the chosen one.
	statuses []scannercheck.Status
	attached []devices.Info
	device   scannercheck.Device
	limits   *iqs.Limits

	scanner                          *kit.Choice
	state                            *kit.Banner
	tests                            *fyne.Container
	detail                           *resultView
	firstUse, history, report, start *kit.Button
}

// Page returns the Scanner check screen.
func Page(shell *kit.Shell) *kit.Page {
	o := &overview{
		shell: shell, state: kit.NewBanner(kit.Info, ""), tests: container.NewVBox(), detail: newResultView(shell),
	}
	o.scanner = kit.NewChoice(nil, -1, o.choose)
	add := kit.NewButton(kit.T("Add a scanner"), theme.ContentAddIcon(), o.askName).WithKey(fyne.KeyF3)
	o.firstUse = kit.NewButton(kit.T("First-use check"), theme.ConfirmIcon(), func() {
		shell.Open(firstUsePage(shell, o.device.ID))
	}).WithKey(fyne.KeyF2)
	o.history = kit.NewButton(kit.T("History"), theme.HistoryIcon(), func() {
		shell.Open(historyPage(shell, o.status()))
	}).WithKey(fyne.KeyF4)
	o.report = kit.NewButton(kit.T("Save report"), theme.DocumentSaveIcon(), o.saveReport).WithKey(fyne.KeyF5)
	o.start = kit.NewButton(kit.T("Start the check"), theme.MediaPlayIcon(), o.begin).GoesOn().OrEnter()
	o.show()

	choices := container.NewGridWithColumns(2, labeled(kit.T("Scanner"), o.scanner),
		labeled(kit.T("Limits"), o.limitsChoice()))
	page := &kit.Page{
		Title: kit.T("Scanner check"),
		Content: kit.Inset(6,
			container.NewBorder(container.NewVBox(choices, o.state), nil, listPane(o.tests), nil, o.detail.panel)),
		Actions: []*kit.Button{o.firstUse, add, o.history, o.report, o.start},
		OnShow:  o.reload, OnKey: o.detail.typedKey,
	}
	openFirstUseIfDue(shell, page)
	return page
}

func labeled(label string, field fyne.CanvasObject) fyne.CanvasObject {
	return container.NewBorder(nil, nil, container.NewCenter(widget.NewLabel(label)), nil,
		kit.AtLeast(0, theme.Size(kit.SizeTarget), field))
}

func listPane(rows *fyne.Container) fyne.CanvasObject {
	return kit.AtLeast(500, 0, container.NewVScroll(rows))
}

func (o *overview) limitsChoice() *kit.Choice {
	titles, all := []string{kit.T("MEFTS Appendix C, at the scanner's resolution")}, []*iqs.Limits{nil}
	for _, name := range iqs.LimitNames() {
		if limits, err := iqs.LoadLimits(name); err == nil {
			titles, all = append(titles, kit.Message(limits.Title)), append(all, limits)
		}
	}
	return kit.NewChoice(titles, 0, func(i int) { o.limits = all[i] })
}

func (o *overview) reload() {
	var attached []devices.Info
	kit.Load(o.shell, func() ([]scannercheck.Status, error) {
		attached = o.shell.Rig.Set.List()
		return o.shell.Checks.Statuses(attached)
	}, func(statuses []scannercheck.Status) {
		o.statuses, o.attached = statuses, attached
		if pressing, found := scannercheck.Reminder(statuses); o.device.ID == "" && found {
			o.device = pressing.Device
		}
		o.offer()
	})
}

// offer lists the scanners, with the chosen one among them even if it has no history yet.
func (o *overview) offer() {
	chosen := slices.IndexFunc(o.statuses, func(s scannercheck.Status) bool { return s.Device.Is(o.device) })
	if chosen < 0 && o.device.ID != "" {
		chosen = len(o.statuses)
		o.statuses = append(o.statuses, scannercheck.Log{Device: o.device}.Status(o.shell.Station.Now(), 0))
	}
	o.scanner.Options = nil
	for _, status := range o.statuses {
		name := kit.Message(status.Device.Name)
		if slices.Contains(o.scanner.Options, name) { // a choice tells its options apart by their text
			name += " (" + status.Device.ID + ")"
		}
		o.scanner.Options = append(o.scanner.Options, name)
	}
	if len(o.statuses) == 0 {
		o.state.Set(kit.Info, kit.T("No scanner is connected. Plug one in and open this screen again, "+
			"or add a scanner to check it from image files."))
		o.shell.Redraw()
	}
	o.scanner.SetSelectedIndex(max(0, chosen))
}

func (o *overview) choose(index int) {
	o.device = o.statuses[index].Device
	status := o.status()
	o.state.Set(stateTones[status.State], kit.Say(status.Text))
	o.show()
	o.shell.Redraw()
}

func (o *overview) status() scannercheck.Status {
	if i := o.scanner.SelectedIndex(); i >= 0 {
		return o.statuses[i]
	}
	return scannercheck.Status{}
}

// show lists the chosen scanner's tests, and opens the first that failed or else the first with a result.
func (o *overview) show() {
	status := o.status()
	o.tests.Objects = nil
	var opened []iqs.Result
	for _, test := range iqs.Tests() {
		entry, found := status.Latest(test)
		if !found {
			row := kit.NewButton(kit.T("%s: not run", kit.Message(test.Title())), theme.RadioButtonIcon(), nil)
			row.Alignment = widget.ButtonAlignLeading
			row.Disable()
			o.tests.Add(row)
			continue
		}
		o.tests.Add(o.detail.opener(entry))
		if len(opened) == 0 || opened[0].OK && !entry.Result.OK {
			opened = []iqs.Result{entry.Result}
		}
	}
	if status.GrayRange.Prints > 0 {
		o.tests.Add(kit.Paragraph(kit.Say(status.GrayRange.Text())))
	}
	o.detail.show(opened...)
	if len(opened) == 0 {
		o.detail.say(kit.T("A check takes seven steps. Have ready a matte white card, a matte black card, " +
			"a bar target, a sine target with its target file, and a folder of recent prints. " +
			"A step whose target you lack can be skipped."))
	}
	o.firstUse.SetEnabled(o.isAttached())
	o.history.SetEnabled(len(status.Entries) > 0)
	o.report.SetEnabled(len(status.Entries) > 0)
	o.start.SetEnabled(status.Device.ID != "")
}

func (o *overview) isAttached() bool {
	return slices.ContainsFunc(o.attached, func(info devices.Info) bool {
		return info.ID == o.device.ID && info.Usable()
	})
}

func (o *overview) begin() {
	o.shell.Open(checkPage(o.shell, o.device, o.isAttached(), o.limits))
}

func (o *overview) askName() {
	d, name := o.shell.NewDialog(), kit.NewEntry(kit.T("Model and serial number"))
	accept := d.Button(kit.T("Add"), fyne.KeyReturn, func() {
		device, err := scannercheck.NamedDevice(name.Text)
		if err != nil {
			o.shell.Fail(err)
			return
		}
		o.device = device
		o.offer()
	}).Primary()
	why := kit.Paragraph(kit.T("Name a scanner that is checked from image files, such as the flatbed for paper cards."))
	d.Show(kit.T("Add a scanner"), container.NewVBox(why, name), d.Cancel(), accept)
	o.shell.Window.Canvas().Focus(name)
}

func (o *overview) saveReport() {
	st, device := o.shell.Station, o.device
	name := "scanner-check-" + scannercheck.Date(st.Now()) + ".pdf"
	o.shell.SaveAs(name, func(save station.Save) error { return o.shell.Checks.Report(device, save) })
}
