package outbox

import (
	"encoding/binary"
	"hash/crc32"
	"slices"
	"time"
)

// status is the part of an entry that is kept in clear, so that counting and choosing what to send
// or purge decrypt nothing. It names nobody. It is only a copy: one that fails its checksum is made again.
type status struct {
	state State
	// wrong says that someone is needed, and settled that no answer is awaited any more.
	wrong, settled bool
	// In Unix seconds. last is when something last happened.
	sentAt, nextTry, last int64
}

const statusSize = 2 + 3*8 + crc32.Size

const (
	wrongFlag = 1 << iota
	settledFlag
)

func (e Entry) status() status {
	return status{
		e.State, e.wrong(), e.Handled || !e.current(), e.SentAt.Unix(), e.NextTry.Unix(), e.lastEvent().Unix(),
	}
}

func (e Entry) wrong() bool {
	switch {
	case e.Unread():
		return true
	case e.Handled:
		return false
	case !e.current():
		return e.accepted()
	case e.State == Queued && e.LastError != "" || e.State == Failed || e.Twin != "" && e.State != Withdrawn:
		return true
	}
	// The FBI may reject what the state has identified.
	return e.Has(ResultRejected)
}

func (e Entry) lastEvent() time.Time {
	times := []time.Time{e.QueuedAt, e.SentAt}
	for _, r := range e.Responses {
		times = append(times, r.ReceivedAt)
	}
	return slices.MaxFunc(times, time.Time.Compare)
}

// overdue counts a sending that lies in the future too: the clock was wrong, and the wait is not known.
func (s status) overdue(now time.Time) bool {
	return s.state == Sent && !s.settled && now.Sub(time.Unix(s.sentAt, 0)).Abs() > AnswerTime
}

func (s status) trouble(now time.Time) bool { return s.wrong || s.overdue(now) }

// finished reports whether the entry needs nobody and awaits nothing.
func (s status) finished() bool {
	return !s.wrong && (s.state == Identified || s.state == NotIdentified || s.state != Queued && s.settled)
}

func statusSum(key entryKey, data []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE(key), crc32.IEEETable, data)
}

func (s status) encode(key entryKey) []byte {
	var flags byte
	if s.wrong {
		flags |= wrongFlag
	}
	if s.settled {
		flags |= settledFlag
	}
	data := append(make([]byte, 0, statusSize), byte(slices.Index(states, s.state)), flags)
	for _, seconds := range []int64{s.sentAt, s.nextTry, s.last} {
		data = binary.BigEndian.AppendUint64(data, uint64(seconds))
	}
	return binary.BigEndian.AppendUint32(data, statusSum(key, data))
}

// decodeStatus is not ok for a status that is damaged, or of format 1.
func decodeStatus(key entryKey, data []byte) (_ status, ok bool) {
	const sumAt = statusSize - crc32.Size
	if len(data) != statusSize || binary.BigEndian.Uint32(data[sumAt:]) != statusSum(key, data[:sumAt]) ||
		int(data[0]) >= len(states) {
		return status{}, false
	}
	seconds := func(i int) int64 { return int64(binary.BigEndian.Uint64(data[2+8*i:])) }
	return status{
		states[data[0]], data[1]&wrongFlag != 0, data[1]&settledFlag != 0, seconds(0), seconds(1), seconds(2),
	}, true
}
