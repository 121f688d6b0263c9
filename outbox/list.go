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
	err := s.scan(scan{
		first: func(t *txn) {
			counts.Drafts = t.bucket(draftsBucket).Stats().KeyN
			for _, response := range t.unmatched() {
				if !response.Handled {
					counts.Unmatched++
					counts.Trouble++
				}
			}
		},
		choose: func(status status) bool {
			counts.Total++
			counts.ByState[status.state]++
			if status.overdue(now) {
				counts.Overdue++
			}
			if status.trouble(now) {
				counts.Trouble++
			}
			return false
		},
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
	err = s.scan(scan{
		choose: func(status status) bool { return q.admits(status, now) },
		visit: func(t *txn, key entryKey) error {
			onPage := total >= q.Offset && (q.Limit == 0 || len(page) < q.Limit)
			if onPage || len(words) > 0 {
				entry, found := t.listed(key)
				if !found || !entry.mentions(words) {
					return nil
				}
				if onPage {
					page = append(page, entry)
				}
			}
			total++
			return nil
		},
	})
	return page, total, err
}

// RecentBookings returns what Booking does for up to limit entries, newest first.
// It leaves out those that have none or cannot be read.
func (s *Store) RecentBookings(limit int) (bookings [][]byte, err error) {
	err = s.scan(scan{
		choose: func(status) bool { limit--; return limit >= 0 },
		visit: func(t *txn, key entryKey) error {
			if booking, err := t.blob(key.blob(bookingBlob)); err == nil && len(booking) > 0 {
				bookings = append(bookings, booking)
			}
			return nil
		},
	})
	return bookings, err
}

func (t *txn) listed(key entryKey) (Entry, bool) {
	entry, found, err := t.loadEntry(key)
	if err != nil {
		entry = Entry{State: Failed}
		entry.setError(err)
	}
	return entry, found
}

func (e Entry) mentions(words []string) bool {
	return len(words) == 0 || mentions(words, e.Name, e.OBTN, e.TCN)
}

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
