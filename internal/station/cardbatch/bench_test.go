package cardbatch

import (
	"fmt"
	"path/filepath"
	"runtime"
	"testing"

	"livescan/internal/testkit/cardtest"
)

// BenchmarkGrowth builds a batch of whole cards, and one ten times as long; run it with -benchtime 1x.
// Equal times for each card mean linear time. MB-peak is all that the runtime has held so far.
func BenchmarkGrowth(b *testing.B) {
	card := cardtest.Card{Prints: cardtest.Tidy(b), Ink: cardtest.BlueInk}.Draw()
	for _, count := range []int{2, 20} {
		b.Run(fmt.Sprint(count, "-cards"), func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				batch := newBatch(b)
				var rows []string
				for i := range count {
					card.Pix[0]-- // or the batch would take it for a repeat
					name := fmt.Sprint(i, ".tif")
					cardtest.SavePages(b, filepath.Join(batch.Scans, name), card)
					rows = append(rows, name+",,SAMPLE/ALEX")
				}
				setRows(b, batch, rows...)
				b.StartTimer()
				if report := must(batch.Run(b.Context())); report.Count(Built) != count {
					b.Fatalf("%s", report.CSV())
				}
			}
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			b.ReportMetric(1e3*b.Elapsed().Seconds()/float64(b.N*count), "ms/card")
			b.ReportMetric(float64(memory.Sys)/1e6, "MB-peak")
		})
	}
}
