package audit

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/filelock"
	"livescan/internal/sys/message"
)

// The files of a log's folder.
const (
	logName  = "audit.log"
	headName = "audit.head"
	keyName  = "audit.key"
	lockName = "audit.lock"
)

const (
	keySize  = 32
	lockWait = 10 * time.Second
	// maxTail bounds what Append reads beyond the head, which a power cut can leave many entries behind.
	maxTail = 4 << 20
	// anchorRest keeps a store that is busy, and slow to say so, from holding up every entry.
	anchorRest = time.Minute
)

// Log is the audit log in one folder. It holds nothing open, and is safe for concurrent use.
type Log struct {
	dir    string
	anchor Anchor
	// anchorRests is when Append next tries an anchor that has failed.
	anchorRests time.Time
	// turn queues this process's callers, so that only one at a time polls the lock file.
	turn sync.Mutex
}

// In returns the log in dir. Nothing is read or made until it is used.
func In(dir string) *Log { return &Log{dir: dir} }

// AnchoredIn is In for a log that keeps its head in anchor too.
func AnchoredIn(dir string, anchor Anchor) *Log { return &Log{dir: dir, anchor: anchor} }

func (l *Log) path(name string) string { return filepath.Join(l.dir, name) }

func (l *Log) locked(work func() error) error {
	l.turn.Lock()
	defer l.turn.Unlock()
	if err := os.MkdirAll(l.dir, 0o700); err != nil {
		return err
	}
	lock, err := filelock.Wait(l.path(lockName), lockWait)
	if err != nil {
		return err
	}
	defer filelock.Release(lock)
	return work()
}

// Append adds events, in order, and syncs them to disk.
func (l *Log) Append(events ...Event) error {
	if len(events) == 0 {
		return nil
	}
	err := l.locked(func() error { return l.append(events) })
	if err != nil && !errors.Is(err, errNewer) {
		return message.Errorf("The audit log cannot be written (%w). Tell the administrator.", err)
	}
	return err
}

// append goes on without an anchor that cannot be reached. That anchor stays as it
// was, so whatever happens to the entries that it names still shows later.
func (l *Log) append(events []Event) error {
	anchored, reached := unanchored, false
	if start := time.Now(); !start.Before(l.anchorRests) {
		var err error
		anchored, err = l.loadAnchor()
		if reached = err == nil; !reached && time.Since(start) > time.Second {
			l.anchorRests = time.Now().Add(anchorRest)
		}
	}
	end, err := l.write(events, anchored)
	// A failed check or backup may tell of a damaged store, which is best left as it is for salvage.
	if suspect := events[0].Kind == Maintenance && events[0].Failed; err == nil && reached && !suspect {
		_ = l.saveAnchor(end) // the next entry tries again
	}
	return err
}

func (l *Log) write(events []Event, anchored head) (head, error) {
	file, err := os.OpenFile(l.path(logName), os.O_RDWR|os.O_CREATE, atomicfile.Private)
	if err != nil {
		return head{}, err
	}
	defer file.Close()
	w := writer{log: l, file: file, cause: events[0]}
	if err := w.findEnd(); err != nil {
		return head{}, err
	}
	// The anchor is about to move on, so what it shows must go into the log.
	if !anchored.standsIn(file) {
		w.note(LogFault, "the log had been deleted, cut or replaced")
		w.notes[len(w.notes)-1].Ref = Seal{anchored.number, anchored.mac}.String()
	}
	for _, event := range append(w.notes, events...) {
		text, mac, err := w.key.sign(w.head.mac, Entry{w.head.number + 1, event.tidied()})
		if err != nil {
			return head{}, err
		}
		w.pending, w.head.mac = append(w.pending, text...), mac
		w.head.number++
	}
	err = w.commit()
	return w.head, err
}

// writer is one Append.
type writer struct {
	log  *Log
	file *os.File
	key  key
	head head
	// size is where pending goes.
	size    int64
	pending []byte
	// notes say what was found amiss, under the time and user of cause.
	notes []Event
	cause Event
}

func (w *writer) note(kind Kind, detail string) {
	w.notes = append(w.notes, Event{
		Time: w.cause.Time, User: w.cause.User, Source: w.cause.Source, Kind: kind, Failed: kind == LogFault,
		Detail: detail,
	})
}

