package admin

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station/settings"
	"livescan/ui/internal/auditlog"
	"livescan/ui/internal/destination"
	"livescan/ui/internal/kit"
)

// Open shows the Settings screen to an administrator.
func Open(shell *kit.Shell) {
	if shell.Station.Training {
		shell.Confirm(kit.T("Settings"), kit.T("Settings are changed outside training, by an administrator."),
			kit.T("Leave training mode"), func() { shell.Links.Restart(false) })
		return
	}
	enter(shell, func(d desk) { shell.Open(d.menu()) })
}

type menuItem struct {
	title, about string
	icon         fyne.Resource
	open         func()
}

func (d desk) menuItems() []menuItem {
	opens := func(build builder) func() {
		return func() { d.load(func(stored settings.Settings) { d.edit(build(d, stored)) }) }
	}
	return []menuItem{
		{kit.T("Agency"), kit.T("ORI, receiving agency, profile and station number"), theme.HomeIcon(), opens(agency)},
		{kit.T("Scanner"), kit.T("Which scanner takes the prints"), theme.ComputerIcon(),
			opens(scannerSection)},
		{kit.T("Sending"), kit.T("Where transactions go and responses come from"), theme.MailSendIcon(), func() {
			d.shell.Open(destination.ListPage(d.shell))
		}},
		{kit.T("Printer"), kit.T("The printer for cards, its stock and alignment"), theme.DocumentPrintIcon(),
			opens(printer)},
		{kit.T("Operators"), kit.T("Accounts, passwords and lockouts"), theme.AccountIcon(),
			opens(operatorList)},
		{kit.T("Sign-in"), kit.T("Screen lock, passwords, second factor and use notice"), theme.LoginIcon(),
			opens(signInRules)},
		{kit.T("Audit log"), kit.T("Who did what: read, export and verify"), theme.HistoryIcon(), func() {
			d.shell.Open(auditlog.Page(d.shell, d.admin))
		}},
		{kit.T("Display"), kit.T("Language, light or dark, text size and sounds"), theme.ColorPaletteIcon(),
			opens(display)},
		{kit.T("New bookings"), kit.T("Form defaults, and the folder for a records system"), theme.DocumentCreateIcon(),
			opens(newBookings)},
		{kit.T("Retention and backup"), kit.T("How long to keep transactions; backup and check"),
			theme.StorageIcon(), opens(storage)},
		{kit.T("Copy settings"), kit.T("Export them for the next station, or import them"), theme.ContentCopyIcon(),
			opens(copySettings)},
		{kit.T("Offense list"), kit.T("The agency's own charges, to pick from while typing"), theme.ListIcon(),
			opens(offenseList)},
	}
}

func (d desk) menu() *kit.Page {
	page := &kit.Page{Title: kit.T("Settings"), OnBack: d.leave}
	grid := kit.Columns(3, 2)
	for i, item := range d.menuItems() {
		button := kit.NewButton(item.title, item.icon, item.open).WithKey(fyne.KeyName(rune('A' + i)))
		button.Alignment = widget.ButtonAlignLeading
		page.Keyed = append(page.Keyed, button)
		grid.Add(kit.Panel(container.NewVBox(kit.AtLeast(0, 60, button), kit.Paragraph(item.about))))
	}
	page.Content = container.NewVScroll(container.NewVBox(kit.Inset(6, grid)))
	return page
}

// leave opens the station again if it must take up a change.
func (d desk) leave() {
	changed := false
	d.try(func() error {
		changed = d.shell.Station.SettingsChanged()
		return nil
	}, func() {
		if changed {
			d.shell.Links.Restart(false)
		} else {
			d.shell.Back()
		}
	})
}
