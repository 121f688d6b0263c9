package audit

import (
	"errors"
	"io/fs"
	"iter"
	"os"
	"slices"
	"strings"
	"time"

	"livescan/internal/sys/message"
)

// Query chooses entries. The zero Query chooses all.
type Query struct {
	// Since is the first moment chosen and Until the first that is not; either may be zero.
	Since, Until time.Time
	Kinds        []Kind
	// Search holds words that must each occur in the user, the reference or the detail, in any case.
	Search       string
	FailedOnly   bool
	SkipTraining bool
}

func (q Query) chooses(e Entry) bool {
	switch {
	case e.Time.Before(q.Since), !q.Until.IsZero() && !e.Time.Before(q.Until),
		len(q.Kinds) > 0 && !slices.Contains(q.Kinds, e.Kind),
		q.FailedOnly && !e.Failed, q.SkipTraining && e.Training:
		return false
	}
	for word := range strings.FieldsSeq(strings.ToLower(q.Search)) {
		if !strings.Contains(strings.ToLower(e.User+" "+e.Ref+" "+e.Detail), word) {
			return false
		}
	}
	return true
}

// Days sets Since and Until to whole local days, each typed as YYYY-MM-DD or left empty.
func (q *Query) Days(first, last string) (err error) {
	if q.Since, err = parseDay(first); err != nil {
		return err
	}
	if q.Until, err = parseDay(last); err != nil || q.Until.IsZero() {
		return err
	}
	if q.Until.Before(q.Since) {
		return errors.New("The last day is before the first. Swap them.")
	}
	q.Until = q.Until.AddDate(0, 0, 1)
	return nil
}

func parseDay(text string) (time.Time, error) {
	if text = strings.TrimSpace(text); text == "" {
		return time.Time{}, nil
	}
	for _, layout := range []string{"2006-1-2", "2006/1/2", "20060102"} {
		if day, err := time.ParseInLocation(layout, text, time.Local); err == nil {
			return day, nil
		}
	}
	return time.Time{}, message.Errorf("%q is not a day. Type it year first, such as 2026-03-31.", text)
}

// snapshot is the log at one moment. Appends go on meanwhile, beyond size.
type snapshot struct {
	file *os.File // nil if there is no log file
	size int64
	key  key // nil if it is missing
	head head
	// headErr is errBadHead or nil.
	headErr error
	// begun says that a head file tells of entries, even if there is no key to check it with.
	begun bool
}

func (l *Log) snapshot() (snapshot, error) { return l.snapshotWith(func() {}) }

// snapshotWith also calls meanwhile, at the same moment.
func (l *Log) snapshotWith(meanwhile func()) (s snapshot, err error) {
	take := func() error {
		meanwhile()
		s.begun = l.headNamesEntries()
		if s.key, err = l.readKey(); err != nil && !errors.Is(err, errNoKey) {
			return err
		}
		if s.head, s.headErr = l.readHead(s.key); s.headErr != nil && !errors.Is(s.headErr, errBadHead) {
			return s.headErr
		}
		info, err := os.Stat(l.path(logName))
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		} else if err != nil {
			return err
		}
		s.size = info.Size()
		s.file, err = os.Open(l.path(logName))
		return err
	}
	taken := false
	err = l.locked(func() error {
		taken = true
		return take()
	})
	if !taken { // a copy on a read-only disk cannot be locked, and need not be
		err = take()
	}
	return s, cannotRead(err)
}

func cannotRead(err error) error {
	if err == nil || errors.Is(err, errNewer) {
		return err
	}
	return message.Errorf("The audit log cannot be read (%w). Run livescan as the user who owns the station's folder.",
		err)
}

// Newest returns up to limit chosen entries, the newest first, reading no more
// of the log than it must. Zero is no limit. It passes over damage, which Verify reports.
func (l *Log) Newest(q Query, limit int) ([]Entry, error) {
	s, err := l.snapshot()
	if err != nil {
		return nil, err
	}
	defer s.file.Close()
	entries := []Entry{}
	for entry, err := range chosen(linesBackward(s.file, s.size), q) {
		if err != nil {
			return nil, err
		}
		if entries = append(entries, entry); len(entries) == limit {
			break
		}
	}
	return entries, nil
}

func chosen(lines iter.Seq2[[]byte, error], q Query) iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		for text, err := range lines {
			var l line
			if err == nil {
				l, err = parseLine(text)
			}
			if errors.Is(err, errNotEntry) || err == nil && !q.chooses(l.Entry) {
				continue
			}
			if !yield(l.Entry, cannotRead(err)) {
				return
			}
		}
	}
}
