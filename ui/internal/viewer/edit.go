package viewer

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/task/inspection"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

// Beyond these, Fyne's entries are too slow to type in.
const (
	mostEditedItems = 400
	mostEditedBytes = 10_000
)

func (s *screen) editSelected() {
	field, record := s.record().Fields[s.fields.selected], s.doc.Transaction.Records[s.records.selected]
	texts := slices.Concat(record.Get(field.Number)...)
	refuse := func(reason string) { s.shell.Tell(kit.Info, kit.T("This field cannot be edited"), reason) }
	switch {
	case s.doc.Transaction.Damage != nil:
		refuse(kit.T("The file is damaged. Ask the sender for an undamaged one."))
	case !inspection.Editable(record, field.Number):
		refuse(kit.T("It describes the file's structure or an image. Build the transaction again instead."))
	case len(texts) > mostEditedItems || len(strings.Join(texts, "")) > mostEditedBytes:
		refuse(kit.T("It is too long to edit here. Use the command livescan edit."))
	default:
		s.shell.Open(s.editPage(field.Number))
	}
}

// addField offers the fields that the selected record may have and lacks.
func (s *screen) addField() {
	all := inspection.Addable(s.doc.Transaction, s.doc.Profile, s.records.selected)
	var shown []*profile.Field
	list, search := newRows(0.2, 0.8), kit.NewEntry(kit.T("Type part of the field's name"))
	search.OnChanged = func(typed string) {
		shown = slices.DeleteFunc(slices.Clone(all), func(f *profile.Field) bool {
			return !strings.Contains(strings.ToLower(fieldTitle(f.Tag, f.Mnemonic, f.Label)),
				strings.ToLower(strings.TrimSpace(typed)))
		})
		list.fill(len(shown), func(i int) row {
			return row{texts: []string{shown[i].Tag + " " + shown[i].Mnemonic, shown[i].Label}}
		})
		list.mark(0)
	}
	search.OnKey = func(key fyne.KeyName) bool {
		moves := key == fyne.KeyUp || key == fyne.KeyDown
		if moves {
			list.TypedKey(&fyne.KeyEvent{Name: key})
		}
		return moves
	}
	search.OnChanged("")
	add := kit.NewButton(kit.T("Add this field"), theme.ContentAddIcon(), func() {
		if list.selected >= 0 {
			s.shell.Replace(s.editPage(shown[list.selected].Number))
		}
	}).WithKey(fyne.KeyReturn).Primary()
	s.shell.Open(&kit.Page{
		Title: kit.T("Add field"), Focus: search, Actions: []*kit.Button{add},
		Content: kit.Inset(6, container.NewBorder(search, nil, nil, nil, list.view)),
	})
}

// editor is the page on which one field is changed.
type editor struct {
	screen *screen
	change inspection.Change
	// items is nil for a field that the profile does not know.
	items       []*profile.Item
	entries     [][]*kit.Entry
	form, frame *fyne.Container
	problem     *kit.Banner
	page        *kit.Page
}

func (s *screen) editPage(number int) *kit.Page {
	index := s.records.selected
	record := s.doc.Transaction.Records[index]
	e := &editor{
		screen: s, change: inspection.Change{Record: index, Field: number}, form: container.NewVBox(),
		problem: kit.NewBanner(kit.Bad, ""),
	}
	title, repeats := an2k.Tag(record.Type, number), true
	if f := inspection.Definition(s.doc.Transaction, s.doc.Profile, index, number); f != nil {
		e.items, title, repeats = f.Items, fieldTitle(f.Tag, f.Mnemonic, f.Label), f.MaxOccurs != 1
	}
	for _, subfield := range record.Get(number) {
		e.addRow(subfield)
	}
	if e.entries == nil {
		e.addRow(nil)
	}
	another := kit.NewButton(kit.T("Add another"), theme.ContentAddIcon(), func() { s.focus(e.addRow(nil)) }).
		WithKey(fyne.KeyF3)
	remove := kit.NewButton(kit.T("Remove field"), theme.DeleteIcon(), func() { e.apply(nil) }).WithKey(fyne.KeyF4)
	kit.SetVisible(another, repeats)
	kit.SetVisible(remove, record.Has(number))
	e.frame = container.NewBorder(e.problem, nil, nil, nil, container.NewVScroll(e.form))
	e.page = &kit.Page{
		Title: title, BackLabel: kit.T("Cancel"), Focus: e.entries[0][0],
		Content: kit.Inset(6, e.frame),
		OnShow:  func() { e.entries[0][0].TypedShortcut(&fyne.ShortcutSelectAll{}) },
		Actions: []*kit.Button{another, remove,
			kit.NewButton(kit.T("Apply"), theme.ConfirmIcon(), func() { e.apply(e.typed()) }).WithKey(fyne.KeyReturn).
				Primary()},
	}
	return e.page
}

