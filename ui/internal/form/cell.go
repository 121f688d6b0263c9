package form

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

// The first character of a driver's license, as a barcode and in the layout of its magnetic stripe.
const barcodeStart, stripeStart = "@", "%"

// lettersPerUnit is about how many capitals fit in one unit of the grid.
const lettersPerUnit = 8

// cell is the entry for one item of one occurrence, with its caption.
type cell struct {
	field *field
	item  *profile.Item
	units int

	view    *fyne.Container
	caption *caption
	entry   *kit.Entry
	frame   *kit.Backdrop
	button  *sideButton

	// settled is the text shown when the cell was last left, and findings what was said of it.
	settled  string
	findings finding.List
	// said adds what was found of the field as a whole.
	said finding.List
}

func newCell(f *field, item *profile.Item, units int, text string) *cell {
	c := &cell{
		field: f, item: item, units: units,
		caption: newCaption(), entry: kit.NewEntry(""), frame: kit.NewBackdrop("", ""), button: newSideButton(),
	}
	c.entry.MultiLine = strings.Contains(text, "\n")
	c.settle(text)
	c.entry.OnChanged, c.entry.OnFocus, c.entry.OnKey = c.typed, c.focusChanged, c.key
	box := container.NewBorder(nil, nil, nil, c.button, container.NewStack(c.entry, c.frame))
	c.view = container.New(layout.NewCustomPaddedVBoxLayout(1), c.caption, box)
	return c
}

func (c *cell) normalize(text string) (string, finding.List) {
	if strings.TrimSpace(text) == "" {
		return "", nil
	}
	if readings := c.item.Readings(text); readings != nil {
		var meanings []string
		for _, reading := range readings {
			meanings = append(meanings, reading.Meaning)
		}
		return text, mustChoose(c.item.Label, text, meanings)
	}
	return c.item.Normalize(text, c.field.editor.now())
}

// value is canonical if it can be, so that "today" in a draft still means the day it was typed.
func (c *cell) value() string {
	value, findings := c.normalize(c.entry.Text)
	if findings.HasErrors() {
		return value
	}
	return c.item.Spell(value)
}

// settle shows text as it will be sent: a code by its meaning, with the code beside the label.
func (c *cell) settle(text string) {
	value, findings := c.normalize(text)
	shown, note := value, ""
	if value != "" && !findings.HasErrors() {
		shown, note = c.item.Display(value), c.item.Meaning(value)
		if again, _ := c.normalize(note); c.item.Kind == profile.KindCode && again == value &&
			len([]rune(note)) <= lettersPerUnit*c.units {
			shown, note = note, value
		} else if name := c.item.Spell(value); name != value {
			shown, note = name, value
		}
	}
	c.settled, c.findings = shown, findings
	c.caption.setNote(note)
	if shown != c.entry.Text {
		c.entry.SetText(shown)
	}
}

func (c *cell) typed(text string) {
	e := c.field.editor
	if (text == barcodeStart || text == stripeStart) && e.OnBarcode != nil {
		c.entry.SetText(c.settled)
		e.OnBarcode()
		return
	}
	if c.field.grow() {
		e.arrange()
	}
	if e.current == c && text != c.settled {
		c.caption.setNote("")
		e.choices.offer(c, text)
	}
	e.changed()
}

func (c *cell) focusChanged(focused bool) {
	e := c.field.editor
	if focused {
		e.current = c
		c.showHint(true)
		// As in most forms, typing after Tab replaces the text. A click then places the cursor.
		c.entry.TypedShortcut(&fyne.ShortcutSelectAll{})
		if c.entry.Text == "" {
			e.choices.offerIfFew(c)
		} else if c.item.Readings(c.entry.Text) != nil {
			e.choices.offer(c, c.entry.Text)
		}
		e.entered(c)
		return
	}
	c.showHint(false)
	text := c.entry.Text
	if choice, ok := e.choices.taken(c); ok {
		text = c.item.Spell(choice)
	} else if c.isMain() && c.field.Role == profile.RoleCharges && e.ChargeFor != nil {
		text = e.ChargeFor(text)
	}
	e.current = nil
	e.choices.hide()
	before, unchanged := c.findings, text == c.settled
	c.settle(text)
	if unchanged {
		c.findings = before // such as the notice that accents were removed
	}
	c.field.left(c)
	e.review()
	e.messages.left(c)
	e.speak()
}

// showHint shows the example only in the field at hand, where it cannot pass for something typed.
func (c *cell) showHint(show bool) {
	hint := ""
	if show && c.item.Hint != "" {
		hint = kit.T("e.g. %s", c.item.Hint)
	}
	c.entry.SetPlaceHolder(hint)
}

func (c *cell) isMain() bool { return c.item == c.field.Items[c.field.Main()] }

// choices returns the suggestions that fit what was typed, then the codes that do.
func (c *cell) choices(typed string) (codes []profile.Code) {
	if c.isMain() {
		sent, _ := c.normalize(typed) // as the suggestions are spelled
		for _, text := range fitting(c.field.editor.suggestions[c.field.Role], sent) {
			codes = append(codes, profile.Code{Code: text})
		}
	}
	return append(codes, c.item.Search(typed, maxChoices)...)
}

// fitting returns the texts that hold every word typed. Those that begin with it come first, and of
// them those in which it is a whole word, such as an offense's code.
func fitting(texts []string, typed string) []string {
	typed = strings.ToUpper(typed)
	words := strings.Fields(typed)
	var ranked [3][]string
	for _, text := range texts {
		upper, rank := strings.ToUpper(text), 2
		switch {
		case slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(upper, word) }):
			continue
		case strings.HasPrefix(upper, typed+" "):
			rank = 0
		case strings.HasPrefix(upper, typed):
			rank = 1
		}
		if len(ranked[rank]) < maxChoices && !slices.Contains(ranked[rank], text) {
			ranked[rank] = append(ranked[rank], text)
		}
	}
	return slices.Concat(ranked[:]...)
}

func (c *cell) key(key fyne.KeyName) bool { return c.field.editor.choices.key(c, key) }

// pick takes a choice that was clicked, and moves on.
func (c *cell) pick(text string) {
	c.field.editor.choices.hide()
	c.settle(c.item.Spell(text))
	c.field.editor.canvas.FocusNext()
}

func (c *cell) faulty() bool { return c.said.HasErrors() }

// mark frames the cell in the color of what is said of it.
func (c *cell) mark(said finding.List) {
	c.said = said
	var a alert
	switch {
	case len(said) == 0:
		c.caption.setAlert(a)
		c.frame.Set("", "", 0)
		return
	case !c.faulty():
		a = alert{kit.T("Check it"), kit.Warning}
	case strings.TrimSpace(c.entry.Text) == "":
		a = alert{kit.T("Required"), kit.Bad}
	default:
		a = alert{kit.T("Correct it"), kit.Bad}
	}
	c.caption.setAlert(a)
	c.frame.Set("", a.tone.Color(), 3)
}
