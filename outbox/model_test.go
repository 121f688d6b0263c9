package outbox

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"livescan/outbox/transport"
)

// TestTheOutboxKeepsItsPromises drives two stations and a hostile agency, and after every step holds what
// the stations show against what the agency really has. -rapid.checks sets the number of sequences.
func TestTheOutboxKeepsItsPromises(t *testing.T) {
	root := scratch(t)
	quickBackups(t)
	rapid.Check(t, func(t *rapid.T) {
		w := &world{
			root: root, files: map[string]*filed{}, serials: map[[2]uint64]bool{}, excused: map[int]bool{},
			agency: agency{copies: map[string]int{}, void: map[string]bool{}, searched: map[string]bool{}},
		}
		defer w.end()
		t.Repeat(w.actions())
	})
}

// scratch returns a folder in memory where there is one, since a sequence commits a hundred times.
func scratch(tb testing.TB) string {
	dir, err := os.MkdirTemp("/dev/shm", "livescan-") //nolint:usetesting // TempDir is on disk
	if err != nil {
		return tb.TempDir()
	}
	tb.Cleanup(func() { os.RemoveAll(dir) })
	return dir
}

type world struct {
	root     string
	clock    time.Duration
	agency   agency
	stations [2]*desk
	// at is the station that the last step concerned.
	at    *desk
	files map[string]*filed
	// serials holds each station's number with each serial that it has drawn.
	serials map[[2]uint64]bool
	// excused bookings may be reported twice, because a person vouched for something false.
	excused map[int]bool
}

// filed is a transaction that was queued.
type filed struct {
	booking int
	at      *desk
	// left says that an upload of it has begun, and arrived that one has ended well.
	left, arrived bool
}

func (f *filed) name() string { return fmt.Sprint("SUBJECT,NO ", f.booking) }

// desk is one station, with what its people have been told and have done.
type desk struct {
	number int
	*Store
	memory
	shown []Entry

	backup   []byte
	backedUp memory
	// rekeyed says that the store is not the one that the backup was made of.
	rekeyed bool
	// forgotten bookings went on in a part of the station's history that was lost with a disk.
	forgotten map[int]bool
}

type memory struct {
	// kept holds the TCNs that must be listed, and letGo those that a person has withdrawn or handled.
	kept, letGo map[string]bool
	heard       []heard
	routine     bool
}

type heard struct {
	reply
	read bool
}

func (m memory) clone() memory {
	return memory{maps.Clone(m.kept), maps.Clone(m.letGo), slices.Clone(m.heard), m.routine}
}

func (w *world) now() time.Time { return time.Now().Add(w.clock) }

func (w *world) open(d *desk) {
	d.close()
	d.Store = must(Open(filepath.Join(w.root, fmt.Sprint(d.number))))
	d.now = w.now
	if err := d.pinned.open(d.Store, true); err != nil {
		panic(err)
	}
}

func (d *desk) close() {
	if d.Store != nil && d.pinned.DB != nil {
		d.pinned.Close()
		d.pinned = database{}
	}
}

func (w *world) end() {
	for _, d := range w.stations {
		if d != nil {
			d.close()
			os.RemoveAll(d.dir)
		}
	}
}

// station picks the first more often, so that its history gets long.
func (w *world) station(t *rapid.T) *desk {
	number := rapid.IntRange(0, 4).Draw(t, "station") / 4
	if w.stations[number] == nil {
		d := &desk{number: number, forgotten: map[int]bool{}}
		d.kept, d.letGo = map[string]bool{}, map[string]bool{}
		w.open(d)
		w.stations[number] = d
	}
	w.at = w.stations[number]
	return w.at
}

// entry picks one of the entries on show that suit.
func (w *world) entry(t *rapid.T, suits func(Entry) bool) (*desk, Entry) {
	var entries []Entry
	for _, d := range w.stations {
		if d != nil {
			entries = append(entries, d.shown...)
		}
	}
	if entries = slices.DeleteFunc(entries, func(e Entry) bool { return !suits(e) }); len(entries) == 0 {
		t.Skip()
	}
	e := entries[rapid.IntRange(0, len(entries)-1).Draw(t, "entry")]
	w.at = w.files[e.TCN].at
	return w.at, e
}

func anyEntry(Entry) bool { return true }

