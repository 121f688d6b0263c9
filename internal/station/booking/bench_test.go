package booking

import (
	"crypto/rand"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"livescan/capture"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
	"livescan/internal/station/scanner"
	"livescan/internal/task/examine"
	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

func cardScan(tb testing.TB, p finger.Position) examine.Scan {
	return examine.Scan{Image: testkit.CardPrint(tb, p), PPI: 500, Source: capture.Simulated}
}

func cardScans(tb testing.TB) examine.Scans {
	scans := examine.Scans{}
	for p := finger.RightThumb; p <= finger.LeftFour; p++ {
		scans[p] = cardScan(tb, p)
	}
	return scans
}

func cardBooking(tb testing.TB, s *station.Station, scans examine.Scans) *Booking {
	b := exampleBooking(tb, s)
	for _, p := range b.View().Prints.Order() {
		must(b.Add(p, scans[p], Device{}))
	}
	if err := b.Accept("WORN CARD", b.View().Prints.Unsettled()...); err != nil {
		tb.Fatal(err)
	}
	return b
}

// BenchmarkVerdict is the wait from the lift to the verdict: checks, compression, the sequence check and saving.
func BenchmarkVerdict(b *testing.B) {
	booking := cardBooking(b, must(station.Open(b.TempDir(), true)), cardScans(b))
	for name, p := range map[string]finger.Position{"roll": finger.LeftMiddle, "slap": finger.RightFour} {
		b.Run(name, func(b *testing.B) {
			scan := cardScan(b, p)
			for b.Loop() {
				scan.Image.Pix[0] += 64 // a new image each time, so that it is stored
				must(booking.Add(p, scan, Device{}))
			}
		})
	}
}

// BenchmarkFinish is the wait from Finish to durably queued, after 200 bookings of other people that day.
func BenchmarkFinish(b *testing.B) {
	s := must(station.Open(b.TempDir(), true))
	bookOthers(b, s, 200)
	whole := cardBooking(b, s, cardScans(b))
	for b.Loop() {
		b.StopTimer()
		booking := NewDesk(s).booking(s.Profile(), whole.draft.clone())
		booking.draft.ID = rand.Text()
		must(booking.Preview()) // as the review page does
		if err := booking.save(); err != nil {
			b.Fatal(err)
		}
		b.StartTimer()
		if must(booking.Finish()).File == nil {
			b.Fatal("not queued")
		}
	}
}

// bookOthers queues bookings under other names, of ten sets of inked rolls in turn.
func bookOthers(b *testing.B, s *station.Station, count int) {
	var people []Built
	for rows := range slices.Chunk(printtest.Expected(b, "nfiq.tsv")[:100], 10) {
		material := Material{Scans: cardScans(b)}
		for i, row := range rows {
			material.Scans[finger.Position(i+1)] = examine.Scan{
				Image: printtest.Load(b, row["file"]), PPI: 500, Source: capture.Simulated,
			}
		}
		people = append(people, must(NewBuilder(s).Build(formOf(s, "ROE,ANN", "19800517", obtnB), material, "MIXED")))
	}
	for i := range count {
		built := people[i%len(people)]
		built.details.TCN, built.arrival.marks.images = strconv.Itoa(i), make([]digest, len(built.Prints))
		built.details.Notes = built.arrival.notes()
		if _, _, err := s.Store.Add(built.File, built.details); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkShift books subjects one after another; run it with -benchtime 200x. The
// virtual scanner's subjects pass through all of capture, and the card's are far quicker.
func BenchmarkShift(b *testing.B) {
	b.Run("scanner", func(b *testing.B) {
		s := must(station.Open(b.TempDir(), true))
		rig := scanner.NewRig(s, scanners.OnlyVirtual())
		defer rig.Close()
		measureShift(b, func() Built { return must(NewDesk(s).BookTrainingSubject(b.Context(), rig, Watcher{})) })
	})
	b.Run("card", func(b *testing.B) {
		s, scans := must(station.Open(b.TempDir(), true)), cardScans(b)
		measureShift(b, func() Built { return must(cardBooking(b, s, scans).Finish()) })
	})
}

// measureShift reports the live heap after the first booking and the last, and all that the runtime holds.
func measureShift(b *testing.B, book func() Built) {
	var first, last runtime.MemStats
	for b.Loop() {
		if built := book(); built.File == nil {
			b.Fatal(built.Findings)
		}
		runtime.GC()
		runtime.GC() // the second empties the pools
		if runtime.ReadMemStats(&last); first.Sys == 0 {
			first = last
		}
	}
	b.ReportMetric(float64(first.HeapAlloc)/1e6, "MB-first")
	b.ReportMetric(float64(last.HeapAlloc)/1e6, "MB-last")
	b.ReportMetric(float64(last.Sys)/1e6, "MB-peak")
}
