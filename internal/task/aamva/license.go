// Package aamva reads the barcode of a North American driver's license or
// identity card (AAMVA, versions 1 to 10) as a keyboard scanner types it.
package aamva

import (
	"cmp"
	"errors"
	"regexp"
	"strings"
	"time"

	"livescan/nistbuild/profile"
)

// MaxBytes is well above what a PDF417 symbol holds.
const MaxBytes = 8 << 10

var (
	errNotALicense = errors.New("That is not a driver's license barcode. Scan the large barcode on the back.")
	errRunTogether = errors.New("The barcode scanner left out the line breaks, so the fields cannot be told apart. " +
		"Set it to send control characters.")

	// The header names the issuer and lists subfiles by type, offset and length. The first subfile follows at once.
	header  = regexp.MustCompile(`(?:ANSI ?|AAMVA)\d{8,12}(?:[A-Z]{2}\d{8})+(?:DL|ID|EN)?`)
	element = regexp.MustCompile(`^(?:DL|ID|EN)?(D[A-D][A-Z])(.*)$`)
	measure = regexp.MustCompile(`^0*(\d+) ?(IN|CM)$`)
)

// colors spells out the codes of AAMVA D20, so that any profile can find its own.
var colors = map[string]string{
	"BAL": "bald", "BLK": "black", "BLN": "blond", "BLU": "blue", "BRO": "brown", "BRN": "brown", "DIC": "multicolored",
	"GRN": "green", "GRY": "gray", "HAZ": "hazel", "MAR": "maroon", "PNK": "pink", "RED": "red",
	"SDY": "sandy", "WHI": "white",
}

// License is what a barcode says of its holder.
type License struct {
	// Texts are as a person might type them.
	Texts map[profile.Role]string
	// NameShortened says that the issuer cut the name to fit.
	NameShortened bool
}

// elements holds a barcode's values by their three-letter IDs.
type elements map[string]string

// Parse reads a barcode. Offsets are not used: scanners drop and add control characters.
func Parse(typed string) (License, error) {
	typed = strings.ToUpper(typed)
	at := header.FindStringIndex(typed)
	if at == nil || len(typed) > MaxBytes {
		return License{}, errNotALicense
	}
	e := elements{}
	lines := strings.FieldsFunc(typed[at[1]:], func(r rune) bool { return r < ' ' })
	for _, line := range lines {
		if match := element.FindStringSubmatch(strings.TrimSpace(line)); match != nil && e[match[1]] == "" {
			if value := strings.TrimSpace(match[2]); value != "NONE" && value != "UNAVL" && value != "UNAVAIL" {
				e[match[1]] = value
			}
		}
	}
	switch {
	case len(lines) < 3 && len(typed) > at[1]+40:
		return License{}, errRunTogether
	case e.name() == "":
		return License{}, errors.New("The barcode came through without a name. Scan it again.")
	}
	return License{
		Texts: map[profile.Role]string{
			profile.RoleName: e.name(), profile.RoleBirthDate: date(e["DBB"]), profile.RoleAddress: e.address(),
			profile.RoleSex:    map[string]string{"1": "male", "M": "male", "2": "female", "F": "female"}[e["DBC"]],
			profile.RoleHeight: e.height(), profile.RoleWeight: cmp.Or(with(e["DAW"], " lb"), with(e["DAX"], " kg")),
			profile.RoleEyes: color(e["DAY"]), profile.RoleHair: color(e["DAZ"]),
		},
		NameShortened: e["DDE"] == "T" || e["DDF"] == "T" || e["DDG"] == "T",
	}, nil
}

func (e elements) name() string {
	family := cmp.Or(e["DCS"], e["DAB"])
	given := []string{cmp.Or(e["DAC"], e["DCT"]), e["DAD"], cmp.Or(e["DCU"], e["DAE"])}
	if e["DAC"] == "" && strings.Contains(e["DCT"], e["DAD"]) {
		given[1] = "" // DCT holds all the given names
	}
	if family == "" {
		// Version 1 has one element. Without a comma its order differs by state, so it stays for the
		// officer to put right.
		before, after, found := strings.Cut(strings.ReplaceAll(e["DAA"], "$", ","), ",")
		if !found {
			return before
		}
		family, given = before, []string{after}
	}
	return family + ", " + strings.Join(strings.Fields(strings.ReplaceAll(strings.Join(given, " "), ",", " ")), " ")
}

// date reads MMDDCCYY, as in the United States, or CCYYMMDD, as in Canada. No month is 19 or 20.
func date(text string) string {
	for _, layout := range []string{"01022006", "20060102"} {
		if day, err := time.Parse(layout, strings.NewReplacer("-", "", "/", "").Replace(text)); err == nil {
			return day.Format(time.DateOnly)
		}
	}
	return ""
}

func (e elements) height() string {
	text := e["DAU"]
	if match := measure.FindStringSubmatch(text); match != nil {
		return match[1] + " " + strings.ToLower(match[2])
	}
	if len(text) == 3 && text[0] == '0' {
		return with(text, " in")
	}
	return cmp.Or(text, with(e["DAV"], " cm")) // version 1 writes 5'10" as 510
}

// with returns a number and its unit, or nothing for a number that is absent or zero.
func with(number, unit string) string {
	if number = strings.TrimLeft(number, "0"); number == "" {
		return ""
	}
	return number + unit
}

func color(code string) string {
	if code == "UNK" {
		return ""
	}
	return cmp.Or(colors[code], code)
}

func (e elements) address() string {
	postcode := e["DAK"]
	if len(postcode) >= 9 && strings.Trim(postcode, "0123456789-") == "" {
		postcode = postcode[:5]
	}
	street := strings.TrimSpace(e["DAG"] + " " + e["DAH"])
	town := strings.Join(strings.Fields(e["DAI"]+" "+e["DAJ"]+" "+postcode), " ")
	return strings.Trim(street+", "+town, ", ")
}
