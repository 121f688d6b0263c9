package kit

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/dialog"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station"
	"livescan/internal/sys/userdir"
)

// PickFile asks for a file to read. The name can be typed, or browsed for.
func (s *Shell) PickFile(title string, picked func(path string)) {
	s.pick(title, T("File"), "", picked, func(found func(fyne.URI)) *dialog.FileDialog {
		return dialog.NewFileOpen(func(file fyne.URIReadCloser, err error) {
			if err != nil {
				s.Fail(err)
			} else if file != nil {
				file.Close()
				found(file.URI())
			}
		}, s.Window)
	})
}

// PickFolder asks for a folder.
func (s *Shell) PickFolder(title string, picked func(path string)) {
	s.pick(title, T("Folder"), userdir.Documents(), picked, func(found func(fyne.URI)) *dialog.FileDialog {
		return dialog.NewFolderOpen(func(folder fyne.ListableURI, err error) {
			if err != nil {
				s.Fail(err)
			} else if folder != nil {
				found(folder)
			}
		}, s.Window)
	})
}

// SaveAs asks for a folder and has export save its file there under name,
// never over another file. Fyne's own save dialog would truncate one first.
func (s *Shell) SaveAs(name string, export func(station.Save) error) {
	s.PickFolder(T("Save %s in a folder", name), func(dir string) {
		Load(s, func() (path string, err error) {
			err = export(func(file []byte) (err error) {
				path, err = userdir.SaveNew(dir, name, file)
				return err
			})
			return path, err
		}, func(path string) { s.Notify(Good, T("Saved as %s", path)) })
	})
}

// pick puts a typed path in front of Fyne's browser, which does not work from the keyboard.
func (s *Shell) pick(title, placeholder, initial string, picked func(string),
	browser func(found func(fyne.URI)) *dialog.FileDialog) {
	d := s.NewDialog()
	path := NewEntry(placeholder)
	path.SetText(initial)
	browse := d.Button(T("Browse…"), fyne.KeyInsert, func() {
		files := browser(func(found fyne.URI) { picked(found.Path()) })
		if start, err := storage.ListerForURI(storage.NewFileURI(userdir.Documents())); err == nil {
			files.SetLocation(start)
		}
		files.SetTitleText(title)
		files.Show()
		files.Resize(s.Window.Canvas().Size().SubtractWidthHeight(120, 80))
	})
	browse.SetIcon(theme.FolderOpenIcon())
	accept := d.Button(T("OK"), fyne.KeyReturn, func() { picked(userdir.Typed(path.Text)) }).Primary()
	path.OnChanged = func(text string) { accept.SetEnabled(text != "") }
	path.OnChanged(initial)
	d.Show(title, container.NewBorder(nil, nil, nil, browse, path), d.Cancel(), accept)
	s.Window.Canvas().Focus(path)
	path.TypedShortcut(&fyne.ShortcutSelectAll{})
}
