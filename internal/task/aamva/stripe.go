package aamva

import (
	"slices"
	"strings"

	"livescan/internal/sys/lazy"
)

// This file reads the three tracks of AAMVA's magnetic stripe, which British Columbia also puts in its barcode.

var (
	// The window takes the first character as its cue, so the start sentinel may be gone.
	track1 = lazy.Regexp(`(?:^\s*|%)([A-Z]{2})([^?\x00-\x1f]*\$[^?\x00-\x1f]*)\?`)
	// The issuer and the license number, then the year and month of expiry and the date of birth.
	track2 = lazy.Regexp(`^\s*;(\d{6})\d*=\d{4}(\d{8})[^?]*\?`)
	// Two version marks, the postal code, 16 places for class, restrictions and endorsements, then the holder.
	track3 = lazy.Regexp(`^\s*_?[%#+;][ -~]{2}([ -~]{11})[ -~]{16}([ -~]*?)\?`)
)

// provinces measure in centimeters and kilograms.
var provinces = []string{"AB", "BC", "MB", "NB", "NF", "NL", "NS", "NT", "NU", "ON", "PE", "QC", "SK", "YT"}

func readStripe(typed string) (elements, error) {
	const cityWidth, nameWidth = 13, 35
	at := track1().FindStringSubmatchIndex(typed)
	if at == nil {
		return nil, errNotALicense
	}
	state, others := typed[at[2]:at[3]], typed[at[1]:]
	city, rest := cutField(typed[at[4]:at[5]], cityWidth)
	name, rest := cutField(rest, nameWidth)
	if !strings.Contains(name, "$") {
		return nil, errNotALicense
	}
	if next := track1().FindString(others); next != "" &&
		strings.TrimSpace(next) != strings.TrimSpace(typed[at[0]:at[1]]) {
		return nil, errSeveral
	}
	e := elements{}
	e.set("DAA", name)
	if len([]rune(name)) == nameWidth && !strings.HasSuffix(name, " ") {
		e.set("DDE", "T")
	}
	if match := track2().FindStringSubmatch(others); match != nil {
		e.set("DBB", match[2])
	}
	if _, third, found := strings.Cut(others, "?"); found {
		e.readTrack3(third, slices.Contains(provinces, state))
	}
	street, second, _ := strings.Cut(strings.TrimRight(rest, "^$ "), "$")
	e.set("DAG", street)
	if city = strings.TrimSpace(city); city != "" && strings.HasPrefix(second, city) &&
		slices.Contains(strings.Fields(second), state) {
		delete(e, "DAK")
		e.set("DAI", second) // the town in full, with its province and postal code
		return e, nil
	}
	e.set("DAH", strings.ReplaceAll(second, "$", " "))
	e.set("DAI", city)
	e.set("DAJ", state)
	return e, nil
}

// cutField ends a field at a caret, or at its full width, where it needs none.
func cutField(text string, width int) (field, rest string) {
	runes := []rune(text)
	if end := slices.Index(runes, '^'); end >= 0 && end <= width {
		return string(runes[:end]), string(runes[end+1:])
	}
	end := min(width, len(runes))
	return string(runes[:end]), string(runes[end:])
}

func (e elements) readTrack3(text string, metric bool) {
	match := track3().FindStringSubmatch(text)
	if match == nil {
		return
	}
	e.set("DAK", match[1])
	ids := []string{"DAU", "DAW", "DAZ", "DAY"}
	if metric {
		ids[0], ids[1] = "DAV", "DAX"
	}
	const width = 3
	holder := match[2] + strings.Repeat(" ", 1+width*len(ids))
	e.set("DBC", holder[:1])
	if !strings.ContainsAny(holder[:1], "129MFX") {
		return // The issuer has a layout of its own, so the places of the rest are not known.
	}
	for i, id := range ids {
		e.set(id, holder[1+width*i:][:width])
	}
}
