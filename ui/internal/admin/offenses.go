package admin

import (
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station/settings"
	"livescan/ui/internal/kit"
)

// offensesShown are enough to see that the right columns were read.
const offensesShown = 8

func offenseList(d desk, stored settings.Settings) section {
	count, first := kit.Heading(""), kit.Paragraph("")
	var remove *kit.Button
	show := func(list settings.Offenses) {
		count.SetText(kit.T("Offenses in the list: %d", len(list)))
		var lines []string
		for _, offense := range list[:min(len(list), offensesShown)] {
			lines = append(lines, offense.Charge())
		}
		if len(list) > offensesShown {
			lines = append(lines, "…")
		}
		first.SetText(strings.Join(lines, "\n"))
		remove.SetEnabled(len(list) > 0)
	}
	load := kit.NewButton(kit.T("Load a list…"), theme.FolderOpenIcon(), func() {
		d.shell.PickFile(kit.T("Choose the offense list"), func(path string) {
			var list settings.Offenses
			d.try(func() (err error) {
				list, err = d.admin.LoadOffenses(path)
				return err
			}, func() {
				show(list)
				d.shell.Notify(kit.Good, kit.T("Loaded. Check that each line below is a code and its wording."))
				d.shell.Redraw()
			})
		})
	}).WithKey(fyne.KeyF2)
	remove = kit.NewButton(kit.T("Remove the list"), theme.DeleteIcon(), func() {
		d.shell.Confirm(kit.T("Remove the list"), kit.T("Charges will then be typed in full."),
			kit.T("Remove"), func() {
				d.try(d.set(func(s *settings.Settings) { s.Offenses = nil }), func() { show(nil) })
			})
	}).WithKey(fyne.KeyF3)
	show(stored.Offenses)
	return section{Page: &kit.Page{
		Title: kit.T("Offense list"), Keyed: []*kit.Button{load}, Actions: []*kit.Button{remove},
		Content: kit.Sheet(explained(load, kit.T("A spreadsheet saved as CSV, with a column for the code and one for "+
			"the wording. It replaces the present list. Officers can still type any other charge.")), count, first),
	}}
}
