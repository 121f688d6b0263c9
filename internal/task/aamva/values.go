package aamva

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"livescan/internal/sys/lazy"
)

// pennsylvania wrote the name in speaking order, with no separator, on its cards of version 1.
const pennsylvania = "636025"

var sexes = map[string]string{"1": "male", "M": "male", "2": "female", "F": "female"}

// colors spells out the codes of AAMVA D20 and the shorter ones that issuers use, so that any profile can
// find its own. GR may be green or gray, and in hair BL and BD have two readings too, so they are left out.
var colors = map[string]string{
	"BAL": "bald", "BLK": "black", "BLN": "blond", "BLU": "blue", "BRO": "brown", "BRN": "brown", "DIC": "multicolored",
	"GRN": "green", "GRY": "gray", "HAZ": "hazel", "MAR": "maroon", "PNK": "pink", "RED": "red",
	"SDY": "sandy", "WHI": "white", "MUL": "multicolored", "HZL": "hazel", "WHT": "white", "AUB": "red",
	"BK": "black", "BR": "brown", "BN": "brown", "GN": "green", "GY": "gray", "HZ": "hazel", "RD": "red", "WH": "white",
	"GREY": "gray", "BLONDE": "blond", "AUBURN": "red",
}

var eyeColors = map[string]string{"BL": "blue"}

// suffixes are those of a generation. A name in a transaction has no digits, and no degree such as PH.D.
var suffixes = map[string]string{
	"JR": "JR", "SR": "SR", "I": "I", "II": "II", "III": "III", "IV": "IV", "V": "V", "VI": "VI", "VII": "VII",
	"VIII": "VIII", "IX": "IX", "1ST": "I", "2ND": "II", "3RD": "III", "4TH": "IV", "5TH": "V", "6TH": "VI",
	"7TH": "VII", "8TH": "VIII", "9TH": "IX",
}

var (
	measure    = lazy.Regexp(`^0*([1-9]\d{0,2}) ?(IN|CM|KG|LB)?S?$`)
	feetInches = lazy.Regexp(`^([3-8])(?:(0\d|1[01])|(?:'-?|-| FT) ?(0?\d|1[01])(?:"| ?IN)?)$`)
	zipCode    = lazy.Regexp(`^\d{5}`)
)

func words(texts ...string) []string {
	return strings.Fields(strings.ReplaceAll(strings.Join(texts, " "), ",", " "))
}

// name returns "FAMILY, GIVEN NAMES", or nothing if the card leaves their order open.
func (e elements) name() (name string, undivided bool) {
	family, given := cmp.Or(e["DCS"], e["DAB"]), words(cmp.Or(e["DAC"], e["DCT"]))
	middle := words(e["DAD"])
	if e["DAC"] != "" || len(given) <= len(middle) || !slices.Equal(given[len(given)-len(middle):], middle) {
		given = append(given, middle...) // unless DCT holds all the given names
	}
	if family == "" || len(given) == 0 && e["DAA"] != "" {
		before, after, found := strings.Cut(strings.NewReplacer("$", ",", "@", ",").Replace(e["DAA"]), ",")
		if family, given, undivided = before, words(after), !found; undivided {
			family, given = lastWordAsFamily(words(before))
		}
		if family == "" || undivided && e[issuerKey] != pennsylvania {
			return "", false
		}
	}
	if suffix := suffixes[strings.Trim(cmp.Or(e["DCU"], e["DAE"]), ".,")]; suffix != "" {
		given = append(given, suffix)
	}
	for i, word := range given {
		if word[0] >= '0' && word[0] <= '9' {
			given[i] = cmp.Or(suffixes[word], word)
		}
	}
	if n := len(given); n > 1 && given[n-1] == given[n-2] && len(given[n-1]) > 1 && suffixes[given[n-1]] != "" {
		given = given[:n-1] // the card has its suffix in two places
	}
	return strings.Join(words(family), " ") + ", " + strings.Join(given, " "), undivided
}

func lastWordAsFamily(names []string) (family string, given []string) {
	last := len(names) - 1
	if last > 0 && suffixes[strings.TrimSuffix(names[last], ".")] != "" {
		last--
	}
	if last < 1 {
		return "", nil
	}
	return names[last], slices.Concat(names[:last], names[last+1:])
}

// date reads MMDDCCYY, as in the United States, or CCYYMMDD, as in Canada. No month is 19 or 20.
func date(text string) string {
	const firstYear = 1900
	for _, layout := range []string{"01022006", "20060102"} {
		day, err := time.Parse(layout, strings.NewReplacer("-", "", "/", "").Replace(text))
		if err == nil && day.Year() >= firstYear {
			return day.Format(time.DateOnly)
		}
	}
	return ""
}

// height tells the units by size where they are not given: version 1 writes 5'10" as 510.
func height(text string) string {
	if match := feetInches().FindStringSubmatch(text); match != nil {
		return match[1] + "'" + match[2] + match[3] + `"`
	}
	const mostInches, mostCentimeters = 99, 250
	switch number, err := strconv.Atoi(text); {
	case err != nil || number <= mostInches:
		return measured(text, "in")
	case number <= mostCentimeters:
		return measured(text, "cm")
	}
	return ""
}

// measured returns a number with its own unit or else the given one, or nothing for a zero or any other text.
func measured(text, unit string) string {
	match := measure().FindStringSubmatch(text)
	if match == nil {
		return ""
	}
	return match[1] + " " + cmp.Or(strings.ToLower(match[2]), unit)
}

func color(code string) string {
	if word := strings.ToLower(code); slices.Contains(slices.Collect(maps.Values(colors)), word) {
		return word
	}
	return colors[code]
}

// address prefers the residence of the older cards to their mailing address. Some give only its street.
func (e elements) address() string {
	street, second, city, state, postcode := e["DAG"], e["DAH"], e["DAI"], e["DAJ"], e["DAK"]
	switch {
	case e["DAL"] != "" && e["DAN"] != "":
		street, second, city, state, postcode = e["DAL"], e["DAM"], e["DAN"], cmp.Or(e["DAO"], state), e["DAP"]
	case e["DAL"] != "" && street == "":
		street, second = e["DAL"], e["DAM"]
	}
	if postcode = cmp.Or(zipCode().FindString(postcode), postcode); postcode == "00000" {
		postcode = ""
	}
	if strings.HasPrefix(strings.Join(words(second), " ")+" ", city+" "+state+" ") {
		second = "" // it repeats the town
	}
	return strings.Trim(strings.Trim(street+" "+second, ", ")+", "+strings.Join(words(city, state, postcode), " "),
		", ")
}
