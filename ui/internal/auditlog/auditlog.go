// Package auditlog is the screen on which an administrator reads, exports and verifies the audit log.
package auditlog

import (
	"slices"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/ui/internal/kit"
)

const (
	pageRows = 10
	// maxEntries bounds one search; an export has no bound.
	maxEntries = 6000
)

type screen struct {
	shell *kit.Shell
	admin station.Admin
	// searches keeps a slow search from replacing the result of a later one.
	searches *kit.Sequence

	words, first, last *kit.Entry
	kind               *kit.Choice
	failed, training   *kit.Check

	entries      []audit.Entry
	offset       int
	rows         *fyne.Container
	scroll       *container.Scroll
	place        *widget.Label
	newer, older *kit.Button
}

// Page returns the screen.
func Page(shell *kit.Shell, admin station.Admin) *kit.Page {
	s := &screen{
		shell: shell, admin: admin, searches: shell.NewSequence(), rows: container.NewVBox(),
		place: widget.NewLabel(""),
	}
	s.words, s.first, s.last = kit.NewEntry(kit.T("User, TCN or words")), kit.NewEntry(kit.T("From YYYY-MM-DD")),
		kit.NewEntry(kit.T("To YYYY-MM-DD"))
	kinds := []string{kit.T("All events")}
	for _, kind := range audit.Kinds() {
		kinds = append(kinds, kindName(kind))
	}
	s.kind = kit.NewChoice(kinds, 0, func(int) { s.search() })
	s.failed = kit.NewCheck(kit.T("Failures only"), false, func(bool) { s.search() })
	s.training = kit.NewCheck(kit.T("With training"), true, func(bool) { s.search() })
	search := kit.NewButton(kit.T("Search"), theme.SearchIcon(), s.search).WithKey(fyne.KeyReturn)
	filters := container.NewBorder(nil, nil, nil, container.NewHBox(s.failed, s.training, search),
		container.NewGridWithRows(1, s.words, s.first, s.last, s.kind))
	if kit.LargeText() {
		filters = container.NewVBox(filters.Objects...)
	}

	s.newer = kit.NewButton(kit.T("Newer"), theme.MoveUpIcon(), func() { s.turnTo(s.offset - pageRows) }).
		WithKey(fyne.KeyF7)
	s.older = kit.NewButton(kit.T("Older"), theme.MoveDownIcon(), func() { s.turnTo(s.offset + pageRows) }).
		WithKey(fyne.KeyF8)
	heads := row(fyne.TextStyle{Bold: true}, kit.Info, kit.T("Time"), kit.T("User"), kit.T("Event"),
		kit.T("TCN, booking or account"), kit.T("Detail"))
	s.scroll = container.NewVScroll(container.NewVBox(filters, kit.Panel(container.NewVBox(heads, s.rows))))
	paging := container.NewBorder(nil, nil, container.NewCenter(s.place), container.NewHBox(s.newer, s.older))
	s.words.OnKey = s.scrollBy
	return &kit.Page{
		Title: kit.T("Audit log"), Content: kit.Inset(4, container.NewBorder(nil, paging, nil, nil, s.scroll)),
		Focus: s.words, Keyed: []*kit.Button{search, s.newer, s.older}, OnShow: s.search,
		OnKey: func(key fyne.KeyName) { s.scrollBy(key) },
		Actions: []*kit.Button{
			kit.NewButton(kit.T("Export…"), theme.DocumentSaveIcon(), s.export).WithKey(fyne.KeyF2),
			kit.NewButton(kit.T("Verify…"), theme.ConfirmIcon(), s.askSeal).WithKey(fyne.KeyF5).Primary(),
		},
	}
}

// scrollBy lets Up and Down reach the rows that large text pushes out of view.
func (s *screen) scrollBy(key fyne.KeyName) (used bool) {
	direction, used := map[fyne.KeyName]float32{fyne.KeyUp: -1, fyne.KeyDown: 1}[key]
	if used {
		s.scroll.ScrollToOffset(fyne.NewPos(0, max(0, s.scroll.Offset.Y+direction*s.scroll.Size().Height/2)))
	}
	return used
}

