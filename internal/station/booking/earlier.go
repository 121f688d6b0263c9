package booking

import (
	"math"

	"livescan/internal/format/recordimage"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/profile"
	"livescan/outbox"
)

// markedWhileWaiting bounds the unmarked entries that are read while someone waits to queue a booking.
const markedWhileWaiting = 10

// MarkEarlier notes the marks of the entries that were queued without them, by an earlier version or another program,
// so that repeats of those are found too. It reads each such file once, and is meant for the background.
func (s Builder) MarkEarlier() error { return s.markEarlier(math.MaxInt) }

func (s Builder) markEarlier(most int) error {
	return s.station.Store.AddMissingNotes(marksNote, most, func(e outbox.Entry, file []byte) []byte {
		tx, err := an2k.Parse(file)
		if err != nil {
			return marks{test: s.station.Training, name: textDigest(e.Name), obtn: textDigest(e.OBTN)}.bytes()
		}
		rules := s.station.Profile()
		if e.Profile != "" && e.Profile != rules.Name {
			if own, err := profile.Load(e.Profile); err == nil {
				rules = own
			}
		}
		return marksOf(rules, rules.FormOf(tx), recordimage.Prints(tx)).bytes()
	})
}
