// Package form is the booking form, generated from a profile.
package form

import (
	"maps"
	"slices"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// Editor shows the fields of one transaction type and checks them as they are left.
type Editor struct {
	// View is what a page shows.
	View fyne.CanvasObject
	// Messages is where the form says what is wrong. Its size never changes, and it belongs above View.
	Messages fyne.CanvasObject
	// OnField is called when an item of a field gets the keyboard, with its row counted from 1.
	OnField func(field *profile.Field, item *profile.Item, row int)
	// ChargeFor, if set, gives the charge that a typed code stands for.
	ChargeFor func(typed string) string
	// OnChange is called after every change of text or type.
	OnChange func()
	// OnBarcode is called when a keyboard scanner starts to type a driver's license into a field.
	OnBarcode func()

	canvas fyne.Canvas
	rules  *profile.Profile
	now    func() time.Time
	kind   *profile.Type
	// held keeps what the present type does not show, so that trying another type loses nothing.
	held     profile.Form
	groups   []*group
	showRare bool
	// suggestions are offered beside the codes of a field.
	suggestions map[profile.Role][]string

	scroll   *container.Scroll
	panels   *fyne.Container
	choices  *choiceList
	messages *messageLine
	current  *cell
}

// New returns an editor that holds values, which must be of a type that rules has.
func New(canvas fyne.Canvas, rules *profile.Profile, values profile.Form, now func() time.Time) *Editor {
	e := &Editor{
		canvas: canvas, rules: rules, now: now, suggestions: map[profile.Role][]string{}, panels: container.NewVBox(),
		choices: newChoiceList(), messages: newMessageLine(),
	}
	e.scroll = container.NewVScroll(e.panels)
	e.scroll.OnScrolled = func(fyne.Position) { e.choices.follow() }
	e.View = container.NewStack(e.scroll, e.choices.layer)
	e.Messages = e.messages.view
	e.show(values)
	return e
}

// Type returns the transaction type on show.
func (e *Editor) Type() *profile.Type { return e.kind }

// Suggest offers texts, such as recent charges, as the field with a role is typed in.
func (e *Editor) Suggest(role profile.Role, texts []string) { e.suggestions[role] = texts }

// SetValues replaces all the text.
func (e *Editor) SetValues(values profile.Form) {
	e.show(values)
	e.changed()
}

func (e *Editor) show(values profile.Form) {
	if e.current != nil {
		e.canvas.Unfocus()
	}
	e.held, e.groups, e.panels.Objects = values.Clone(), nil, nil
	if e.kind = e.rules.TypeOf(values); e.kind == nil {
		e.kind = e.rules.DefaultType()
	}
	for _, part := range e.kind.Groups() {
		g := newGroup(e, part, values)
		e.groups = append(e.groups, g)
		e.panels.Objects = append(e.panels.Objects, g.panel)
	}
	e.review()
}

func (e *Editor) fields() (all []*field) {
	for _, g := range e.groups {
		all = append(all, g.fields...)
	}
	return all
}

// Everything is Values with the text that only other types show.
func (e *Editor) Everything() profile.Form {
	values := e.held.Clone()
	for _, f := range e.fields() {
		values[f.Mnemonic] = f.value()
	}
	maps.DeleteFunc(values, func(_ string, value profile.Value) bool { return value.IsEmpty() })
	return values
}

// Values returns the text of the present type: canonical where it is right, as typed where it is not.
func (e *Editor) Values() profile.Form {
	values := e.Everything()
	maps.DeleteFunc(values, func(mnemonic string, _ profile.Value) bool { return e.kind.Field(mnemonic) == nil })
	values.Set("TOT", e.kind.Code)
	return values
}

func (e *Editor) changed() {
	if e.OnChange != nil {
		e.OnChange()
	}
}

// review shows the faults of the fields that have been left, and folds the rare ones that are in order.
func (e *Editor) review() {
	sent, findings := e.rules.Normalize(e.Values(), e.now())
	waived := e.kind.Waived(sent)
	for _, f := range e.fields() {
		f.waive(slices.Contains(waived, f.Tag))
		f.judge(findings.Where(func(found finding.Finding) bool { return found.Field == f.Tag }))
	}
	e.arrange()
	e.speak()
}

func (e *Editor) cells() (all []*cell) {
	for _, f := range e.fields() {
		for _, r := range f.rows {
			all = append(all, r.cells...)
		}
	}
	return all
}

func (e *Editor) speak() { e.messages.show(e.current, e.cells()) }

func (e *Editor) entered(c *cell) {
	e.speak()
	if e.OnField != nil {
		in := slices.IndexFunc(c.field.rows, func(r *row) bool { return slices.Contains(r.cells, c) })
		e.OnField(c.field.Field, c.item, in+1)
	}
}

func (e *Editor) arrange() {
	for _, g := range e.groups {
		g.arrange(e.showRare)
	}
	// Laid out now, not at the next frame, so that a field can be scrolled to at once.
	e.panels.Resize(fyne.NewSize(e.scroll.Size().Width, max(e.scroll.Size().Height, e.panels.MinSize().Height)))
	e.panels.Layout.Layout(e.panels.Objects, e.panels.Size())
}

// Check shows every fault and goes to the first. It reports whether the page may be left: the fields on
// show are in order, and no warning about the last one typed is still unseen.
func (e *Editor) Check() bool {
	last := e.current
	justTyped := last != nil && last.entry.Text != last.settled
	e.canvas.Unfocus()
	for _, f := range e.fields() {
		f.visited = true
	}
	e.review()
	cells := e.cells()
	if i := slices.IndexFunc(cells, (*cell).faulty); i >= 0 {
		e.messages.refused, e.messages.fresh = true, false
		e.canvas.Focus(cells[i].entry)
		return false
	}
	if justTyped && len(last.findings) > 0 {
		e.canvas.Focus(last.entry)
		return false
	}
	return true
}

// FocusField goes to the field with a tag, unfolding it if need be, or else to the first field.
func (e *Editor) FocusField(tag string) {
	fields := e.fields()
	if i := slices.IndexFunc(fields, func(f *field) bool { return f.Tag == tag }); tag != "" && i >= 0 {
		fields[i].unfolded = true
		e.arrange()
		fields = fields[i:]
	}
	if i := slices.IndexFunc(fields, func(f *field) bool { return f.shown(e.showRare) }); i >= 0 {
		e.canvas.Focus(fields[i].rows[0].cells[0].entry)
	}
}

// ToggleRare unfolds or folds the fields that are seldom needed, and reports whether they now show.
func (e *Editor) ToggleRare() bool {
	e.showRare = !e.showRare
	if e.current != nil && !e.current.field.shown(e.showRare) {
		e.FocusField("")
	}
	e.arrange()
	return e.showRare
}

// AddRow gives the field being typed in another occurrence, and reports whether it can have one.
func (e *Editor) AddRow() bool { return e.current != nil && e.current.field.addRowAndFocus() }