// addRow adds the entries of one subfield and returns the first.
func (e *editor) addRow(texts []string) *kit.Entry {
	entries := make([]*kit.Entry, max(1, len(texts), len(e.items)))
	var cells []fyne.CanvasObject
	for i := range entries {
		entry, label, reading := kit.NewEntry(""), kit.T("Item %d", i+1), kit.Paragraph("")
		text := ""
		if i < len(texts) {
			text = texts[i]
		}
		entry.MultiLine = strings.ContainsAny(text, "\r\n")
		if i < len(e.items) {
			item := e.items[i]
			label, entry.PlaceHolder, entry.MultiLine = cmp.Or(item.Label, label), item.Hint, entry.MultiLine ||
				item.Multiline
			entry.OnChanged = func(typed string) { e.showReading(reading, item, typed) }
		}
		if entry.MultiLine {
			entry.Wrapping, entry.Scroll = fyne.TextWrapWord, container.ScrollVerticalOnly
		}
		entry.SetText(text)
		entries[i] = entry
		cells = append(cells, container.NewVBox(kit.Line(label), entry, reading))
	}
	const mostAcross = 3
	e.entries = append(e.entries, entries)
	e.form.Add(kit.Panel(container.NewGridWithColumns(min(len(entries), mostAcross), cells...)))
	return entries[0]
}

// showReading says, as the user types, what will be written or which codes come near.
func (e *editor) showReading(label *widget.Label, item *profile.Item, typed string) {
	const mostSuggested = 4
	value, found := item.Normalize(typed, e.screen.shell.Station.Now())
	var near []string
	for _, code := range item.Search(typed, mostSuggested) {
		near = append(near, code.Code+" ("+code.Meaning+")")
	}
	switch meaning := item.Meaning(value); {
	case strings.TrimSpace(typed) == "" || item.Multiline && !found.HasErrors():
		label.SetText("")
	case found.HasErrors() && near != nil:
		label.SetText(kit.T("Did you mean: %s", strings.Join(near, ", ")))
	case found.HasErrors():
		label.SetText(kit.FindingMessage(found.Errors()[0]))
	case meaning != "":
		label.SetText(kit.T("Written as %s", value+" ("+meaning+")"))
	default:
		label.SetText(kit.T("Written as %s", value))
	}
}

// typed returns the subfields that hold any text.
func (e *editor) typed() profile.Value {
	var value profile.Value
	for _, entries := range e.entries {
		texts := make([]string, len(entries))
		for i, entry := range entries {
			texts[i] = entry.Text
		}
		if !(profile.Value{texts}).IsEmpty() {
			value = append(value, texts)
		}
	}
	return value
}

// apply makes the change and returns to the viewer, or stays and says which rule it breaks.
func (e *editor) apply(value profile.Value) {
	s, change := e.screen, e.change
	change.Value = value
	var found finding.List
	s.change(func(d *inspection.Document) (edited *inspection.Document) {
		edited, found = s.shell.Files.Change(d, change, s.shell.Station.Now())
		return edited
	}, func() {
		const mostShown = 3
		var messages []string
		for _, f := range found[:min(len(found), mostShown)] {
			messages = append(messages, findingText(f))
		}
		switch {
		case s.shell.Page() != e.page:
		case found.HasErrors():
			e.problem.Set(kit.Bad, strings.Join(messages, "\n"))
			fitBanner(e.frame)
		default:
			s.shell.Back()
			s.fields.choose(slices.IndexFunc(s.record().Fields,
				func(f inspection.Field) bool { return f.Number == change.Field }))
			s.focus(s.fields)
			s.shell.Notify(kit.Warning, strings.Join(messages, "\n"))
		}
	})
}
