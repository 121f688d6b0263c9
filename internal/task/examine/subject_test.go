package examine

import (
	"image"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

// BenchmarkRecognition books ten inked fingers a second time, or six as a file from elsewhere gives them, beside
// 199 bookings of other fingers. It reports how often the first booking is ranked first, and then matched.
func BenchmarkRecognition(b *testing.B) {
	var rolls [][2]*image.Gray
	var features [][2]*sequence.Features
	for _, row := range printtest.Expected(b, "nfiq.tsv") {
		if name, ok := strings.CutPrefix(row["file"], "rolls/sd4/f"); ok {
			both := [2]*image.Gray{printtest.Load(b, "rolls/sd4/f"+name), printtest.Load(b, "rolls/sd4/s"+name)}
			rolls, features = append(rolls, both),
				append(features, [2]*sequence.Features{sequence.Extract(both[0]), sequence.Extract(both[1])})
		}
	}
	subject := func(fingers []int) Subject {
		s := Subject{}
		for i, f := range fingers {
			s[finger.Position(i+1)] = shownFinger{finger.Position(i + 1), features[f][1]}
		}
		return s
	}
	var sketches []sequence.Sketch
	for _, both := range features {
		sketches = append(sketches, both[0].Sketch())
	}
	stored := func(fingers []int) Outline {
		o := Outline{}
		for i, f := range fingers {
			o[finger.Position(i+1)] = outlinedFinger{finger.Position(i + 1), sketches[f]}
		}
		return o
	}
	compare := func(s Subject, fingers []int) Kinship {
		earlier := stored(fingers)
		_, common := s.Outline().Resemblance(earlier)
		none := func(finger.Position) *image.Gray { return nil }
		return s.Compare(none, earlier, func(p finger.Position) *image.Gray { return rolls[fingers[p-1]][0] }, common)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for name, count := range map[string]int{"ten fingers": 10, "six fingers": 6} {
		b.Run(name, func(b *testing.B) {
			var first, matched, falselyMatched, tried float64
			least := 1.0
			var rivals []float64
			for b.Loop() {
				order := random.Perm(len(rolls))
				own, others := order[:count], order[count:]
				again := subject(own)
				outline := again.Outline()
				likeness, _ := outline.Resemblance(stored(own))
				var rival float64
				var nearest []int
				for range 199 {
					random.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
					if got, _ := outline.Resemblance(stored(others[:count])); got > rival {
						rival, nearest = got, slices.Clone(others[:count])
					}
				}
				tried, least, rivals = tried+1, min(least, likeness), append(rivals, rival)
				if likeness > rival {
					first++
				}
				if likeness >= LeastResemblance && compare(again, own) == SameFingers {
					matched++
				}
				if compare(again, nearest) != NotShownSame {
					falselyMatched++
				}
			}
			slices.Sort(rivals)
			b.ReportMetric(100*first/tried, "%-first")
			b.ReportMetric(100*matched/tried, "%-matched")
			b.ReportMetric(100*falselyMatched/tried, "%-false")
			b.ReportMetric(least, "least-own")
			b.ReportMetric(rivals[len(rivals)/2], "median-rival")
		})
	}
}
