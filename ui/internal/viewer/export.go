package viewer

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"livescan/internal/format/recordimage"
	"livescan/internal/station/audit"
	"livescan/internal/sys/userdir"
	"livescan/ui/internal/kit"
)

// export offers each way in which the document, or its selected image, can be saved.
func (s *screen) export() {
	doc, index, d := s.doc, s.records.selected, s.shell.NewDialog()
	choices := container.NewVBox()
	offer := func(label string, key fyne.KeyName, what string, write func(dir string) (string, error)) {
		choices.Add(d.Button(label, key, func() { s.writeTo(what, write, nil) }))
	}
	offer(kit.T("All images, and the fields as text"), fyne.KeyF2, "images and fields", doc.Export)
	if record := doc.Transaction.Records[index]; recordimage.Has(record) {
		suffix := "-" + recordimage.Name(doc.Transaction, index)
		offer(kit.T("This image as PNG"), fyne.KeyF3, "one image", func(dir string) (string, error) {
			data, extension, err := recordimage.File(doc.Transaction, record)
			if err != nil {
				return "", err
			}
			return userdir.SaveNew(dir, doc.FileName(suffix, extension), data)
		})
		offer(kit.T("This image's bytes as they are"), fyne.KeyF4, "one image", func(dir string) (string, error) {
			return userdir.SaveNew(dir, doc.FileName(suffix, recordimage.Extension(record.Data)), record.Data)
		})
	}
	if s.edited() {
		choices.Add(d.Button(kit.T("The transaction file"), fyne.KeyF5, s.saveCopy))
	} else {
		offer(kit.T("The transaction file"), fyne.KeyF5, "transaction", func(dir string) (string, error) {
			return userdir.SaveNew(dir, doc.FileName("", ""), doc.Data)
		})
	}
	d.Show(kit.T("What do you want to export?"), choices, d.Cancel())
}

// saveCopy writes the edited transaction as a new file; the one that was opened is never replaced.
func (s *screen) saveCopy() {
	doc := s.doc
	s.writeTo("edited transaction", func(dir string) (string, error) {
		return userdir.SaveNew(dir, doc.FileName("-edited", ""), doc.Data)
	}, func() {
		s.saved = doc.Data
		s.show(s.doc)
	})
}

// writeTo asks for a folder, and says where write has put its file.
// what is for the audit log; written may be nil.
func (s *screen) writeTo(what string, write func(dir string) (path string, err error), written func()) {
	tcn := s.doc.TCN()
	s.shell.PickFolder(kit.T("Choose a folder to save in"), func(dir string) {
		kit.Load(s.shell, func() (string, error) {
			path, err := write(dir)
			s.shell.Station.AuditOutcome(audit.Export, tcn, what, err)
			return path, err
		}, func(path string) {
			if written != nil {
				written()
			}
			s.shell.Notify(kit.Good, kit.T("Saved as %s", path))
		})
	})
}
