// Package guess refuses passwords that are common or easy to guess.
//
// The word lists, the keyboards and the estimate of guesses are zxcvbn's. Its package "matching" is not imported,
// because that indexes 94,000 words whenever the program starts. The patterns are found here instead, by reading
// through the lists when a password is checked.
package guess

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/trustelem/zxcvbn/match"
	"github.com/trustelem/zxcvbn/scoring"
	"golang.org/x/text/unicode/norm"
)

// leastGuesses is where zxcvbn's score 3 of 4 begins. Eight characters with no pattern just reach it.
const leastGuesses = 1e8

// The reasons never quote the password.
var (
	errCommon = errors.New("That password is too easy to guess: it is made from a very common password. " +
		"Use a few unrelated words.")
	errWord = errors.New("That password is too easy to guess: most of it is a common word or name. " +
		"Use a few unrelated words.")
	errKeys = errors.New("That password is too easy to guess: most of it is a run of keys, letters or digits. " +
		"Use a few unrelated words.")
	errRepeat = errors.New("That password is too easy to guess: it repeats itself. Use a few unrelated words.")
	errDate   = errors.New("That password is too easy to guess: most of it is a date or a year. " +
		"Use a few unrelated words.")
)

// Check says why a password is too easy to guess, if it is. own holds its owner's ID and names, in lower case.
func Check(password string, own []string) error {
	password = withoutAccents(password)
	if estimate := estimate(password, own); estimate.Guesses < leastGuesses {
		return reason(estimate.Sequence)
	}
	if distinct := slices.Compact(slices.Sorted(slices.Values([]rune(strings.ToLower(password))))); len(distinct) < 5 {
		return errRepeat
	}
	if isPaddedFirstChoice(password) {
		return errCommon
	}
	return nil
}

func withoutAccents(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Mn, r) {
			return -1
		}
		return r
	}, norm.NFKD.String(text))
}

func estimate(password string, own []string) scoring.Result {
	return scoring.MostGuessableMatchSequence(password, slices.Concat(
		words(password, own), keyRuns(password), sequences(password), repeats(password, own), dates(password),
	), false)
}

// reason blames the longest pattern.
func reason(parts []*match.Match) error {
	parts = slices.DeleteFunc(parts, func(m *match.Match) bool { return m.Pattern == "bruteforce" })
	if len(parts) == 0 {
		return errCommon
	}
	longest := slices.MaxFunc(parts, func(a, b *match.Match) int { return cmp.Compare(len(a.Token), len(b.Token)) })
	switch longest.Pattern {
	case "spatial", "sequence":
		return errKeys
	case "repeat":
		return errRepeat
	case "date", "regex":
		return errDate
	}
	switch longest.DictionaryName {
	case "passwords", "first":
		return errCommon
	case "rows":
		return errKeys
	}
	return errWord
}

// span returns a match of password[from:to].
func span(pattern, password string, from, to int) *match.Match {
	return &match.Match{Pattern: pattern, I: from, J: to - 1, Token: password[from:to]}
}
