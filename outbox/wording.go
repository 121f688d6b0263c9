package outbox

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"strings"

	"livescan/internal/sys/lazy"
	"livescan/nistbuild/an2k"
)

// Wording is a text that one agency puts in one field of a "not identified".
// Until it is marked as routine, every response that holds it is doubtful.
type Wording struct {
	// Agency is the responses' ORI, and Field a tag such as "2.075".
	Agency string `json:"agency"`
	Field  string `json:"field"`
	// Text has capitals and digits only, with <NAME>, <TCN>, <DATE>, <TIME> or <NUMBER> for what varies.
	Text string `json:"text"`
}

// ID names the wording in a few characters.
func (w Wording) ID() string { return hex.EncodeToString(w.key()[:4]) }

func (w Wording) key() []byte {
	sum := sha256.Sum256([]byte(w.Agency + "\x00" + w.Field + "\x00" + w.Text))
	return sum[:]
}

const (
	// anyNumber stands for a state's or the FBI's number, which some agencies give to every new subject.
	anyNumber = "<NUMBER>"
	// maxWording is the most characters that can be marked as routine. More is a rap sheet.
	maxWording = 2000
)

var (
	datePattern = lazy.Regexp(
		`\b((19|20)\d\d[-/.]?[01]\d[-/.]?[0-3]\d|[0-3]?\d[-/.][0-3]?\d[-/.](19|20)?\d\d)\b`)
	timePattern = lazy.Regexp(`\b[0-2]?\d:[0-5]\d(:[0-5]\d)?\b`)
	// noRecord is the whole of a text that says no more than the finding does.
	noRecord = lazy.Regexp(`^(((A )?SEARCH OF THE FINGERPRINTS (ON|OF) THE ABOVE INDIVIDUAL HAS REVEALED )?` +
		`(NO (PRIOR )?(CRIMINAL |ARREST )?(RECORD|HISTORY|MATCH)|NO PRIOR ARREST DATA|NON ?IDENT|NOT IDENTIFIED)` +
		`( WAS)?( FOUND| ON FILE)?( FOR <NAME>)?( |$))+$`)
)

// wordings returns what a "not identified" says besides, in the form that is the same for every subject.
func (r reading) wordings(e Entry) (all []Wording) {
	for _, x := range r.extras {
		w := Wording{Agency: r.From, Field: an2k.Tag(2, x.field), Text: anyNumber}
		if !x.number {
			w.Text = r.generalize(x.text, e)
		}
		if !noRecord().MatchString(w.Text) && !slices.Contains(all, w) {
			all = append(all, w)
		}
	}
	return all
}

// generalize masks only what is known to vary. Any other digit may count the records found.
func (r reading) generalize(text string, e Entry) string {
	if len(text) > 4*maxWording {
		return text
	}
	// Stand-ins are of small letters, which no folded text holds.
	standIn := func(word string) string { return " " + word + " " }
	text = fold(text)
	for _, own := range []string{r.TCR, r.TCN, e.OBTN} {
		if len(own) >= minOwnNumber {
			text = strings.ReplaceAll(text, fold(own), standIn("tcn"))
		}
	}
	text = timePattern().ReplaceAllString(datePattern().ReplaceAllString(text, standIn("date")), standIn("time"))
	plain := " " + strings.Join(strings.FieldsFunc(text, separates), " ") + " "
	// A single word may be a word of the message too.
	if name := words(cmp.Or(e.Name, r.Name)); len(name) > 1 {
		plain = strings.ReplaceAll(plain, " "+strings.Join(name, " ")+" ", standIn("name"))
	}
	return cmp.Or(strings.TrimSpace(standIns.Replace(plain)), oneLine(text, maxText))
}

// minOwnNumber keeps a very short TCN from being found inside words.
const minOwnNumber = 6

var standIns = strings.NewReplacer("tcn", "<TCN>", "date", "<DATE>", "time", "<TIME>", "name", "<NAME>")

func (t *txn) wordingKey(w Wording) []byte { return t.sealer.Index(w.key()) }

func (t *txn) isRoutine(w Wording) bool {
	if t.bucket(wordingsBucket) == nil {
		return false
	}
	found, err := t.get(wordingsBucket, t.wordingKey(w), new(Wording))
	return found && err == nil
}

// UnknownWordings returns the wordings that cast doubt on an entry and could be marked as routine.
func (s *Store) UnknownWordings(tcn string) (all []Wording, err error) {
	err = s.view(func(t *txn) error {
		key, entry, err := t.entry(tcn)
		for _, response := range entry.Responses {
			if response.Result != ResultDoubtful || response.doubts(DoubtUnverified) {
				continue
			}
			r, _ := t.readAgain(response)
			for _, w := range t.unknownWordings(key, entry, r) {
				if len(w.Text) <= maxWording && !slices.Contains(all, w) {
					all = append(all, w)
				}
			}
		}
		return err
	})
	return all, err
}

// RoutineWordings returns the wordings that are marked as routine.
func (s *Store) RoutineWordings() (all []Wording, err error) {
	err = s.view(func(t *txn) error {
		all = t.routineWordings()
		return nil
	})
	return all, err
}

func (t *txn) routineWordings() (all []Wording) {
	for _, key := range t.keys(wordingsBucket) {
		var w Wording
		if _, err := t.get(wordingsBucket, key, &w); err == nil {
			all = append(all, w)
		}
	}
	slices.SortFunc(all, func(a, b Wording) int {
		return cmp.Compare(a.Agency+a.Field+a.Text, b.Agency+b.Field+b.Text)
	})
	return all
}

// SetRoutine marks a wording as saying nothing against a subject, or takes that back.
// Every stored answer is then weighed again. It returns how many entries have changed their state.
func (s *Store) SetRoutine(w Wording, routine bool) (changed int, err error) {
	if routine {
		err = s.update(func(t *txn) error { return t.put(wordingsBucket, t.wordingKey(w), w) })
	} else {
		err = s.update(func(t *txn) error {
			return errors.Join(t.bucket(wordingsBucket).Delete(t.wordingKey(w)), t.setFlag(reweighFlag, true))
		})
	}
	if err != nil {
		return 0, err
	}
	return s.weighAll()
}

// weighAll applies the list of routine wordings to every entry. If it is cut off after a wording was
// taken back, reweighFlag has the next Open finish it.
func (s *Store) weighAll() (changed int, err error) {
	err = s.scan(scan{
		write: true, choose: func(status) bool { return true },
		visit: func(t *txn, key entryKey) error {
			before, _, err := t.loadEntry(key)
			if err != nil || !before.Has(ResultDoubtful) && !before.Has(ResultNotIdentified) {
				return errNoChange
			}
			after, err := t.change(key, before, reread, func(e *Entry) { t.weighAgain(key, e) })
			if after.State != before.State {
				changed++
			}
			return err
		},
	})
	if err != nil {
		return changed, err
	}
	return changed, s.lowerFlag(reweighFlag)
}
