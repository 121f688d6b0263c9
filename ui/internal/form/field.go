package form

import (
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2/theme"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

// field is all the occurrences of one field. It always has at least one row.
type field struct {
	*profile.Field
	editor *Editor
	rows   []*row
	// visited fields show their faults; nobody is scolded for a field not yet reached.
	visited bool
	// unfolded keeps a rare field on show once it has needed attention.
	unfolded bool
	// waived fields are required by their type, but not with what the form now holds.
	waived bool
}

// row is one occurrence.
type row struct {
	cells []*cell
	// column is the grid unit at which it starts.
	column int
}

func newField(e *Editor, described *profile.Field, value profile.Value) *field {
	f := &field{Field: described, editor: e, visited: !value.IsEmpty()}
	for _, texts := range value {
		f.addRow(texts)
	}
	// The station's own agencies are on every form, and need showing only if they are wrong.
	f.unfolded = !value.IsEmpty() && !f.Required
	if len(f.rows) == 0 {
		f.addRow(nil)
	}
	f.grow()
	return f
}

func (f *field) shown(showRare bool) bool { return !f.Rare || showRare || f.unfolded }

// growsByItself is true of the lists that often have several entries.
func (f *field) growsByItself() bool {
	return f.MaxOccurs > 1 && (len(f.Items) > 1 ||
		slices.Contains([]profile.Role{profile.RoleAliases, profile.RoleMarks, profile.RoleCharges}, f.Role))
}

// grow keeps an empty row at the end of such a list, and reports whether it added one.
func (f *field) grow() bool {
	if !f.growsByItself() || len(f.rows) >= f.MaxOccurs || f.rows[len(f.rows)-1].isEmpty() {
		return false
	}
	f.addRow(nil)
	return true
}

func (f *field) addRow(texts []string) {
	r := &row{}
	for i, units := range widths(f.Field) {
		text := ""
		if i < len(texts) {
			text = texts[i]
		}
		r.cells = append(r.cells, newCell(f, f.Items[i], units, text))
	}
	f.rows = append(f.rows, r)
	f.relabel()
}

func (f *field) addRowAndFocus() bool {
	if !f.rows[len(f.rows)-1].isEmpty() {
		if len(f.rows) >= f.MaxOccurs {
			return false
		}
		f.addRow(nil)
		f.editor.arrange()
	}
	f.editor.canvas.Focus(f.rows[len(f.rows)-1].cells[0].entry)
	return f.MaxOccurs > 1
}

func (f *field) removeRow(r *row) {
	f.editor.canvas.Unfocus()
	f.rows = slices.DeleteFunc(f.rows, func(other *row) bool { return other == r })
	f.grow()
	f.relabel()
	f.editor.review()
	f.editor.changed()
}

func (f *field) waive(waived bool) {
	if f.waived != waived {
		f.waived = waived
		f.relabel()
	}
}

func (f *field) relabel() {
	for n, r := range f.rows {
		name := f.Label
		if n > 0 || f.growsByItself() && len(f.Items) > 1 {
			name += " " + strconv.Itoa(n+1)
		}
		for i, c := range r.cells {
			label := name
			switch {
			case len(r.cells) > 1 && i == f.Main():
				label = kit.T("%s: %s", label, strings.ToLower(c.item.Label))
			case len(r.cells) > 1:
				label = c.item.Label
			}
			if n == 0 && f.Required && !f.waived && !f.HasDefault() && (c.item.Required || len(r.cells) == 1) {
				label += " *"
			}
			c.caption.setLabel(label)
		}
		f.offerButton(n)
	}
}

// offerButton puts "remove" beside an occurrence that can go, and "add" beside a lone one.
func (f *field) offerButton(n int) {
	r := f.rows[n]
	button := r.cells[len(r.cells)-1].button
	isSpare := f.growsByItself() && n == len(f.rows)-1 && r.isEmpty()
	switch {
	case len(f.rows) > 1 && !isSpare:
		button.offer(theme.DeleteIcon(), func() { f.removeRow(r) })
	case f.MaxOccurs > 1 && !f.growsByItself():
		button.offer(theme.ContentAddIcon(), func() { f.addRowAndFocus() })
	default:
		button.Hide()
	}
}

func (f *field) value() (value profile.Value) {
	for _, r := range f.rows {
		if r.isEmpty() {
			continue
		}
		texts := make([]string, len(r.cells))
		for i, c := range r.cells {
			texts[i] = c.value()
		}
		value = append(value, texts)
	}
	return value
}

// judge shows each cell's own finding, or if there are none those of the field as a whole.
func (f *field) judge(ofField finding.List) {
	if ofField.HasErrors() && (f.visited || f.Rare && f.Required) {
		f.unfolded = true
	}
	blamed := false
	for _, r := range f.rows {
		for _, c := range r.cells {
			blamed = blamed || c.findings.HasErrors()
		}
	}
	for n, r := range f.rows {
		for _, c := range r.cells {
			if n == 0 && f.visited && !blamed && c.isMain() {
				c.mark(slices.Concat(c.findings, ofField))
			} else {
				c.mark(c.findings)
			}
		}
	}
}

// left notes that a cell was left. A grouped field is judged only once its main item has been reached.
func (f *field) left(c *cell) {
	f.visited = f.visited || c.isMain()
	if !f.value().IsEmpty() && !f.Required {
		f.unfolded = true
	}
}

func (r *row) isEmpty() bool {
	return !slices.ContainsFunc(r.cells, func(c *cell) bool { return strings.TrimSpace(c.entry.Text) != "" })
}

func (r *row) units() (sum int) {
	for _, c := range r.cells {
		sum += c.units
	}
	return sum
}

// widths returns the grid units of each of a field's items.
func widths(f *profile.Field) []int {
	units, sum := make([]int, len(f.Items)), 0
	for i, item := range f.Items {
		units[i] = width(item)
		sum += units[i]
	}
	for ; sum > columns && slices.Max(units) > 1; sum-- {
		units[slices.Index(units, slices.Max(units))]--
	}
	// A long label must fit too.
	if len(units) == 1 {
		units[0] = max(units[0], min(4, (len([]rune(f.Label))+11)/12))
	}
	return units
}

func width(item *profile.Item) int {
	switch item.Kind {
	case profile.KindName, profile.KindDateRange:
		return 4
	case profile.KindCountry, profile.KindTimeRange:
		return 3
	case profile.KindCode:
		if item.MaxLength > 3 {
			return 3
		}
	case profile.KindText:
		switch {
		case item.MaxLength > 128:
			return 8
		case item.MaxLength > 32 || item.MaxLength == 0:
			return 4
		case item.MaxLength > 30:
			return 3
		}
	}
	return 2
}
