package guess

import (
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/trustelem/zxcvbn"
	"github.com/trustelem/zxcvbn/frequency"
	"github.com/trustelem/zxcvbn/match"
)

func TestEachRefusalSaysWhy(t *testing.T) {
	for password, want := range map[string]error{
		"12345678a": errCommon, "michael1": errCommon, "qwertyuiop12": errCommon, "P@ssw0rd123!": errCommon,
		"Police2026!": errCommon, "Sh3riff#90210417": errCommon, "pässwörd1": errCommon, "1drowssap": errCommon,
		"Jennifer1987": errWord, "kowalczyk77": errWord, "H0sp1tal!": errWord,
		"ghjkl;'/.,m": errKeys, "qsdfghjklm12": errKeys, "lmnopqrs7": errKeys,
		"x7kx7kx7k": errRepeat, "ж1ж1ж1ж1ж1": errRepeat, strings.Repeat("a", 256): errRepeat,
		"14/07/1989": errDate, "19840229!": errDate,
		"blue heron 7": nil, "Tr4ck-9-north": nil, "k7#Qv2!x": nil, "café on elm 42": nil, "синяя цапля 7": nil,
	} {
		if got := Check(password, []string{"kowalczyk"}); !errors.Is(got, want) {
			t.Errorf("%q: got %v, want %v", password, got, want)
		}
	}
}

// The patterns are found by our own code, so the whole library is the yardstick.
func TestWhatTheWholeLibraryFindsWeakIsRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	weak := 0
	for range 100 {
		word := pick(frequency.FrequencyLists[pick("passwords", "surnames", "female_names", "english_wikipedia")]...)
		word = pick(word, strings.ToUpper(word[:1])+word[1:], reversed(word), word+word,
			strings.NewReplacer("a", "@", "o", "0", "e", "3").Replace(word))
		password := pick("", "", "1", "#") + word + pick("", "1", "!", "123", "1987", "0412", "asdf", "777", "3/4/99")
		// A margin keeps out those that the two estimates put on either side of the line.
		if theirs := zxcvbn.PasswordStrength(password, nil); theirs.Guesses < leastGuesses/3 {
			if weak++; Check(password, nil) == nil {
				t.Errorf("%q passes, though it is %s", password, match.ToString(theirs.Sequence))
			}
		}
	}
	if weak < 30 {
		t.Errorf("only %d samples were weak", weak)
	}
}

func FuzzCheck(f *testing.F) {
	f.Add("Jennifer1987 é 1/2/03 abcabc")
	f.Fuzz(func(t *testing.T, password string) {
		if len(password) > 64 {
			return
		}
		if Check(strings.Repeat(strings.ToValidUTF8(password, "?"), 2), nil) == nil && len(password) < 3 {
			t.Errorf("%q passes when it is typed twice", password)
		}
	})
}
