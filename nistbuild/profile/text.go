package profile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// plainSpellings holds the letters and signs that do not decompose into ASCII. The
// letters follow the passport spellings of ICAO Doc 9303, part 3.
var plainSpellings = map[rune]string{
	'ß': "ss", 'ẞ': "SS", 'æ': "ae", 'Æ': "AE", 'œ': "oe", 'Œ': "OE", 'ø': "o", 'Ø': "O", 'đ': "d", 'Đ': "D",
	'ð': "d", 'Ð': "D", 'þ': "th", 'Þ': "TH", 'ł': "l", 'Ł': "L", 'ħ': "h", 'Ħ': "H", 'ı': "i", 'ŋ': "n", 'Ŋ': "N",
	'ŧ': "t", 'Ŧ': "T", 'ŀ': "l", 'Ŀ': "L",
	'‘': "'", '’': "'", '‚': "'", '′': "'", '´': "'", 'ʼ': "'", 'ʻ': "'", '“': `"`, '”': `"`, '„': `"`,
	'″': `"`, '«': `"`, '»': `"`,
	'‐': "-", '‑': "-", '‒': "-", '–': "-", '—': "-", '−': "-", '§': "SEC.", '€': "EUR", '£': "GBP", '°': "o", '×': "x",
	'¼': " 1/4", '½': " 1/2", '¾': " 3/4",
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// transliterate spells Latin letters and common signs in ASCII and leaves the rest.
func transliterate(text string) string {
	if isASCII(text) {
		return text
	}
	var plain strings.Builder
	afterASCII := false
	for _, r := range norm.NFD.String(text) {
		if unicode.Is(unicode.Mn, r) && afterASCII {
			continue
		}
		spelling, ok := plainSpellings[r]
		if !ok {
			if spelling = norm.NFKD.String(string(r)); !isASCII(spelling) {
				spelling = string(r)
			}
		}
		afterASCII = isASCII(spelling)
		plain.WriteString(spelling)
	}
	return norm.NFC.String(plain.String())
}

// tidy trims text, turns each run of blanks into one and drops the invisible characters
// that come along with copied text.
func tidy(text string, multiline bool) string {
	text = strings.Map(func(r rune) rune {
		switch r {
		case '\u200B', '\u200E', '\u200F', '\u2060', '\uFEFF', '\u00AD', '\u202A', '\u202C':
			return -1
		}
		return r
	}, text)
	if !multiline {
		return strings.Join(strings.Fields(text), " ")
	}
	var lines []string
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\r' || r == '\n' }) {
		if line = tidy(line, false); line != "" {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "\n")
}

// tidy leaves the inside of laid-out text, such as a rap sheet, as it is.
func (it *Item) tidy(text string) string {
	if it.Multiline && it.spec.KeepCase {
		return strings.TrimSpace(text)
	}
	return tidy(text, it.Multiline)
}

// replaceEach replaces every one of the characters with the same text.
func replaceEach(text, characters, with string) string {
	for _, r := range characters {
		text = strings.ReplaceAll(text, string(r), with)
	}
	return text
}

// scriptOf names the alphabet of a letter, such as "Cyrillic".
func scriptOf(letter rune) string {
	for name, table := range unicode.Scripts {
		if unicode.Is(table, letter) {
			if name == "Han" {
				return "Chinese (Han)"
			}
			return strings.ReplaceAll(name, "_", " ")
		}
	}
	return ""
}

func isSeparator(r rune) bool { return r >= 0x1c && r <= 0x1f }

// excerpt makes a value safe and short enough to quote in a message.
func excerpt(value string) string {
	const longest = 48
	var kept []rune
	for _, r := range value {
		if len(kept) == longest {
			return string(kept) + "..."
		}
		if !unicode.IsPrint(r) {
			r = '?'
		}
		kept = append(kept, r)
	}
	return string(kept)
}
