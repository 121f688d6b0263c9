// Package kittest drives screens in tests as a user would, with the test's goroutine as the UI thread.
package kittest

import (
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/peripheral/printer/printertest"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
	"livescan/internal/station/scanner"
	"livescan/ui/internal/kit"
)

// patience only ends a test that would hang; no test depends on it.
const patience = 3 * time.Minute

// Desk is a window under test.
type Desk struct {
	Window fyne.Window
	// Shell is set by Open.
	Shell *kit.Shell

	t       *testing.T
	mu      sync.Mutex
	pending []func()
}

// NewDesk returns an empty 1366x700 window: a 768-pixel screen less its bars.
func NewDesk(t *testing.T) *Desk {
	// No screen under test may reach this computer's printers.
	for name, value := range printertest.Environment(t.TempDir()) {
		t.Setenv(name, value)
	}
	t.Setenv("LANGUAGE", "en")
	kit.SetLanguage("en", nil)
	kit.ReadingTime = 0
	app := test.NewTempApp(t)
	app.Settings().SetTheme(kit.Theme{Variant: "light"})
	d := &Desk{t: t, Window: app.NewWindow("")}
	d.Window.Resize(fyne.NewSize(1366, 700))
	return d
}

// Open returns a desk with a shell on a blank first page, on a fresh training station.
func Open(t *testing.T) *Desk {
	st, err := station.Open(t.TempDir(), true)
	if err != nil {
		t.Fatal(err)
	}
	d := NewDesk(t)
	d.Shell = kit.NewShell(d.Window, st, scanner.NewRig(st, scanners.OnlyVirtual()), d.Do)
	d.Shell.Open(&kit.Page{Title: "First page"})
	d.Window.Resize(fyne.NewSize(1366, 700))
	t.Cleanup(d.Shell.Close)
	return d
}

// Do queues a call for the UI thread, as fyne.Do does in a real window.
func (d *Desk) Do(f func()) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.pending = append(d.pending, f)
}

// Until runs queued calls until done reports true.
func (d *Desk) Until(what string, done func() bool) {
	d.t.Helper()
	for deadline := time.Now().Add(patience); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			d.t.Fatalf("never saw %s; the window shows:\n%s", what, d.Text())
		}
		d.mu.Lock()
		calls := d.pending
		d.pending = nil
		d.mu.Unlock()
		for _, f := range calls {
			f()
		}
	}
}

// See waits until the window shows text.
func (d *Desk) See(text string) {
	d.t.Helper()
	d.Until(text, func() bool { return d.Shows(text) })
}

// Shows reports whether the window shows text now.
func (d *Desk) Shows(text string) bool { return strings.Contains(d.Text(), text) }

// Text returns all the visible text of the page and any dialog, a piece a line.
func (d *Desk) Text() string {
	var pieces []string
	for _, root := range append([]fyne.CanvasObject{d.Window.Content()}, d.Window.Canvas().Overlays().List()...) {
		walk(root, func(object fyne.CanvasObject) bool {
			switch o := object.(type) {
			case *widget.Label:
				pieces = append(pieces, o.Text)
				return false
			case *canvas.Text:
				pieces = append(pieces, o.Text)
			}
			return true
		})
	}
	return strings.Join(pieces, "\n")
}

func walk(object fyne.CanvasObject, visit func(fyne.CanvasObject) (descend bool)) {
	if object == nil || !object.Visible() || !visit(object) {
		return
	}
	var children []fyne.CanvasObject
	switch o := object.(type) {
	case *fyne.Container:
		children = o.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(o).Objects()
	}
	for _, child := range children {
		walk(child, visit)
	}
}

// All returns the visible objects of one type in the top dialog, or else the page.
func All[W fyne.CanvasObject](d *Desk) []W {
	root := d.Window.Canvas().Overlays().Top()
	if root == nil {
		root = d.Window.Content()
	}
	var found []W
	walk(root, func(object fyne.CanvasObject) bool {
		if match, ok := object.(W); ok {
			found = append(found, match)
		}
		return true
	})
	return found
}

// Tap waits for an enabled button whose label starts with label, and presses it.
func (d *Desk) Tap(label string) {
	d.t.Helper()
	d.Until("the button "+label, func() bool {
		buttons := All[*kit.Button](d)
		i := slices.IndexFunc(buttons, func(b *kit.Button) bool {
			return strings.HasPrefix(b.Text, label) && !b.Disabled()
		})
		if i >= 0 {
			buttons[i].Tapped(nil)
		}
		return i >= 0
	})
}

// Press sends keys where the real window would.
func (d *Desk) Press(keys ...fyne.KeyName) {
	for _, name := range keys {
		key, screen := &fyne.KeyEvent{Name: name}, d.Window.Canvas()
		before := screen.Focused()
		switch {
		case name == fyne.KeyTab:
			screen.FocusNext()
		case screen.Focused() != nil:
			screen.Focused().TypedKey(key)
		default:
			screen.OnTypedKey()(key)
		}
		// The key's character follows it, to whatever has the keyboard by then.
		if after := screen.Focused(); after != nil && after != before && len(name) == 1 {
			after.TypedRune(unicode.ToLower(rune(name[0])))
		}
	}
}

// Type types text into the focused widget.
func (d *Desk) Type(text string) {
	d.t.Helper()
	for _, r := range text {
		focused := d.Window.Canvas().Focused()
		if focused == nil {
			d.t.Fatalf("nothing has the keyboard to take %q", text)
		}
		focused.TypedRune(r)
	}
}

// Fits fails the test if the page needs more than a 1366x768 screen, or breaks the scheme of keys. With
// LIVESCAN_SHOTS set to a folder, it also saves a picture of the window there.
func (d *Desk) Fits(name string) {
	d.t.Helper()
	// Unlike a real window, the test driver does not lay out again what has changed size.
	for range 2 {
		d.Window.Content().Refresh()
	}
	if need := d.Window.Content().MinSize(); need.Width > 1366 || need.Height > 700 {
		d.t.Errorf("%s needs %.0fx%.0f", name, need.Width, need.Height)
	}
	// The first scroller holds the page or the dialog. Large text may need it to scroll down, but never sideways.
	if scrollers := All[*container.Scroll](d); len(scrollers) > 0 {
		need, room := scrollers[0].Content.MinSize(), scrollers[0].Size()
		if need.Width > room.Width+1 || need.Height > room.Height+1 && !kit.LargeText() {
			d.t.Errorf("%s overflows: %.0fx%.0f in %.0fx%.0f", name, need.Width, need.Height, room.Width, room.Height)
		}
	}
	d.checkKeys(name)
	if dir := os.Getenv("LIVESCAN_SHOTS"); dir != "" {
		file, err := os.Create(filepath.Join(dir, name+".png"))
		if err != nil {
			d.t.Fatal(err)
		}
		defer file.Close()
		if err := png.Encode(file, d.Window.Canvas().Capture()); err != nil {
			d.t.Fatal(err)
		}
	}
}

func (d *Desk) checkKeys(page string) {
	d.t.Helper()
	taken := map[fyne.KeyName]string{}
	for _, b := range All[*kit.Button](d) {
		if other := taken[b.Key]; b.Key != "" && other != "" {
			d.t.Errorf("%s: %q and %q share a key", page, other, b.Text)
		}
		if taken[b.Key] = b.Text; b.Key == kit.KeyOn && b.Importance != widget.HighImportance {
			d.t.Errorf("%s: %q has the key that only goes on", page, b.Text)
		}
	}
}
