package examine

import (
	"testing"

	"livescan/capture/slap"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

// BenchmarkCard covers segmenting, extracting and matching. Run with -cpu 1, it gives the CPU time.
func BenchmarkCard(b *testing.B) {
	inOrder, handsSwapped := printtest.TenPrint(b), printtest.TenPrint(b)
	for _, p := range finger.Rolls()[:5] {
		handsSwapped[p], handsSwapped[p+5] = inOrder[p+5], inOrder[p]
	}
	run := func(name string, prints images) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for p, img := range prints {
					prints[p] = printtest.Unseen(img)
				}
				CheckSequence(prints, nil)
			}
		})
	}
	run("in order", inOrder)
	run("hands swapped", handsSwapped)
}

// BenchmarkNewRoll is the wait after the last roll of a booking. A roll that
// matches nothing is the worst case: it is compared with every other print.
func BenchmarkNewRoll(b *testing.B) {
	s := card(b)
	for name, roll := range map[string]images{"right": s.images, "unmatched": {10: printtest.Mirror(s.images[1])}} {
		b.Run(name, func(b *testing.B) {
			set := s.arranged(nil)
			set.Check()
			for b.Loop() {
				Analyze(finger.LeftLittle, roll[finger.LeftLittle], slap.Result{}).PutInto(set)
				set.Check()
			}
		})
	}
}
