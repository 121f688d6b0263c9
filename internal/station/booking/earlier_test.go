package booking

import (
	"strconv"
	"testing"
	"time"

	"livescan/internal/station"
	"livescan/internal/testkit/printtest"
	"livescan/outbox"
)

// addUnmarked queues a file under count TCNs as the first version did, with no notes.
func addUnmarked(tb testing.TB, s *station.Station, file []byte, details outbox.Details, count int) {
	for i := range count {
		numbered := details
		numbered.TCN += "-" + strconv.Itoa(i)
		if _, _, err := s.Store.Add(file, numbered); err != nil {
			tb.Fatal(err)
		}
	}
}

func TestEntriesQueuedWithoutMarksAreCompared(t *testing.T) {
	printtest.Heavy(t)
	s := must(station.Open(t.TempDir(), true))
	first := must(NewBuilder(s).Build(formOf(s, "DOE,JANE", "19800517", obtnA), thumbsOf(1, asIs), ""))
	addUnmarked(t, s, []byte("not a transaction"), outbox.Details{TCN: "OLDER"}, markedWhileWaiting+1)
	addUnmarked(t, s, first.File, first.details, 1)
	marked := func() int {
		return len(must(s.Store.Notes(marksNote, time.Time{}, func([]byte) bool { return true })))
	}

	again := must(NewBuilder(s).ForQueue().Build(formOf(s, "ROE,ANN", "19800517", obtnA), thumbsOf(1, asIs), ""))
	if got := repeatsIn(again.Findings); got != "error same-images, warning same-obtn" {
		t.Errorf("got %q", got)
	}
	if marked() != markedWhileWaiting {
		t.Errorf("%d entries were read while the officer waited", marked())
	}
	if err := NewBuilder(s).MarkEarlier(); err != nil || marked() != markedWhileWaiting+2 {
		t.Errorf("%d entries are marked: %v", marked(), err)
	}
}

// BenchmarkMarkEarlier is the most that unmarked entries add to the wait for one booking.
func BenchmarkMarkEarlier(b *testing.B) {
	s := must(station.Open(b.TempDir(), true))
	built := must(cardBooking(b, s, cardScans(b)).Finish())
	details := outbox.Details{Profile: built.details.Profile}
	for b.Loop() {
		b.StopTimer()
		details.TCN += "N"
		addUnmarked(b, s, built.File, details, markedWhileWaiting)
		b.StartTimer()
		if err := NewBuilder(s).markEarlier(markedWhileWaiting); err != nil {
			b.Fatal(err)
		}
	}
}
