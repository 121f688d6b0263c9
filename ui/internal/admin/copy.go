package admin

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station/settings"
	"livescan/ui/internal/kit"
)

func copySettings(d desk, _ settings.Settings) section {
	export := kit.NewButton(kit.T("Export…"), theme.DocumentSaveIcon(), func() {
		d.shell.SaveAs("livescan-settings.toml", d.admin.ExportSettings)
	}).WithKey(fyne.KeyF2)
	take := kit.NewButton(kit.T("Import…"), theme.FolderOpenIcon(), func() {
		d.importSettings(func() {
			d.shell.Notify(kit.Good,
				kit.T("Imported. Check the station number under Agency, and enter each destination's password."))
		})
	}).WithKey(fyne.KeyF3)
	return section{Page: &kit.Page{
		Title: kit.T("Copy settings"), Keyed: []*kit.Button{export, take},
		Content: kit.Sheet(
			explained(export, kit.T("Writes a file for the agency's next station. It holds no password, account, "+
				"station number, scanner or printer.")),
			explained(take, kit.T("Replaces this station's settings with those of such a file. "+
				"Its number, scanner, printer and accounts stay."))),
	}}
}

func (d desk) importSettings(done func()) {
	d.shell.PickFile(kit.T("Import a settings file"), func(path string) {
		d.try(func() error { return d.admin.ImportSettings(path) }, done)
	})
}
