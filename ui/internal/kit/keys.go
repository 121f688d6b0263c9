package kit

import (
	"slices"
	"strconv"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/widget"
)

// These keys mean the same on every page.
const (
	KeyHelp = fyne.KeyF1
	// KeyOn goes on from a page, and does nothing else.
	KeyOn   = fyne.KeyF10
	KeyLock = fyne.KeyF12
)

// Each function key keeps one meaning throughout a booking. None is left over: choices take a Digit, and other
// buttons a letter, where no text is typed.
const (
	KeyExample    = fyne.KeyF2
	KeyMoreFields = fyne.KeyF3
	KeyMissing    = fyne.KeyF4
	KeyLicense    = fyne.KeyF5
	KeyAccept     = fyne.KeyF6
	KeyCompare    = fyne.KeyF7
	KeyMove       = fyne.KeyF8
	KeyPrints     = fyne.KeyF9
	KeyPhotos     = fyne.KeyF11
)

// Digit returns the key of the choice at an index: 1 for the first, and none after the ninth.
func Digit(index int) fyne.KeyName {
	if index >= 9 {
		return ""
	}
	return fyne.KeyName(strconv.Itoa(index + 1))
}

// Hint explains keys that no button shows.
type Hint struct{ Keys, Does string }

// ReadingTime is how long a Final page ignores KeyOn after it comes into view. Tests shorten it.
var ReadingTime = time.Second

// onGuard keeps the press that opened a Final page, doubled or held down, from also finishing it.
type onGuard struct{ shown, pressed time.Time }

func (g *onGuard) tooSoon(now time.Time) bool {
	held := now.Sub(g.pressed) < ReadingTime/8
	g.pressed = now
	return held || now.Sub(g.shown) < ReadingTime
}

// keyedButtons returns the buttons of the top dialog, or else of the page.
func keyedButtons(s *Shell) []*Button {
	if len(s.dialogs) > 0 {
		return s.dialogs[len(s.dialogs)-1].buttons
	}
	return slices.Concat(s.Page().Actions, s.Page().Keyed, []*Button{s.back})
}

// listKeys shows what each key does just now.
func listKeys(s *Shell) {
	var hints []Hint
	for _, b := range slices.Concat(keyedButtons(s), s.keyed) {
		hint := Hint{keyLabel(b.Key), b.label}
		if b.Key != "" && b.Key != KeyHelp && b.label != "" && b.Visible() && !slices.Contains(hints, hint) {
			hints = append(hints, hint)
		}
	}
	if len(s.dialogs) == 0 {
		hints = append(hints, s.Page().Hints...)
	}
	list := container.New(layout.NewFormLayout())
	for _, hint := range append(hints, Hint{T("Tab"), T("Next field or button")}) {
		list.Add(widget.NewLabelWithStyle(hint.Keys, fyne.TextAlignTrailing, fyne.TextStyle{Bold: true}))
		list.Add(Paragraph(hint.Does))
	}
	d := s.NewDialog()
	d.Button("", KeyHelp, nil)
	d.Button("", fyne.KeyEscape, nil)
	d.Show(T("Keys"), list, d.Button(T("OK"), fyne.KeyReturn, nil).Primary())
}
