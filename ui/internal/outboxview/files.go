package outboxview

import (
	"slices"
	"strings"

	"livescan/internal/station/booking"
	"livescan/internal/station/delivery"
	"livescan/outbox"
	"livescan/ui/internal/kit"
)

func (l *list) askForTransaction() {
	l.shell.PickFile(kit.T("Queue a transaction file"), func(path string) {
		kit.Load(l.shell, func() (delivery.Added, error) {
			return l.shell.Outbox.AddFile(path, nil)
		}, func(added delivery.Added) {
			repeats := added.Findings.Where(booking.IsRepeat)
			switch faults := added.Findings.Errors(); {
			case repeats.HasErrors():
				l.shell.Tell(kit.Bad, kit.T("This file cannot be queued"), kit.FindingMessage(repeats.Errors()[0]))
			case len(faults) > 0:
				l.shell.Tell(kit.Bad, kit.T("This file cannot be queued"),
					kit.T("%s\n\nErrors in all: %d. Open the file from the home screen to see them.",
						kit.FindingMessage(faults[0]), len(faults)))
			case added.New && len(repeats) > 0:
				l.shell.Tell(kit.Warning, kit.T("%s is queued.", added.TCN), kit.FindingMessage(repeats[0]))
			case added.New:
				l.shell.Notify(kit.Good, kit.T("%s is queued.", added.TCN))
			default:
				l.shell.Notify(kit.Info, kit.T("%s is already in the outbox.", added.TCN))
			}
			l.reload()
		})
	})
}

func (l *list) askForResponse() {
	l.shell.PickFile(kit.T("Read in a response file"), func(path string) {
		kit.Load(l.shell, func() ([]outbox.Receipt, error) {
			return delivery.NewExchange(l.shell.Station).ReceiveFile(path)
		}, func(receipts []outbox.Receipt) {
			var filed []string
			for _, receipt := range receipts {
				if receipt.Matched && !slices.Contains(filed, receipt.TCR) {
					filed = append(filed, receipt.TCR)
				}
			}
			if len(filed) > 0 {
				l.shell.Notify(kit.Good, kit.T("The response is filed under %s.", strings.Join(filed, ", ")))
			} else {
				l.shell.Notify(kit.Warning,
					kit.T("The file answers no transaction here. It is kept under Unmatched responses."))
			}
			l.reload()
		})
	})
}