// remembered leaves out the bookings of which people know more than their restored station does.
func (w *world) remembered(e Entry) bool {
	return !w.files[e.TCN].at.forgotten[w.files[e.TCN].booking]
}

func (w *world) actions() map[string]func(*rapid.T) {
	return map[string]func(*rapid.T){
		"": w.check, "book": w.book, "send": w.send, "send again": w.send,
		"answer": w.answer, "answer again": w.answer, "reject": w.reject, "stray": w.stray, "bounce": w.bounce,
		"collect late": w.collect,
		"correct":      w.correct, "confirm": w.confirm, "retry": w.retry, "withdraw": w.withdraw, "read": w.read,
		"upkeep": w.upkeep,
	}
}

// allowed passes a refusal, which is the outbox's right, and no other error.
func allowed(t *rapid.T, err error) bool {
	if err != nil && !is[RefusedError](err) {
		t.Fatal(err)
	}
	return err == nil
}

func (w *world) queue(t *rapid.T, d *desk, booking int, replaces string) {
	serial := must(d.NextSerial())
	if w.serials[[2]uint64{uint64(d.number), serial}] {
		w.broken(t, "a serial is never drawn twice", serial)
	}
	w.serials[[2]uint64{uint64(d.number), serial}] = true
	tcn, f := fmt.Sprint("TCN-", len(w.serials)), &filed{booking: booking, at: d}
	file := []byte(tcn)
	if len(w.serials)%5 == 0 {
		file = fileFor(tcn) // large enough for a file of its own
	}
	if _, _, err := d.Add(file, Details{TCN: tcn, Name: f.name(), Replaces: replaces}); allowed(t, err) {
		w.files[tcn], d.kept[tcn] = f, true
	}
}

func (w *world) book(t *rapid.T) {
	d := w.station(t)
	if len(d.shown) >= 3 {
		t.Skip() // few entries meet more events each
	}
	if w.queue(t, d, len(w.serials), ""); rapid.Bool().Draw(t, "sent at once") {
		w.sendFrom(t, d, false)
	}
}

func (w *world) correct(t *rapid.T) {
	d, e := w.entry(t, w.remembered)
	w.queue(t, d, w.files[e.TCN].booking, e.TCN)
}

// confirm is a call to the agency, whose clerk is sometimes wrong.
func (w *world) confirm(t *rapid.T) {
	mistaken := rapid.IntRange(0, 3).Draw(t, "clerk") == 3
	d, e := w.entry(t, func(e Entry) bool { return w.remembered(e) && (mistaken || !w.agency.holds(e.TCN)) })
	if _, err := d.ConfirmNotReceived(e.TCN, "the clerk"); allowed(t, err) && w.agency.holds(e.TCN) {
		w.excused[w.files[e.TCN].booking] = true
	}
}

func (w *world) retry(t *rapid.T) {
	d, e := w.entry(t, w.remembered)
	if _, err := d.Retry(e.TCN); allowed(t, err) {
		delete(d.letGo, e.TCN)
	}
}

func (w *world) withdraw(t *rapid.T) {
	d, e := w.entry(t, Entry.Unsent)
	if _, err := d.Withdraw(e.TCN); allowed(t, err) {
		d.letGo[e.TCN] = true
	}
}

func (w *world) read(t *rapid.T) {
	d, e := w.entry(t, anyEntry)
	handle := rapid.Bool().Draw(t, "handle")
	if !handle {
		must(d.MarkShown(e))
	} else if _, err := d.MarkHandled(e.TCN); !allowed(t, err) {
		return
	}
	d.letGo[e.TCN] = d.letGo[e.TCN] || handle
	d.readAll(e.TCN, func(h heard) bool { return handle || h.kind == "I" || h.meaning == refusal })
}

func (m *memory) readAll(tcn string, which func(heard) bool) {
	for i, h := range m.heard {
		m.heard[i].read = h.read || h.tcn == tcn && which(h)
	}
}

var errKilled = errors.New("killed")

// What can become of an upload.
var fates = []struct {
	arrives bool
	outcome error
}{
	{true, nil}, {true, nil}, {true, nil},
	{true, errors.New("no acknowledgment")}, {false, errors.New("broke off")},
	{true, errKilled}, {false, errKilled},
	{false, transport.NotDelivered(errors.New("busy"))}, {false, transport.Permanent(errors.New("too large"))},
	{false, transport.DestinationFault(errors.New("relay denied"))},
	{true, transport.InDoubt(transport.Permanent(errors.New("taken before the rename")))},
}

