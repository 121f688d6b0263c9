package scannercheck

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/task/scannercheck"
	"livescan/ui/internal/kit"
)

// maxHistoryRows keeps the screen quick: it is some twenty years of checks.
const maxHistoryRows = 300

func historyPage(shell *kit.Shell, status scannercheck.Status) *kit.Page {
	rows, detail := container.NewVBox(), newResultView(shell)
	for _, entry := range status.Entries[:min(len(status.Entries), maxHistoryRows)] {
		rows.Add(detail.opener(entry))
	}
	detail.show(status.Entries[0].Result)
	name := kit.Message(status.Device.Name)
	retire := kit.NewButton(kit.T("No longer in use"), theme.CancelIcon(), func() {
		shell.Confirm(kit.T("Stop the reminders?"),
			kit.T("There will be no reminders about %s until it is checked again. Its history stays.", name),
			kit.T("Stop reminders"), func() {
				shell.Work(func() error { return shell.Checks.Retire(status.Device) }, func(err error) {
					if err != nil {
						shell.Fail(err)
						return
					}
					shell.Notify(kit.Good, kit.T("Reminders about %s have stopped.", name))
				})
			})
	}).WithKey(fyne.KeyF8)
	retire.SetEnabled(!status.Retired)
	return &kit.Page{
		Title:   kit.T("History of %s", name),
		Content: kit.Inset(6, container.NewBorder(nil, nil, listPane(rows), nil, detail.panel)),
		Actions: []*kit.Button{retire},
		OnKey:   detail.typedKey,
	}
}
