// Package aamva reads a North American driver's license or identity card as a keyboard
// scanner types it: the AAMVA barcode of versions 1 to 10, or the magnetic stripe's layout.
package aamva

import (
	"cmp"
	"errors"
	"strings"
	"unicode"

	"livescan/nistbuild/profile"
)

// MaxBytes is well above what a PDF417 symbol holds.
const MaxBytes = 8 << 10

var (
	errNotALicense = errors.New("That is not a driver's license barcode. Scan the large barcode on the back.")
	errRunTogether = errors.New("The barcode scanner left out the line breaks, so the fields cannot be told apart. " +
		"Set it to send control characters.")
	errNoName  = errors.New("The barcode came through without a name. Scan it again.")
	errSeveral = errors.New("More than one license was scanned. Scan only this person's.")
)

// License is what a card says of its holder.
type License struct {
	// Texts are as a person might type them.
	Texts map[profile.Role]string
	// Unusable holds the values that have no certain meaning, as the card has them.
	Unusable map[profile.Role]string
	// NameShortened says that the issuer cut the name to fit, or may have.
	NameShortened bool
	// NameUndivided says that the card does not mark where the last name begins, so its last word was taken.
	NameUndivided bool
}

// Parse reads what a scanner typed.
func Parse(typed string) (License, error) {
	if len(typed) > MaxBytes {
		return License{}, errNotALicense
	}
	typed = strings.ToUpper(strings.Map(withoutStrays, typed))
	read := readStripe
	if header().MatchString(typed) {
		read = readBarcodes
	}
	e, err := read(typed)
	if err != nil {
		return License{}, err
	}
	l := e.license()
	if l.Texts[profile.RoleName]+l.Unusable[profile.RoleName] == "" {
		return License{}, errNoName
	}
	return l, nil
}

// withoutStrays drops what scanners and editors add around the real separators.
func withoutStrays(r rune) rune {
	if r > ' ' && unicode.IsControl(r) || unicode.Is(unicode.Cf, r) || r == 0 {
		return -1
	}
	return r
}

func (e elements) license() License {
	l := License{
		Texts: map[profile.Role]string{}, Unusable: map[profile.Role]string{},
		NameShortened: e["DDE"] == "T" || e["DDF"] == "T" || e["DDG"] == "T",
	}
	take := func(role profile.Role, stated, text string) {
		if text != "" {
			l.Texts[role] = text
		} else if strings.Trim(stated, "0 ") != "" {
			l.Unusable[role] = stated
		}
	}
	name, undivided := e.name()
	l.NameUndivided = undivided
	take(profile.RoleName, e["DAA"], name)
	take(profile.RoleBirthDate, e["DBB"], date(e["DBB"]))
	take(profile.RoleAddress, "", e.address())
	take(profile.RoleSex, e["DBC"], sexes[e["DBC"]])
	take(profile.RoleHeight, cmp.Or(e["DAU"], e["DAV"]), cmp.Or(height(e["DAU"]), measured(e["DAV"], "cm")))
	take(profile.RoleWeight, cmp.Or(e["DAW"], e["DAX"]), cmp.Or(measured(e["DAW"], "lb"), measured(e["DAX"], "kg")))
	take(profile.RoleEyes, e["DAY"], cmp.Or(eyeColors[e["DAY"]], color(e["DAY"])))
	take(profile.RoleHair, e["DAZ"], color(e["DAZ"]))
	return l
}