func (w *world) send(t *rapid.T) {
	d, _ := w.entry(t, func(e Entry) bool { return e.State == Queued })
	w.sendFrom(t, d, false)
}

func (w *world) sendFrom(t *rapid.T, d *desk, unattended bool) {
	defer func() {
		if cause := recover(); cause == errKilled { //nolint:errorlint // it is the very value
			w.open(d)
		} else if cause != nil {
			panic(cause)
		}
	}()
	route := Route{Unattended: unattended, Connect: func(context.Context) (transport.Destination, error) {
		return putFunc(func(tcn string) error { return w.upload(t, d, tcn) }), nil
	}}
	_, err := d.SendAll(context.Background(), route)
	allowed(t, err)
}

func (w *world) upload(t *rapid.T, d *desk, tcn string) error {
	f, fate := w.files[tcn], fates[rapid.IntRange(0, len(fates)-1).Draw(t, "fate")]
	w.checkLeaving(t, d, tcn)
	if rapid.IntRange(0, 7).Draw(t, "meanwhile") == 7 {
		w.queue(t, d, f.booking, tcn)
	}
	if f.left = f.left || fate.arrives || transport.MayHaveArrived(fate.outcome); fate.arrives {
		f.arrived = true
		w.agency.copies[tcn]++
	}
	if errors.Is(fate.outcome, errKilled) {
		panic(errKilled)
	}
	return fate.outcome
}

func (w *world) heldFile(t *rapid.T) string {
	held := w.agency.held()
	if len(held) == 0 {
		t.Skip()
	}
	return held[rapid.IntRange(0, len(held)-1).Draw(t, "file")]
}

func (w *world) answer(t *rapid.T) {
	tcn := w.heldFile(t)
	which := rapid.IntRange(0, 10*len(oddAnswers)).Draw(t, "answer") % len(oddAnswers)
	from := state
	if w.agency.searched[tcn] && rapid.IntRange(0, 2).Draw(t, "from") == 2 {
		from = "WVFBI0001"
	}
	if w.agency.searched[tcn] = true; which > 0 && rapid.Bool().Draw(t, "after a clean one") {
		w.post(t, w.agency.compose(tcn, w.files[tcn].name(), state, 0))
	}
	w.post(t, w.agency.compose(tcn, w.files[tcn].name(), from, which))
}

func (w *world) reject(t *rapid.T) {
	w.post(t, w.agency.reject(w.heldFile(t), rapid.Bool().Draw(t, "for a fault")))
}

// stray is a clean answer to a file that never left.
func (w *world) stray(t *rapid.T) {
	d, e := w.entry(t, func(e Entry) bool { return !w.files[e.TCN].left && !e.InDoubt && len(e.Responses) == 0 })
	if e.Attempts > 0 || d.backup != nil { // after a restore, nobody can tell that it never left
		t.Skip()
	}
	r := w.agency.compose(e.TCN, e.Name, "ELSEWHERE", 0)
	r.kind, r.meaning = "N before sending", alarming
	w.hear(t, d, r)
}

// bounce is a mail server on the way that gives up a copy which it had taken.
func (w *world) bounce(t *rapid.T) {
	tcn := w.heldFile(t)
	if w.agency.searched[tcn] {
		t.Skip()
	}
	w.agency.copies[tcn]--
	w.agency.written++
	w.post(t, reply{kind: "bounce", tcn: tcn, bounce: true, data: fmt.Append(nil, w.agency.written)})
}

// post delivers an answer now, later, or both.
func (w *world) post(t *rapid.T, r reply) {
	when := rapid.IntRange(0, 3).Draw(t, "when")
	if when >= 2 {
		w.agency.mail = append(w.agency.mail, r)
	}
	if when <= 2 {
		w.hear(t, w.files[r.tcn].at, r)
	}
}

func (w *world) collect(t *rapid.T) {
	if len(w.agency.mail) == 0 {
		t.Skip()
	}
	i := rapid.IntRange(0, len(w.agency.mail)-1).Draw(t, "mail")
	r := w.agency.mail[i]
	if rapid.IntRange(0, 5).Draw(t, "misdelivered") == 5 && !r.bounce {
		w.hear(t, w.station(t), r)
		return
	}
	w.agency.mail = slices.Delete(w.agency.mail, i, i+1)
	w.hear(t, w.files[r.tcn].at, r)
}

