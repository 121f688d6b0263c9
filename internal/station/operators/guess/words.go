package guess

import (
	"maps"
	"slices"
	"strings"
	"unicode"

	"github.com/trustelem/zxcvbn/frequency"
	"github.com/trustelem/zxcvbn/match"
)

// firstChoices are what people reach for first, at a police station and in French too.
//
//nolint:misspell // some are French
const firstChoices = `password passwd passphrase motdepasse welcome bienvenue letmein changeme secret
	admin administrator login default temporary test guest master iloveyou sunshine princess dragon monkey
	football baseball soccer hockey superman batman trustno spring summer autumn fall winter qwerty azerty abc
	police officer sheriff deputy trooper sergeant detective patrol booking station jail badge livescan fingerprint
	bonjour soleil jetaime policier gendarme sergent empreinte printemps automne hiver`

// rows are typed by sliding a finger along the keys, row after row, on a French keyboard too.
var rows = []string{"qwertyuiopasdfghjklzxcvbnm", "azertyuiopqsdfghjklmwxcvbn", "1qaz2wsx3edc4rfv5tgb"}

// lookalikes are the ways to read signs that stand for letters. Some signs have two readings, and digits may be digits.
var lookalikes = []struct{ signs, letters string }{
	{"4@8({[<3691!|0$5+7%2", "aabcccceggiiiossttxz"},
	{"4@8({[<3691!|0$5+7%2", "aabccccegglilosstlxz"},
	{"@({[<!|$+%", "acccciistx"},
}

// respelled returns text in lower case and with letters for signs. Each byte keeps its place.
func respelled(text, signs, letters string) string {
	out := []byte(text)
	for i, c := range out {
		if at := strings.IndexByte(signs, c); at >= 0 {
			out[i] = letters[at]
		} else if 'A' <= c && c <= 'Z' {
			out[i] += 'a' - 'A'
		}
	}
	return string(out)
}

func reversed(text string) string {
	out := []byte(text)
	slices.Reverse(out)
	return string(out)
}

// words finds the listed words in a password: as they are, backward, and with signs for letters.
func words(password string, own []string) (found []*match.Match) {
	lists := map[string][]string{"own": own, "first": strings.Fields(firstChoices), "rows": partsOfRows()}
	maps.Copy(lists, frequency.FrequencyLists)
	lower := respelled(password, "", "")
	readings := []string{lower}
	for _, l := range lookalikes {
		readings = append(readings, respelled(password, l.signs, l.letters))
	}
	for _, name := range slices.Sorted(maps.Keys(lists)) {
		for _, reading := range slices.Compact(slices.Clone(readings)) {
			eachWord(reading, lists[name], func(from, to, rank int) {
				found = append(found, wordMatch(password, from, to, reading[from:to], name, rank))
			})
		}
		eachWord(reversed(lower), lists[name], func(from, to, rank int) {
			from, to = len(lower)-to, len(lower)-from
			m := wordMatch(password, from, to, lower[from:to], name, rank)
			m.Reversed, found = true, append(found, m)
		})
	}
	return found
}

func partsOfRows() (parts []string) {
	const shortest = 5
	for _, row := range rows {
		for from := range row {
			for to := from + shortest; to <= len(row); to++ {
				parts = append(parts, row[from:to])
			}
		}
	}
	return parts
}

func eachWord(text string, list []string, visit func(from, to, rank int)) {
	for i, word := range list {
		for from := 0; word != ""; from++ {
			at := strings.Index(text[from:], word)
			if at < 0 {
				break
			}
			from += at
			visit(from, from+len(word), i+1)
		}
	}
}

func wordMatch(password string, from, to int, word, list string, rank int) *match.Match {
	m := span("dictionary", password, from, to)
	m.MatchedWord, m.DictionaryName, m.Rank, m.Sub = word, list, rank, map[string]string{}
	for i, typed := range []byte(respelled(m.Token, "", "")) {
		if typed != word[i] {
			m.L33t, m.Sub[string(typed)] = true, word[i:i+1]
		}
	}
	return m
}

// isPaddedFirstChoice knows a first choice however many digits and signs stand around it.
func isPaddedFirstChoice(password string) bool {
	stem := strings.TrimFunc(password, func(r rune) bool { return !unicode.IsLetter(r) })
	stem = strings.ReplaceAll(respelled(stem, lookalikes[0].signs, lookalikes[0].letters), " ", "")
	return stem != "" && slices.ContainsFunc(strings.Fields(firstChoices), func(word string) bool {
		return strings.ReplaceAll(stem, word, "") == ""
	})
}
