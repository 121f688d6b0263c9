package outbox

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"reflect"
	"slices"
	"time"

	"livescan/internal/sys/message"
)

// merger brings into a restored store what the store that it replaces knows. The two may have different keys.
type merger struct {
	// from is nil if there is no such store, or it cannot be read.
	from, to *txn
	sound    map[string]bool
	// vouched holds the TCNs whose life since the backup is known.
	vouched    map[string]bool
	kept, held int
	problems   []string
}

func (r *restoration) merge() error {
	var m *merger
	attempt := func(from *txn) error {
		return r.stage.update(func(to *txn) error {
			m = &merger{from: from, to: to, sound: r.sound, vouched: map[string]bool{}}
			return m.run()
		})
	}
	var err error
	if r.readable {
		if err = r.live.transact(false, attempt); err != nil && !is[writeError](err) {
			r.readable, r.Problems = false, append(r.Problems, errNotTakenOver.Error())
		}
	}
	if !r.readable {
		err = attempt(nil)
	}
	if err == nil {
		r.Kept, r.Held, r.Problems = m.kept, m.held, append(r.Problems, m.problems...)
	}
	return err
}

func (m *merger) run() error {
	var serial uint64
	steps := []func() error{m.distrustTheRest, m.matchUnmatched, m.mendLines}
	if m.from != nil {
		serial = m.from.bucket(metaBucket).Sequence()
		steps = append([]func() error{m.takeWordings, m.takeEntries, m.takeUnmatched, m.takeDrafts, m.takeIndexed},
			steps...)
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return errors.Join(m.to.skipSerials(serial), m.to.bucket(metaBucket).Put([]byte(lineageKey), []byte(rand.Text())))
}

func (m *merger) leftBehind(what string) {
	m.problems = append(m.problems, message.Sprintf(
		"The record %s of the outbox that was here is damaged, or clashes with the backup, and was not kept.",
		what).English)
}

func (m *merger) takeWordings() (err error) {
	ours, theirs := m.to.routineWordings(), m.from.routineWordings()
	for _, w := range theirs {
		err = errors.Join(err, m.to.put(wordingsBucket, m.to.wordingKey(w), w))
	}
	if slices.Equal(ours, theirs) {
		return err
	}
	// A wording that has been taken back since the backup stays so.
	for _, w := range ours {
		if m.sameKey() && !slices.Contains(theirs, w) {
			err = errors.Join(err, m.to.bucket(wordingsBucket).Delete(m.to.wordingKey(w)))
		}
	}
	return errors.Join(err, m.to.setFlag(reweighFlag, true))
}

func (m *merger) sameKey() bool {
	return bytes.Equal(m.from.index(keyCheckKey), m.to.index(keyCheckKey))
}

// takeBlob copies a blob unless the backup has it whole. It is not ok if neither store has.
func (m *merger) takeBlob(fromKey, toKey []byte) (ok bool, err error) {
	if m.sound[string(toKey)] && m.to.hasBlob(toKey) {
		return true, nil
	}
	if data, damage := m.from.blob(fromKey); damage == nil {
		return true, errors.Join(m.to.deleteBlobs(toKey), m.to.putBlob(toKey, data))
	}
	return false, nil
}

// takeResponse copies a response's file, and returns the response under its ID in the restored store.
func (m *merger) takeResponse(r Response) (Response, error) {
	from := r.blobKey()
	if !m.sameKey() {
		if data, damage := m.from.blob(from); damage == nil {
			r.ID = m.to.store.responseID(data, r.doubts(DoubtUnverified))
		}
	}
	ok, err := m.takeBlob(from, r.blobKey())
	if !ok {
		r.doubt(DoubtDamaged)
	}
	return r, err
}

func (m *merger) takeEntries() error {
	for _, key := range m.from.keys(entriesBucket) {
		if entry, _, err := m.from.loadEntry(key); err != nil {
			m.leftBehind(hex.EncodeToString(key))
		} else if err := m.takeEntry(key, entry); err != nil {
			return err
		}
	}
	return nil
}

func (m *merger) takeEntry(fromKey entryKey, live Entry) error {
	key, backed, _ := m.to.findEntry(live.TCN) // a damaged one is written over
	if backed.TCN != "" && (backed.Size != live.Size || backed.Name != live.Name && live.Name != "") {
		m.leftBehind(live.TCN)
		return nil
	}
	if key == nil {
		if _, damage := m.from.blob(fromKey.blob(fileBlob)); damage != nil {
			m.leftBehind(live.TCN)
			return nil //nolint:nilerr // it is reported, and the rest is kept
		}
		var err error
		if key, err = m.to.newKey(live.TCN); err != nil {
			return err
		}
		m.kept++
	}
	for _, blob := range m.from.blobsOf(fromKey) {
		if _, err := m.takeBlob(blob, slices.Concat(blob[:1], key, blob[1+len(key):])); err != nil {
			return err
		}
	}
	for i, r := range live.Responses {
		r, err := m.takeResponse(r)
		if live.Responses[i] = r; err == nil && !r.doubts(DoubtDamaged) {
			err = errors.Join(m.to.bucket(unmatchedBucket).Delete(r.rawID()),
				m.to.bucket(responsesBucket).Put(r.rawID(), key))
		}
		if err != nil {
			return err
		}
	}
	m.vouched[live.TCN] = !backed.aheadOf(live)
	if reflect.DeepEqual(backed, live) {
		return nil
	}
	_, err := m.to.change(key, backed, recovered, func(e *Entry) { *e = combined(live, backed) })
	return err
}

// aheadOf reports whether a backup's entry has been further than the live one, as when it is from another machine.
func (e Entry) aheadOf(live Entry) bool {
	return cmp.Or(cmp.Compare(e.history.Departures, live.history.Departures),
		cmp.Compare(e.Attempts, live.Attempts)) > 0
}

// combined returns the further of two accounts of one entry, with the answers and links of both.
func combined(e, other Entry) Entry {
	if other.aheadOf(e) {
		e, other = other, e
	}
	e.Responses = slices.Clone(e.Responses)
	for _, r := range other.Responses {
		if !slices.ContainsFunc(e.Responses, func(known Response) bool { return known.ID == r.ID }) {
			e.answer(r)
		}
	}
	e.ReplacedBy, e.history.Outdated = cmp.Or(e.ReplacedBy, other.ReplacedBy), e.history.Outdated ||
		other.history.Outdated
	if e.State == Queued && (e.ReplacedBy != "" || e.history.Outdated) {
		e.State, e.NextTry, e.Held = Withdrawn, time.Time{}, false
	}
	return e
}

func (m *merger) takeUnmatched() error {
	for _, r := range m.from.unmatched() {
		r, err := m.takeResponse(r)
		if err == nil && r.doubts(DoubtDamaged) {
			m.leftBehind(r.ID)
		} else if err == nil && m.to.bucket(responsesBucket).Get(r.rawID()) == nil {
			err = m.to.put(unmatchedBucket, r.rawID(), r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// takeDrafts keeps the live drafts, and drops those of the backup that have been queued since.
func (m *merger) takeDrafts() (err error) {
	for _, key := range m.to.keys(draftsBucket) {
		var draft Draft
		if _, damage := m.to.get(draftsBucket, key, &draft); damage == nil &&
			m.from.bucket(tcnsBucket).Get(m.from.finishedMark(draft.ID)) != nil {
			err = errors.Join(err, m.to.deleteDraft(draft.ID),
				m.to.bucket(tcnsBucket).Put(m.to.finishedMark(draft.ID), []byte{endedOtherwise}))
		}
	}
	for _, key := range m.from.keys(draftsBucket) {
		draft, blobs, damage := m.from.loadDraft(key)
		if damage != nil {
			m.leftBehind(hex.EncodeToString(key))
			continue
		}
		var backed Draft
		if _, damage := m.to.get(draftsBucket, m.to.index(draft.ID), &backed); damage != nil {
			err = errors.Join(err, m.to.bucket(draftsBucket).Delete(m.to.index(draft.ID)))
		}
		if !backed.Saved.After(draft.Saved) && m.to.bucket(tcnsBucket).Get(m.to.finishedMark(draft.ID)) == nil {
			err = errors.Join(err, m.to.saveDraft(draft, blobs, nil))
		}
	}
	return err
}

// takeIndexed keeps the purged TCNs and the passwords that the backup lacks. Only their keyed
// hashes are known, so that needs one key.
func (m *merger) takeIndexed() (err error) {
	if !m.sameKey() {
		return nil
	}
	for _, name := range []string{tcnsBucket, secretsBucket} {
		for _, key := range m.from.keys(name) {
			value := bytes.Clone(m.from.bucket(name).Get(key))
			if name == tcnsBucket && len(value) != 1 {
				value = []byte{endedUnknown} // its number would mean another entry here
			}
			if m.to.bucket(name).Get(key) == nil {
				err = errors.Join(err, m.to.bucket(name).Put(key, value))
			}
		}
	}
	return err
}

// eachRestored calls work for each readable entry of the restored store, newest first.
func (m *merger) eachRestored(work func(entryKey, Entry) error) error {
	for _, key := range slices.Backward(m.to.keys(entriesBucket)) {
		if entry, _, damage := m.to.loadEntry(key); damage == nil {
			if err := work(key, entry); err != nil {
				return err
			}
		}
	}
	return nil
}

// distrustTheRest allows for whatever may have happened, since the backup, to the entries that only it holds.
func (m *merger) distrustTheRest() error {
	return m.eachRestored(func(key entryKey, entry Entry) (err error) {
		var ending byte
		if m.from != nil {
			ending = m.from.ending(entry.TCN)
		}
		switch {
		case m.vouched[entry.TCN] || entry.State == Identified || entry.State == NotIdentified && ending == endedClear:
		case ending != 0:
			entry, err = m.to.change(key, entry, recovered, (*Entry).outdate)
		case !entry.answered() && entry.current():
			entry, err = m.to.change(key, entry, recovered, (*Entry).distrust)
		}
		if entry.Held {
			m.held++
		}
		return err
	})
}

// outdate keeps, for the record only, an entry whose life went on and ended after the backup.
func (e *Entry) outdate() {
	e.history.Outdated, e.Handled, e.history.Read, e.NotReceived = true, true, len(e.Responses), ""
	if e.State == Queued {
		e.State, e.NextTry, e.Held = Withdrawn, time.Time{}, false
	}
}

// distrust allows that an entry has been sent, perhaps again, since the backup.
func (e *Entry) distrust() {
	e.history.Departures += unknownDepartures
	e.InDoubt, e.NotReceived = e.Unsent(), ""
	if e.Held = e.State == Queued; e.Held {
		e.NextTry = time.Time{}
		e.setError(errHeld)
	}
}

var errHeld = errors.New("This was waiting when the backup was made. If it has been corrected or taken back " +
	"since, withdraw it. Otherwise send it now.")

func (m *merger) matchUnmatched() error {
	for _, r := range m.to.unmatched() {
		if key, entry, damage := m.to.findEntry(r.TCR); key != nil && damage == nil {
			if _, err := m.to.claimUnmatched(key, entry, []Response{r}); err != nil {
				return err
			}
		}
	}
	return nil
}

// mendLines does for lines whose entries come from both stores what tellRelatives does as things happen.
func (m *merger) mendLines() error {
	return m.eachRestored(func(key entryKey, entry Entry) (err error) {
		if entry.ReplacedBy == "" {
			return nil
		}
		if _, next, _ := m.to.findEntry(entry.ReplacedBy); entry.CorrectionWithdrawn != next.takenBack() {
			entry, err = m.to.change(key, entry, recovered, func(e *Entry) { e.follow(next) })
		}
		if _, last, _ := m.to.lastOfLine(entry); err == nil && entry.accepted() && entry.NotReceived == "" &&
			last.Twin == "" {
			err = m.to.warnOfTwin(entry)
		}
		return err
	})
}
