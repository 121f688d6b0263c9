package booking

import (
	"strings"
	"time"
	"unicode"

	"livescan/nistbuild/profile"
)

// signAsOfficial names the signed-in operator as the official taking the prints. It leaves
// a name that someone typed, and the name under which any print has been taken.
func (s Desk) signAsOfficial(rules *profile.Profile, d *draft) {
	who, signedIn := s.station.SignedIn()
	field, kind := rules.FieldFor(profile.RoleOfficial), rules.TypeOf(d.Form)
	if !signedIn || field == nil || kind == nil || kind.Field(field.Mnemonic) == nil {
		return
	}
	if d.Paper || d.Replaces != "" || len(d.Prints.Attempts) > 0 || d.Form.Get(field.Mnemonic) != d.Official {
		return
	}
	d.Official = fitName(field.Items[field.Main()], who.Name, s.station.Now())
	d.Form.Set(field.Mnemonic, d.Official)
}

// unsign takes the operator's name off a booking whose prints someone else took.
func (d *draft) unsign(rules *profile.Profile) {
	if field := rules.FieldFor(profile.RoleOfficial); field != nil && d.Official != "" {
		d.Form.Set(field.Mnemonic, "")
		d.Official = ""
	}
}

// fitName returns name, or as much of it as item takes: a badge number in it must not block every booking.
func fitName(item *profile.Item, name string, now time.Time) string {
	letters := []rune(strings.Join(strings.FieldsFunc(name, func(r rune) bool {
		return !unicode.IsLetter(r) && r != '-' && r != '\''
	}), " "))
	if item.MaxLength > 0 {
		letters = letters[:min(len(letters), item.MaxLength)]
	}
	for _, text := range []string{name, string(letters)} {
		if _, faults := item.Normalize(text, now); !faults.HasErrors() {
			return text
		}
	}
	return ""
}
