package station

import (
	"runtime"
	"testing"

	"livescan/capture"
	"livescan/internal/finger"
	"livescan/internal/scanners"
	"livescan/internal/testkit"
)

func cardScan(tb testing.TB, p finger.Position) Scan {
	return Scan{Image: testkit.CardPrint(tb, p), PPI: 500, Source: capture.Simulated}
}

func cardBooking(tb testing.TB, s *Station) *Booking {
	b := exampleBooking(tb, s)
	for _, p := range b.View().Prints.Order() {
		must(b.Add(p, cardScan(tb, p), Device{}))
	}
	if err := b.Accept("WORN CARD", b.View().Prints.Unsettled()...); err != nil {
		tb.Fatal(err)
	}
	return b
}

// BenchmarkVerdict is the wait from the lift to the verdict: checks, compression, the sequence check and saving.
func BenchmarkVerdict(b *testing.B) {
	booking := cardBooking(b, must(Open(b.TempDir(), true)))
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

// BenchmarkFinish is the wait from Finish to durably queued.
func BenchmarkFinish(b *testing.B) {
	s := must(Open(b.TempDir(), true))
	whole := cardBooking(b, s).draft
	for b.Loop() {
		b.StopTimer()
		booking := s.booking(s.Profile, whole.clone())
		if err := booking.save(); err != nil {
			b.Fatal(err)
		}
		b.StartTimer()
		if must(booking.Finish()).File == nil {
			b.Fatal("not queued")
		}
	}
}

// BenchmarkShift books subjects on the virtual scanner; run it with -benchtime 200x.
// It reports the live heap after the first and the last, and all that the runtime holds.
func BenchmarkShift(b *testing.B) {
	s := must(Open(b.TempDir(), true))
	rig := s.NewRig(scanners.OnlyVirtual())
	defer rig.Close()
	var first, last runtime.MemStats
	for b.Loop() {
		if built := must(s.BookTrainingSubject(b.Context(), rig, Watcher{})); built.File == nil {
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
