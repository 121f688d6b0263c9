package admin

import (
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station/settings"
	"livescan/internal/sys/userdir"
	"livescan/outbox"
	"livescan/ui/internal/access"
	"livescan/ui/internal/kit"
)

// maxProblemsShown fits the dialog on the screen; the command lists them all.
const maxProblemsShown = 4

func storage(d desk, stored settings.Settings) section {
	kept := stored.Delivery.KeepDays
	fields := kit.NewFields()
	days := fields.Entry(kit.T("Days to keep answered transactions"), strconv.Itoa(kept),
		kit.T("0 keeps them forever. Whatever is unsent, unanswered or in trouble is always kept."))
	backup := kit.NewButton(kit.T("Make a backup…"), theme.DocumentSaveIcon(), func() { d.shell.Open(d.backupPage()) }).
		WithKey(fyne.KeyF2)
	check := kit.NewButton(kit.T("Check the stored data"), theme.SearchIcon(), d.checkStore).WithKey(fyne.KeyF5)
	return section{
		Page: &kit.Page{
			Title: kit.T("Retention and backup"), Focus: days, Keyed: []*kit.Button{backup, check},
			Content: kit.Sheet(kit.Inset(8, fields.Box), widget.NewSeparator(),
				explained(backup, kit.T("One encrypted file with the bookings, responses, settings, "+
					"accounts and audit log. The command 'livescan restore' puts it back.")),
				explained(check, kit.T("Reads every stored booking and response, and changes nothing."))),
		},
		first: func(proceed func()) {
			if asked := wholeNumber(days); asked > 0 && (kept == 0 || asked < kept) {
				d.shell.Confirm(kit.T("Delete old transactions?"), kit.T("Answered transactions older than %d days "+
					"will be deleted for good, with their prints and responses.", asked), kit.T("Delete them"), proceed)
				return
			}
			proceed()
		},
		save: func() func() error {
			asked := wholeNumber(days)
			return d.set(func(s *settings.Settings) { s.Delivery.KeepDays = asked })
		},
	}
}

func (d desk) checkStore() {
	d.shell.Notify(kit.Info, kit.T("Checking…"))
	var report outbox.Report
	d.try(func() (err error) {
		report, err = d.shell.Maintenance.CheckStore()
		return err
	}, func() {
		if len(report.Problems) == 0 {
			d.shell.Notify(kit.Good, kit.T("All is sound. Transactions: %d, responses: %d, unfinished bookings: %d.",
				report.Entries, report.Responses, report.Drafts))
			return
		}
		var lines []string
		for i, problem := range report.Problems[:min(len(report.Problems), maxProblemsShown)] {
			lines = append(lines, kit.Worded(problem, report.Wordings[i]))
		}
		d.shell.Notify(kit.Info, "")
		d.shell.Tell(kit.Bad, kit.T("The stored data is damaged"),
			strings.Join(append(lines, kit.T("Run 'livescan check' for the whole list and what to do.")), "\n"))
	})
}

func (d desk) backupPage() *kit.Page {
	fields := kit.NewFields()
	folder, choose := d.folderField(fields, kit.T("Folder"), userdir.Documents(),
		kit.T("Best on another disk, kept away from the station."))
	chosen := access.AddNewPassword(fields, kit.T("Passphrase"),
		kit.T("At least %d characters. Without it the backup cannot be opened, by anyone.", outbox.MinPassphrase))
	var path string
	page := &kit.Page{
		Title: kit.T("Backup"), Content: kit.Sheet(kit.Inset(8, fields.Box)), Focus: folder,
		Keyed: []*kit.Button{choose},
	}
	return d.withButton(section{Page: page, save: func() func() error {
		path = filepath.Join(userdir.Typed(folder.Text), "livescan-"+time.Now().Format("2006-01-02-150405")+".backup")
		d.shell.Notify(kit.Info, kit.T("Writing the backup…"))
		return withPassword(chosen, func(passphrase string) error {
			return d.shell.Maintenance.Backup(path, passphrase)
		})
	}}, kit.T("Write the backup"), func() {
		d.shell.Back()
		d.shell.Notify(kit.Good, kit.T("Saved as %s", path))
	})
}

// folderField adds a field for a folder's path, and returns it and the button that browses for one.
func (d desk) folderField(fields kit.Fields, label, path, hint string) (*kit.Entry, *kit.Button) {
	entry := kit.NewEntry("")
	entry.SetText(path)
	choose := kit.NewButton(kit.T("Choose…"), theme.FolderOpenIcon(), func() {
		d.shell.PickFolder(label, entry.SetText)
	}).WithKey(fyne.KeyF2)
	fields.Add(label, container.NewBorder(nil, nil, nil, choose, entry), hint)
	return entry, choose
}