func kindName(kind audit.Kind) string { return kit.Capitalize(kit.Message(string(kind))) }

// query reads the filters, and says what is wrong with them if it is not ok.
func (s *screen) query() (q audit.Query, ok bool) {
	q = audit.Query{Search: s.words.Text, FailedOnly: s.failed.Checked, SkipTraining: !s.training.Checked}
	if i := s.kind.SelectedIndex(); i > 0 {
		q.Kinds = audit.Kinds()[i-1 : i]
	}
	if err := q.Days(s.first.Text, s.last.Text); err != nil {
		s.shell.Notify(kit.Bad, kit.ErrorText(err))
		return q, false
	}
	s.shell.Notify(kit.Info, "")
	return q, true
}

func (s *screen) search() {
	q, ok := s.query()
	if !ok {
		return
	}
	s.place.SetText(kit.T("Searching…"))
	var entries []audit.Entry
	s.searches.Work(func() (err error) {
		entries, err = s.admin.ReadLog(q, maxEntries)
		return err
	}, func(err error) {
		if err != nil {
			s.shell.Fail(err)
		}
		s.entries = entries
		s.turnTo(0)
	})
}

func (s *screen) turnTo(offset int) {
	offset = max(0, min(offset, len(s.entries)))
	end := min(offset+pageRows, len(s.entries))
	s.offset, s.rows.Objects = offset, nil
	for _, entry := range s.entries[offset:end] {
		s.rows.Objects = append(s.rows.Objects, entryRow(entry))
	}
	s.scroll.Refresh()
	s.newer.SetEnabled(offset > 0)
	s.older.SetEnabled(end < len(s.entries))
	switch len(s.entries) {
	case 0:
		s.place.SetText(kit.T("No entry matches."))
	case maxEntries:
		s.place.SetText(kit.T("%d to %d of the latest %d; dates find more", offset+1, end, maxEntries))
	default:
		s.place.SetText(kit.T("%d to %d of %d, newest first", offset+1, end, len(s.entries)))
	}
}

func entryRow(entry audit.Entry) fyne.CanvasObject {
	tone, kind, detail := kit.Info, kindName(entry.Kind), kit.Worded(entry.Detail, entry.Wording)
	if entry.Failed {
		tone, kind = kit.Bad, kit.T("%s: FAILED", kind)
	}
	if entry.Training {
		detail = kit.T("%s (training)", detail)
	}
	return row(fyne.TextStyle{}, tone, entry.Time.Local().Format(time.DateTime), entry.User, kind, entry.Ref, detail)
}

// columns are the widths of all but the last, which wraps, in units of the text's size.
var columns = []float32{11.5, 10, 13, 21}

func row(style fyne.TextStyle, tone kit.Tone, cells ...string) fyne.CanvasObject {
	if kit.LargeText() {
		cells = []string{strings.Join(slices.DeleteFunc(cells, func(cell string) bool { return cell == "" }), "  |  ")}
	}
	labels := make([]*widget.Label, len(cells))
	fixed := container.NewHBox()
	for i, text := range cells {
		labels[i] = kit.Paragraph(text)
		if i < len(cells)-1 {
			labels[i] = kit.Line(text)
			fixed.Add(kit.AtLeast(columns[i]*theme.Size(theme.SizeNameCaptionText), 0, labels[i]))
		}
		labels[i].TextStyle, labels[i].Importance, labels[i].SizeName = style, tone.Importance(),
			theme.SizeNameCaptionText
	}
	return container.NewBorder(nil, nil, fixed, nil, labels[len(cells)-1])
}

func (s *screen) export() {
	if q, ok := s.query(); ok {
		s.shell.SaveAs("audit-"+time.Now().Format(time.DateOnly)+".csv", func(save station.Save) error {
			_, err := s.admin.ExportLog(q, save)
			return err
		})
	}
}
