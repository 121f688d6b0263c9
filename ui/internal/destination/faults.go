package destination

import (
	"errors"
	"os"
	"slices"
	"strings"

	"livescan/internal/station/settings"
	"livescan/ui/internal/kit"
)

// checkedPlace returns the place if it can play the role, or else the fault, marked with its box.
func (f *form) checkedPlace(role settings.Role) (settings.Place, error) {
	check := func() (settings.Place, error) {
		p, err := f.place()
		if err == nil {
			_, err = role.Target(p)
		}
		return p, err
	}
	p, err := check()
	if err == nil {
		return p, nil
	}
	// A fault that goes when a box holds something sound is that box's.
	sound := f.soundTexts()
	defer func() { f.trial = trial{} }()
	for _, b := range slices.Backward(f.boxes) {
		if entry, ok := b.field.(*kit.Entry); ok && entry.Visible() {
			f.trial = trial{entry, sound[entry]}
			if _, other := check(); other == nil || other.Error() != err.Error() {
				if entry == f.mailTo && strings.TrimSpace(entry.Text) == "" { // the fault's own words suit a command
					err = errors.New(kit.T("Type the mail address to which transactions go."))
				}
				return p, kit.AtField(entry, err)
			}
		}
	}
	return p, err
}

// trial is a text that is read in place of a box's own.
type trial struct {
	box  *kit.Entry
	text string
}

// soundTexts has an example for each box that may not be empty.
func (f *form) soundTexts() map[*kit.Entry]string {
	return map[*kit.Entry]string{
		f.folder: os.TempDir(), f.host: f.host.PlaceHolder, f.user: "user", f.mailTo: "prints@agency.example",
		f.tokenURL: "https://agency.example", f.clientID: "client",
	}
}
