package profile

import (
	"slices"
	"strings"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

const (
	// placesFile holds NCIC's places, whose codes people know from elsewhere with other meanings.
	placesFile    = "pob.tsv"
	unlistedPlace = "YY"
)

func builtInRows(file string, groups ...string) [][]string {
	text, _ := builtIn.ReadFile("data/" + file) // the tests read each of them
	return parseTable(string(text), groups)
}

// indexElsewhere finds, for each postal, everyday and ISO abbreviation, the places that it
// stands for, where those have other codes. A state's own postal code is never read as a country's.
func (t *codeTable) indexElsewhere() map[string][]Code {
	elsewhere := map[string][]Code{}
	countries := builtInRows("countries.tsv")
	for _, state := range builtInRows(placesFile, "us-state") {
		countries = slices.DeleteFunc(countries, func(row []string) bool { return row[0] == state[0] && t.has(row[0]) })
	}
	for _, row := range slices.Concat(builtInRows("abbreviations.tsv"), countries) {
		switch code := t.placeNamed(row[1:]); {
		case code == "" && t.has(unlistedPlace):
			elsewhere[row[0]] = append(elsewhere[row[0]], Code{unlistedPlace, strings.ToUpper(row[1])})
		case code != "" && code != row[0]:
			elsewhere[row[0]] = append(elsewhere[row[0]], t.described(code)...)
		}
	}
	return elsewhere
}

// placeNamed returns the code of the one place that goes by any of the names, or "".
func (t *codeTable) placeNamed(names []string) string {
	short, _, _ := strings.Cut(names[0], ",")
	for _, name := range append(slices.Clip(names), short) {
		if held := t.names()[nameKey(name)]; held.rank > byCode && !held.ambiguous {
			return held.codes[len(held.codes)-1] // of Georgia's two, the country
		}
	}
	return ""
}

// Readings returns the codes that typed text may equally stand for, so that a person must choose: a
// code that means another place outside NCIC, or a word that several codes share. Otherwise it is nil.
func (it *Item) Readings(typed string) []Code {
	if it.codes == nil {
		return nil
	}
	key := nameKey(typed)
	codes := it.codes.elsewhere(key)
	if it.codes.has(key) {
		codes = slices.Concat(codes, it.codes.described(key))
	} else if name := it.codes.names()[key]; name.ambiguous {
		codes = it.codes.described(name.codes...)
	}
	if len(codes) < 2 {
		return nil
	}
	return codes
}

// Spell returns a text that Normalize reads as a canonical value without a doubt: the value itself, or
// the name of a place whose code means another place elsewhere.
func (it *Item) Spell(value string) string {
	if it.codes == nil || !it.codes.has(value) || it.codes.elsewhere(value) == nil {
		return value
	}
	row := it.codes.rows()[slices.IndexFunc(it.codes.rows(), func(row []string) bool { return row[0] == value })]
	for _, name := range row[1:] {
		if held := it.codes.names()[nameKey(name)]; slices.Equal(held.codes, []string{value}) {
			return name
		}
	}
	return value
}

// checkElsewhere points out that a code such as UK is not the place that most people would think.
func (it *Item) checkElsewhere(typed, code string) finding.List {
	if nameKey(typed) != code {
		return nil
	}
	var others []string
	for _, other := range it.codes.elsewhere(code) {
		others = append(others, other.described())
	}
	if others == nil {
		return nil
	}
	return it.warnf(codeRewritten,
		`%s "%s" is the NCIC code for %s. Elsewhere it stands for %s. Type the place's name to be sure.`,
		it.Label, code, it.codes.meanings()[code], message.Join(others, ", "))
}

func (it *Item) listsPlaces() bool {
	return it.codes.abbreviations != nil && it.codes.has(unlistedPlace)
}
