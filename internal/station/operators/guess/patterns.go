package guess

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/trustelem/zxcvbn/adjacency"
	"github.com/trustelem/zxcvbn/match"
)

// shortestRun is the fewest characters that make a run of keys or a sequence.
const shortestRun = 3

// keyRuns finds the stretches in which each key touches the one before it.
func keyRuns(password string) (found []*match.Match) {
	for _, name := range slices.Sorted(maps.Keys(adjacency.Graphs)) {
		for from, to := 0, 1; from < len(password); from, to = to, to+1 {
			turns, shifted := 0, 0
			for heading := -1; to < len(password); to++ {
				neighbors := adjacency.Graphs[name].Graph[password[to-1:to]]
				next := slices.IndexFunc(neighbors, func(key string) bool {
					return strings.Contains(key, password[to:to+1])
				})
				if next < 0 {
					break
				}
				if next != heading {
					heading, turns = next, turns+1
				}
				shifted += strings.IndexByte(neighbors[next], password[to]) // a key is its plain and its shifted sign
			}
			if to-from >= shortestRun {
				m := span("spatial", password, from, to)
				m.Graph, m.Turns, m.ShiftedCount, found = name, turns, shifted, append(found, m)
			}
		}
	}
	return found
}

// sequences finds characters that rise or fall by even steps, as in "abcd" and "8642".
func sequences(password string) (found []*match.Match) {
	const widestStep = 5
	stepTo := func(i int) int { return int(password[i]) - int(password[i-1]) }
	for from, to := 0, 2; to <= len(password); from, to = to-1, to+1 {
		step := stepTo(from + 1)
		for to < len(password) && stepTo(to) == step {
			to++
		}
		if to-from >= shortestRun && step != 0 && max(step, -step) <= widestStep && password[from] < utf8.RuneSelf {
			m := span("sequence", password, from, to)
			m.Ascending, found = step > 0, append(found, m)
		}
	}
	return found
}

// repeats finds, from the left, the longest stretches that are one part typed several times.
func repeats(password string, own []string) (found []*match.Match) {
	for from := 0; from < len(password); from++ {
		part, times := longestRepeat(password[from:])
		if times < 2 || !utf8.ValidString(part) {
			continue
		}
		m := span("repeat", password, from, from+times*len(part))
		m.BaseToken, m.BaseGuesses, m.RepeatCount = part, estimate(part, own).Guesses, times
		found, from = append(found, m), m.J
	}
	return found
}

func longestRepeat(text string) (part string, times int) {
	for length := 1; 2*length <= len(text); length++ {
		count := 1
		for strings.HasPrefix(text[count*length:], text[:length]) {
			count++
		}
		if count > 1 && count*length > times*len(part) {
			part, times = text[:length], count
		}
	}
	return part, times
}

// dateLayouts are tried with a hyphen in place of any separator.
var dateLayouts = []string{"1-2-2006", "2-1-2006", "2006-1-2", "1-2-06", "2-1-06", "06-1-2"}

func plausible(year int) bool { return 1900 <= year && year <= 2060 }

// dates finds years, and days written in any usual order.
func dates(password string) (found []*match.Match) {
	const shortest, longest = len("2006"), len("2006-01-02")
	text := respelled(password, `/._ \`, "-----")
	for from := range len(text) {
		for to := from + shortest; to <= min(from+longest, len(text)); to++ {
			part := text[from:to]
			if strings.Trim(part, "0123456789-") != "" {
				break
			}
			if year, err := strconv.Atoi(part); err == nil && len(part) == shortest && plausible(year) {
				m := span("regex", password, from, to)
				m.RegexName, found = "recent_year", append(found, m)
			}
			if years := yearsOf(part); len(years) > 0 {
				m := span("date", password, from, to)
				if m.Year = slices.Max(years); strings.Contains(part, "-") {
					m.Separator = "-"
				}
				found = append(found, m)
			}
		}
	}
	return found
}

// yearsOf returns the year of each way to read text as a day.
func yearsOf(text string) (years []int) {
	readings := []string{text}
	for second := 1; second < len(text) && !strings.Contains(text, "-"); second++ {
		for third := second + 1; third < len(text); third++ {
			readings = append(readings, text[:second]+"-"+text[second:third]+"-"+text[third:])
		}
	}
	for _, reading := range readings {
		for _, layout := range dateLayouts {
			if day, err := time.Parse(layout, reading); err == nil && plausible(day.Year()) {
				years = append(years, day.Year())
			}
		}
	}
	return years
}
