package viewer

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"livescan/internal/format/recordimage"
	"livescan/internal/station/transactions"
	"livescan/ui/internal/kit"
)

// export offers each way in which the document, or its selected image, can be saved.
func (s *screen) export() {
	index, d := s.records.selected, s.shell.NewDialog()
	choices := container.NewVBox()
	offer := func(label string, key fyne.KeyName, part transactions.Part) {
		choices.Add(d.Button(label, key, func() { s.write(part, nil) }))
	}
	offer(kit.T("All images, and the fields as text"), fyne.KeyF2, transactions.ImagesAndFields)
	if recordimage.Has(s.doc.Transaction.Records[index]) {
		offer(kit.T("This image as PNG"), fyne.KeyF3, transactions.Image(index, true))
		offer(kit.T("This image's bytes as they are"), fyne.KeyF4, transactions.Image(index, false))
	}
	if s.edited() {
		choices.Add(d.Button(kit.T("The transaction file"), fyne.KeyF5, s.saveCopy))
	} else {
		offer(kit.T("The transaction file"), fyne.KeyF5, transactions.WholeFile)
	}
	d.Show(kit.T("What do you want to export?"), choices, d.Cancel())
}

// saveCopy writes the edited transaction as a new file; the one that was opened is never replaced.
func (s *screen) saveCopy() {
	doc := s.doc
	s.write(transactions.EditedCopy, func() {
		s.saved = doc.Data
		s.show(s.doc)
	})
}

// write asks for a folder, exports a part of the document there and says where it is. written may be nil.
func (s *screen) write(part transactions.Part, written func()) {
	doc := s.doc
	s.shell.PickFolder(kit.T("Choose a folder to save in"), func(dir string) {
		kit.Load(s.shell, func() (string, error) { return s.shell.Files.Export(doc, part, dir) }, func(path string) {
			if written != nil {
				written()
			}
			s.shell.Notify(kit.Good, kit.T("Saved as %s", path))
		})
	})
}
