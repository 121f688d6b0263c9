package outbox

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Counts sums up a store.
type Counts struct {
	ByState map[State]int `json:"by_state"`
	Total   int           `json:"total"`
	Drafts  int           `json:"drafts"`
	Overdue int           `json:"overdue"`
	// Unmatched counts the responses that belong to no entry and that nobody has handled.
	Unmatched int `json:"unmatched"`
	// Trouble counts the entries that need someone (overdue ones too), plus Unmatched.
	Trouble int `json:"trouble"`
}

// Counts counts without reading any entry or image.
func (s *Store) Counts() (Counts, error) {
	counts := Counts{ByState: map[State]int{}}
	now := s.now()
	err := s.view(func(t *txn) error {
		counts.Drafts = t.bucket(draftsBucket).Stats().KeyN
		for _, response := range t.unmatched() {
			if !response.Handled {
				counts.Unmatched++
				counts.Trouble++
			}
		}
		return t.bucket(statusBucket).ForEach(func(_, value []byte) error {
			status := decodeStatus(value)
			counts.Total++
			counts.ByState[status.state]++
			if status.overdue(now) {
				counts.Overdue++
			}
			if status.trouble(now) {
				counts.Trouble++
			}
			return nil
		})
	})
	return counts, err
}

// Query chooses entries. The zero Query chooses all.
type Query struct {
	// Search holds words that must each occur in the name, OBTN or TCN, whatever their case or accents.
	Search string
	States []State
	// Trouble keeps only the entries that need someone.
	Trouble bool
	// Offset entries are skipped and at most Limit returned; a zero Limit is no limit.
	Offset, Limit int
}

func (q Query) words() []string {
	return strings.FieldsFunc(fold(q.Search), func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}

// Finds reports whether the search's words occur in a response's name, TCR or source.
func (q Query) Finds(r Response) bool { return mentions(q.words(), r.Name, r.TCR, r.Source) }

func (q Query) admits(s status, now time.Time) bool {
	return (len(q.States) == 0 || slices.Contains(q.States, s.state)) && (!q.Trouble || s.trouble(now))
}

// List returns one page of the chosen entries, newest first, and how many were
// chosen in all. It reads no image. A damaged entry is listed as Failed, with no TCN.
func (s *Store) List(q Query) (page []Entry, total int, err error) {
	words, now := q.words(), s.now()
	err = s.view(func(t *txn) error {
		cursor := t.bucket(statusBucket).Cursor()
		for key, value := cursor.Last(); key != nil; key, value = cursor.Prev() {
			if !q.admits(decodeStatus(value), now) || len(words) > 0 && !t.listed(key).mentions(words) {
				continue
			}
			if total >= q.Offset && (q.Limit == 0 || len(page) < q.Limit) {
				page = append(page, t.listed(key))
			}
			total++
		}
		return nil
	})
	return page, total, err
}

// RecentBookings returns what Booking does for up to limit entries, newest first, in one read.
// It leaves out those that have none or cannot be read.
func (s *Store) RecentBookings(limit int) (bookings [][]byte, err error) {
	err = s.view(func(t *txn) error {
		cursor := t.bucket(statusBucket).Cursor()
		for key, _ := cursor.Last(); key != nil && limit > 0; key, _ = cursor.Prev() {
			if booking, err := t.blob(entryKey(key).blob(bookingBlob)); err == nil && len(booking) > 0 {
				bookings = append(bookings, booking)
			}
			limit--
		}
		return nil
	})
	return bookings, err
}

func (t *txn) listed(key entryKey) (entry Entry) {
	if _, err := t.get(entriesBucket, key, entry.stored()); err != nil {
		entry = Entry{State: Failed}
		entry.setError(err)
	}
	return entry
}

func (e Entry) mentions(words []string) bool { return mentions(words, e.Name, e.OBTN, e.TCN) }

func mentions(words []string, texts ...string) bool {
	text := fold(strings.Join(texts, " "))
	return !slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(text, word) })
}

// fold drops case, accents and apostrophes, none of which a transaction's names keep.
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '\'' || r == '’' || r > unicode.MaxASCII && unicode.Is(unicode.Mn, r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, norm.NFD.String(text))
}