// findEnd finds the entry to follow. Damage never stops the logging and is never
// covered up: the chain goes on from the head, and a note records what was found.
func (w *writer) findEnd() error {
	info, err := w.file.Stat()
	if err != nil {
		return err
	}
	w.size = info.Size()
	if err := w.loadKeyAndHead(); err != nil {
		return err
	}
	if w.head.number == 0 && w.size == 0 {
		w.note(LogNote, "log begun")
	}
	if w.size == w.head.size {
		return nil
	}
	if w.size > w.head.size && w.size-w.head.size <= maxTail {
		if caughtUp, err := w.catchUp(); caughtUp || err != nil {
			return err
		}
	}
	w.note(LogFault, "the log was changed outside livescan")
	w.endLine()
	return nil
}

func (w *writer) loadKeyAndHead() (err error) {
	w.key, err = w.log.readKey()
	if errors.Is(err, errNoKey) {
		return w.newKey()
	}
	if err != nil {
		return err
	}
	w.head, err = w.log.readHead(w.key)
	if errors.Is(err, errBadHead) {
		w.note(LogFault, "the head file was missing or altered")
		return w.followLastLine()
	}
	return err
}

// newKey writes the head before the key, so that a key with no head is never the work of a crash.
func (w *writer) newKey() error {
	w.key = make(key, keySize)
	rand.Read(w.key)
	if w.size > 0 || w.log.headNamesEntries() {
		w.note(LogFault, "the key file was missing or altered")
	}
	if err := w.followLastLine(); err != nil {
		return err
	}
	if err := atomicfile.Write(w.log.path(headName), w.key.signHead(w.head), atomicfile.Private); err != nil {
		return err
	}
	return atomicfile.Write(w.log.path(keyName), w.key, atomicfile.Private)
}

func (w *writer) followLastLine() error {
	w.head = head{size: w.size, mac: noMAC}
	for text, err := range linesBackward(w.file, w.size) {
		if err != nil {
			return err
		}
		if last, err := parseLine(text); err == nil {
			w.head.number, w.head.mac = last.Number, last.mac
			break
		}
	}
	w.endLine()
	return nil
}

// catchUp takes in the entries that a crash left beyond the head, and drops one that it left unfinished.
func (w *writer) catchUp() (bool, error) {
	tail := make([]byte, w.size-w.head.size)
	if _, err := w.file.ReadAt(tail, w.head.size); err != nil {
		return false, err
	}
	for text := range bytes.Lines(tail) {
		whole, ended := bytes.CutSuffix(text, []byte("\n"))
		if !ended {
			if !endsLine(w.file, w.head.size) {
				return false, nil // earlier text has grown, so this is the end of a real entry
			}
			w.note(LogNote, "an entry left unfinished by a crash was dropped")
			w.size = w.head.size
			return true, w.file.Truncate(w.size)
		}
		next, err := parseLine(whole)
		if err != nil || !w.key.follows(w.head.mac, next) {
			return false, nil
		}
		w.head = head{next.Number, w.head.size + int64(len(text)), next.mac}
	}
	return true, nil
}

// endLine keeps the next entry off a line that damage left open.
func (w *writer) endLine() {
	if !endsLine(w.file, w.size) {
		w.pending = []byte("\n")
	}
}

func endsLine(file *os.File, offset int64) bool {
	if offset == 0 {
		return true
	}
	var last [1]byte
	_, err := file.ReadAt(last[:], offset-1)
	return err == nil && last[0] == '\n'
}

// commit syncs the entries before it moves the head, so the head never names an entry that a crash lost.
func (w *writer) commit() error {
	if _, err := w.file.WriteAt(w.pending, w.size); err != nil {
		return err
	}
	if err := w.file.Sync(); err != nil {
		return err
	}
	w.head.size = w.size + int64(len(w.pending))
	file, err := os.OpenFile(w.log.path(headName), os.O_WRONLY|os.O_CREATE, atomicfile.Private)
	if err != nil {
		return err
	}
	text := w.key.signHead(w.head)
	_, err = file.Write(text)
	return errors.Join(err, file.Truncate(int64(len(text))), file.Close())
}

var errNoKey = errors.New("the key is missing or altered")

func (l *Log) readKey() (key, error) {
	data, err := os.ReadFile(l.path(keyName))
	if errors.Is(err, fs.ErrNotExist) || err == nil && len(data) != keySize {
		return nil, errNoKey
	}
	return data, err
}

// headNamesEntries reports whether the head file, which cannot be checked without the key, tells of any entry.
func (l *Log) headNamesEntries() bool {
	text, _ := os.ReadFile(l.path(headName))
	h, _, _ := scanHead(text)
	return h.number > 0
}

func (l *Log) readHead(k key) (head, error) {
	text, err := os.ReadFile(l.path(headName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return head{}, err
	}
	return k.parseHead(text)
}