func (w *world) hear(t *rapid.T, d *desk, r reply) {
	var err error
	switch w.at = d; {
	case r.bounce && d.kept[r.tcn]:
		_, _, err = d.Bounce(r.tcn, transport.NotDelivered(errors.New("no such user")), r.data)
	case r.bounce:
	case r.forged:
		_, err = d.ReceiveDoubtful("mail", r.data, errors.New("bad signature"))
	default:
		_, err = d.Receive(fmt.Sprint(len(r.data), r.tcn), r.data)
	}
	if allowed(t, err); !r.bounce {
		d.learn(heard{reply: r})
	}
}

func (m *memory) learn(h heard) {
	if !slices.ContainsFunc(m.heard, func(old heard) bool { return bytes.Equal(old.data, h.data) }) {
		m.heard = append(m.heard, h)
	}
}

// upkeep gathers the rarer steps.
func (w *world) upkeep(t *rapid.T) {
	d, _ := w.entry(t, anyEntry)
	switch job := rapid.IntRange(0, 7).Draw(t, "job"); {
	case job == 0:
		w.clock += time.Duration(rapid.IntRange(-48, 48).Draw(t, "hours")) * time.Hour
	case job == 1:
		w.purge(t, d)
	case job == 2:
		d.routine = !d.routine
		for _, from := range []string{state, "WVFBI0001"} {
			must(d.SetRoutine(Wording{from, "2.075", routineText}, d.routine))
		}
	case job == 3 || d.backup == nil:
		var backup bytes.Buffer
		allowed(t, d.Backup(&backup, passphrase, nil))
		d.backup, d.backedUp, d.rekeyed = backup.Bytes(), d.clone(), false
	case job == 4:
		w.loseDisk(t, d)
	default:
		w.restore(t, d)
	}
}

func (w *world) purge(t *rapid.T, d *desk) {
	must(d.Purge(w.now().Add(100 * time.Hour)))
	left, _, err := d.List(Query{})
	allowed(t, err)
	for _, e := range d.shown {
		if !slices.ContainsFunc(left, func(kept Entry) bool { return kept.TCN == e.TCN }) {
			w.checkPurged(t, d, e)
			delete(d.kept, e.TCN)
			d.readAll(e.TCN, func(heard) bool { return true })
		}
	}
}

// loseDisk has the station go on from its backup, at once or after a booking on an empty outbox.
func (w *world) loseDisk(t *rapid.T, d *desk) {
	for tcn, f := range w.files {
		if f.at == d && !d.backedUp.kept[tcn] {
			d.forgotten[f.booking] = true
		}
	}
	d.close()
	allowed(t, os.RemoveAll(d.dir))
	d.memory, d.rekeyed = memory{kept: map[string]bool{}, letGo: map[string]bool{}}, true
	if rapid.Bool().Draw(t, "books first") {
		w.open(d)
		w.queue(t, d, len(w.serials), "")
	}
	w.restore(t, d)
	w.sendFrom(t, d, true)
	// The people do as the held entries ask them to.
	entries, _, err := d.List(Query{States: []State{Queued}})
	for _, e := range entries {
		if allowed(t, err); !w.remembered(e) {
			must(d.Withdraw(e.TCN))
		}
	}
}

func (w *world) restore(t *rapid.T, d *desk) {
	d.close()
	defer w.open(d)
	if rapid.IntRange(0, 7).Draw(t, "cut short") == 7 {
		if _, err := Restore(d.dir, bytes.NewReader(d.backup[:len(d.backup)-1]), passphrase, true); err == nil {
			w.broken(t, "a damaged backup is refused", d.number)
		}
		if !d.rekeyed {
			return
		}
	}
	must(Restore(d.dir, bytes.NewReader(d.backup), passphrase, true))
	maps.Copy(d.kept, d.backedUp.kept)
	for _, h := range d.backedUp.heard {
		d.learn(h)
	}
	if d.rekeyed {
		d.routine, d.rekeyed = d.backedUp.routine, false
		maps.Copy(d.letGo, d.backedUp.letGo)
	}
}
