// Package viewer shows a transaction from any source: its records, fields,
// images and findings. It can export them, and save a copy with text changed.
package viewer

import (
	"bytes"
	"cmp"
	"path/filepath"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/task/inspection"
	"livescan/ui/internal/kit"
)

type screen struct {
	shell *kit.Shell
	page  *kit.Page
	doc   *inspection.Document
	// saved is the file as it was opened or last saved.
	saved []byte
	// changes makes each new document from the one before; latest belongs to it.
	changes *kit.Sequence
	latest  *inspection.Document
	tones   map[place]kit.Tone

	records, fields, findings *rows
	verdict, note             *kit.Banner
	fieldPane                 *fyne.Container
	profiles                  *profileChoice
	image                     *imagePane
	detail                    *container.Scroll
	detailTitle, detailText   *widget.Label
	edit, add, save, next     *kit.Button
	large                     *kit.Button
}

// OpenFile shows the transaction file at a path.
func OpenFile(shell *kit.Shell, path string) { openFile(shell, path, shell.Open) }

// Open shows a transaction under a name.
func Open(shell *kit.Shell, name string, file []byte) {
	open(shell, name, func() ([]byte, error) { return file, nil }, shell.Open)
}

func openFile(shell *kit.Shell, path string, show func(*kit.Page)) {
	open(shell, filepath.Base(path), func() ([]byte, error) { return inspection.ReadFile(path) }, show)
}

func open(shell *kit.Shell, name string, read func() ([]byte, error), show func(*kit.Page)) {
	st, language := shell.Station, kit.Language()
	kit.LoadOnPage(shell, func() (*inspection.Document, error) {
		data, err := read()
		if err != nil {
			return nil, err
		}
		return shell.Files.View(name, data, st.Profile(), language, st.Now())
	}, func(doc *inspection.Document) {
		s := newScreen(shell, doc)
		show(s.page)
		s.show(doc)
		s.change(func(d *inspection.Document) *inspection.Document { return d.WithImagesChecked(st.Now()) }, nil)
	})
}

func newScreen(shell *kit.Shell, doc *inspection.Document) *screen {
	s := &screen{
		shell: shell, doc: doc, latest: doc, saved: doc.Data, changes: shell.NewSequence(),
		records: newNumberedRows(0.3), fields: newRows(0.21, 0.37, 0.42), findings: newNumberedRows(0.16),
		verdict: kit.NewBanner(kit.Info, ""), note: kit.NewBanner(kit.Info, ""),
		detailTitle: kit.Paragraph(""), detailText: kit.Paragraph(""),
	}
	s.profiles = newProfileChoice(s)
	s.large = kit.NewButton(kit.T("Large"), theme.ViewFullScreenIcon(), s.enlarge).WithKey(fyne.KeyF11)
	s.image = newImagePane(shell, s.large)
	s.detailTitle.TextStyle.Bold = true
	s.detail = container.NewVScroll(kit.Panel(container.NewVBox(s.detailTitle, s.detailText)))
	s.next = kit.NewButton(kit.T("Next finding"), theme.SearchIcon(), s.nextFinding).WithKey(fyne.KeyF4)
	s.edit = kit.NewButton(kit.T("Edit field"), theme.DocumentCreateIcon(), s.editSelected).WithKey(fyne.KeyF2)
	s.add = kit.NewButton(kit.T("Add field"), theme.ContentAddIcon(), s.addField).WithKey(fyne.KeyF3)
	s.save = kit.NewButton(kit.T("Save a copy"), theme.DocumentSaveIcon(), s.saveCopy).WithKey(fyne.KeyF8).Primary()

	s.records.onChoose, s.fields.onChoose, s.findings.onChoose = s.showRecord, s.showField, s.jumpTo
	s.records.onEnter = func(int) { s.focus(s.fields) }
	s.findings.onEnter = s.records.onEnter
	s.fields.onEnter = func(index int) { s.read(s.record().Fields[index]) }
	s.records.onRune, s.fields.onRune = s.image.picture.TypedRune, s.image.picture.TypedRune

	actions := []*kit.Button{s.edit, s.add,
		kit.NewButton(kit.T("Export"), theme.UploadIcon(), s.export).WithKey(fyne.KeyF6)}
	if shell.Links.PrintCard != nil {
		actions = append(actions, kit.NewButton(kit.T("Print card"), theme.DocumentPrintIcon(), func() {
			shell.Links.PrintCard(s.doc.Data)
		}).WithKey(fyne.KeyF7))
	}
	s.page = &kit.Page{
		Title: oneLine(doc.Name), Content: s.layOut(), Focus: s.records,
		Actions: append(actions, s.save), Keyed: []*kit.Button{s.next, s.large, s.image.trueOrFit},
		OnBack: func() { s.leave(shell.Back) },
		OnDrop: func(paths []string) { s.leave(func() { openFile(shell, paths[0], shell.Replace) }) },
	}
	return s
}

func (s *screen) layOut() fyne.CanvasObject {
	const findingsHeight = 125
	s.findings.view = kit.AtLeast(0, findingsHeight, s.findings.view)
	s.fieldPane = container.NewBorder(nil, s.note, nil, nil, s.fields.view)
	content := container.NewHSplit(s.fieldPane, container.NewStack(s.image.view, s.detail))
	content.Offset = 0.55
	panes := container.NewHSplit(s.records.view, content)
	panes.Offset = 0.23
	top := container.NewBorder(nil, nil, nil,
		container.NewHBox(s.next, container.NewCenter(widget.NewLabel(kit.T("Rules:"))),
			kit.AtLeast(380, 0, s.profiles.choice)), s.verdict)
	return kit.Inset(4, container.NewBorder(top, s.findings.view, nil, nil, panes))
}

// change replaces the document, off the UI thread and after every change asked for before.
// A nil document changes nothing. then, if set, runs once the result is shown.
func (s *screen) change(from func(*inspection.Document) *inspection.Document, then func()) {
	var result *inspection.Document
	s.changes.Work(func() error {
		s.latest = cmp.Or(from(s.latest), s.latest)
		result = s.latest
		return nil
	}, func(error) {
		if result != s.doc {
			s.show(result)
		}
		if then != nil {
			then()
		}
	})
}

func (s *screen) focus(target fyne.Focusable) { s.shell.Window.Canvas().Focus(target) }

func (s *screen) edited() bool { return !bytes.Equal(s.doc.Data, s.saved) }

// leave asks first if edits would be lost.
func (s *screen) leave(onward func()) {
	if !s.edited() {
		onward()
		return
	}
	d := s.shell.NewDialog()
	d.Show(kit.T("Your changes are not saved"),
		kit.Paragraph(kit.T("The file that you opened is as it was. Save a copy to keep the changes.")),
		d.Cancel(), d.Button(kit.T("Discard changes"), fyne.KeyDelete, onward),
		d.Button(kit.T("Save a copy"), fyne.KeyReturn, s.saveCopy).Primary())
}
