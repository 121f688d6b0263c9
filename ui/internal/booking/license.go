package booking

import (
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station/booking"
	"livescan/internal/task/aamva"
	"livescan/ui/internal/kit"
)

// barcodePause is the silence that ends a barcode. Scanners type a key every few milliseconds.
const barcodePause = 700 * time.Millisecond

// barcodeCatcher takes all that a keyboard scanner types, line breaks included, without showing it.
type barcodeCatcher struct {
	widget.BaseWidget
	banner *kit.Banner
	typed  strings.Builder
	// onKey is called after each key.
	onKey func()
}

func (c *barcodeCatcher) CreateRenderer() fyne.WidgetRenderer {
	return widget.NewSimpleRenderer(c.banner)
}
func (*barcodeCatcher) FocusGained()     {}
func (*barcodeCatcher) FocusLost()       {}
func (*barcodeCatcher) AcceptsTab() bool { return true }

func (c *barcodeCatcher) TypedRune(r rune) {
	if c.typed.Len() <= aamva.MaxBytes {
		c.typed.WriteRune(r)
	}
	c.onKey()
}

func (c *barcodeCatcher) TypedKey(key *fyne.KeyEvent) {
	switch key.Name {
	case fyne.KeyReturn, fyne.KeyEnter, fyne.KeyTab, fyne.KeyDown:
		c.TypedRune('\n')
	case fyne.KeyEscape:
		kit.PassKey(c, key)
	}
}

// TypedShortcut takes a line feed or return that the scanner sends as Ctrl+J or Ctrl+M.
func (c *barcodeCatcher) TypedShortcut(shortcut fyne.Shortcut) {
	if _, isControl := shortcut.(*desktop.CustomShortcut); isControl {
		c.TypedRune('\n')
	}
}

// scanLicense waits for a barcode and fills the form from it.
func (s *formScreen) scanLicense() {
	d, keys := s.shell.NewDialog(), 0
	catcher := &barcodeCatcher{banner: kit.NewBanner(kit.Info,
		kit.T("Scan the large barcode on the back of the license."))}
	catcher.ExtendBaseWidget(catcher)
	d.OnClose = func() { keys = -1 }
	catcher.onKey = func() {
		if keys++; catcher.typed.Len() == 1 {
			catcher.banner.Set(kit.Info, kit.T("Reading…"))
		}
		last := keys
		time.AfterFunc(barcodePause, func() {
			s.shell.Do(func() {
				if keys == last {
					s.readLicense(d, catcher)
				}
			})
		})
	}
	d.Show(kit.T("Fill in from a driver's license"), catcher, d.Cancel())
	s.shell.Focus(catcher)
}

func (s *formScreen) readLicense(d *kit.Dialog, catcher *barcodeCatcher) {
	filling, err := booking.FillFromLicense(s.booking.Profile, s.editor.Values(), catcher.typed.String(),
		s.shell.Station.Now())
	if catcher.typed.Reset(); err != nil {
		catcher.banner.Set(kit.Bad, kit.ErrorText(err))
		return
	}
	d.Close()
	fill := func() {
		s.editor.SetValues(filling.Form)
		var warnings []string
		for _, warning := range filling.Warnings {
			warnings = append(warnings, kit.FindingMessage(warning))
		}
		if warnings != nil {
			s.shell.Notify(kit.Warning, strings.Join(warnings, " "))
		} else {
			s.shell.Notify(kit.Good, kit.T("Filled in from the license. Check it against the person."))
		}
		s.editor.FocusField("")
	}
	if len(filling.Replaced) == 0 {
		fill()
		return
	}
	differences := container.NewVBox()
	for _, replaced := range filling.Replaced {
		field := s.rules.Field(replaced.Mnemonic)
		differences.Add(kit.Paragraph(kit.T("%s: the form has %s, the license has %s", field.Label,
			readable(field, s.editor.Values()[field.Mnemonic][0]), filling.Form[field.Mnemonic][0][field.Main()])))
	}
	ask := s.shell.NewDialog()
	// Not Enter: a second scan would press it.
	ask.Show(kit.T("The license differs from the form"), differences, ask.Cancel(),
		ask.Button(kit.T("Use the license"), kit.KeyLicense, fill).Primary())
}
