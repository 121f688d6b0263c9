package sequence

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/testkit"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/tuning"
)

// rate counts how often something happened.
type rate struct{ happened, of int }

func (r *rate) count(happened bool) {
	r.of++
	if happened {
		r.happened++
	}
}

func (r rate) share() float64 { return float64(r.happened) / float64(max(r.of, 1)) }

func (r rate) String() string {
	return fmt.Sprintf("%d of %d (%.1f%%)", r.happened, r.of, 100*r.share())
}

func reaching(scores []float64, threshold float64) (r rate) {
	for _, score := range scores {
		r.count(score >= threshold)
	}
	return r
}

// separated counts the true pairs that score above every false pair, which needs no threshold.
func separated(same, different []float64) rate { return reaching(same, slices.Max(different)+1e-6) }

func ourScores(pairs [][2]*impression) (scores []float64) {
	for _, p := range pairs {
		scores = append(scores, float64(compare(pair{p[0].features, p[1].features, asTaken}).Score))
	}
	return scores
}

func TestRatesOnPublicSets(t *testing.T) {
	forEachSet(t, func(t *testing.T, set printSet) {
		samePairs, differentPairs := set.pairs()
		same, different := ourScores(samePairs), ourScores(differentPairs)
		t.Logf("%v true pairs beat the best of %d false pairs, %.1f", separated(same, different), len(different),
			slices.Max(different))
		t.Logf("likely: true %v, false %v", reaching(same, tuning.Likely), reaching(different, tuning.Likely))
		t.Logf("certain: true %v, false %v", reaching(same, tuning.Certain), reaching(different, tuning.Certain))
		var r bookingRates
		for first := 0; first+10 <= len(set); first += 10 {
			for roll := range set[first] {
				r.try(set[first:first+10], roll)
			}
		}
		t.Logf("in order: false error %v, rolls confirmed %v", r.falseError, r.confirmed)
		t.Logf("swap: error %v, at both %v, unnoticed %v", r.swapCaught, r.swapBoth, r.swapUnnoticed)
		t.Logf("twice: error %v; misleading advice %v", r.twiceCaught, r.misleading)
		// Officers stop heeding an error that is wrong more than once in 100 bookings, and a swap that passes
		// can put an arrest on the wrong record.
		if r.falseError.share() > 0.01 || r.swapUnnoticed.share() > 0.001 {
			t.Error("too many false errors or unnoticed swaps")
		}
	})
}

// bookingRates holds the verdicts on bookings made of ten fingers of a set.
type bookingRates struct {
	falseError, confirmed, swapCaught, swapBoth, swapUnnoticed, twiceCaught, misleading rate
}

// try takes one impression of each finger for its roll, the next for its plain
// impression, and the one after that for the same finger rolled a second time.
func (r *bookingRates) try(fingers printSet, roll int) {
	nth := func(p finger.Position, n int) *Features { return fingers[p-1][(roll+n)%len(fingers[p-1])].features }
	set := bookingOf(func(p finger.Position) (rolled, plain *Features) { return nth(p, 0), nth(p, 1) })
	inOrder := set.Check()
	r.falseError.count(inOrder.Findings.HasErrors())
	for _, p := range finger.Rolls() {
		r.confirmed.count(slices.Contains(inOrder.Confirmed, p))
		for _, q := range finger.Rolls()[p:] {
			set.PutRolled(p, nth(q, 0))
			set.PutRolled(q, nth(p, 0))
			got := set.Check()
			guilty := r.blamed(got, map[finger.Position]finger.Position{p: q, q: p})
			r.swapCaught.count(guilty > 0)
			r.swapBoth.count(guilty == 2)
			r.swapUnnoticed.count(slices.Contains(got.Confirmed, p) && slices.Contains(got.Confirmed, q))
			set.PutRolled(q, nth(q, 0))
		}
		set.PutRolled(p, nth(p, 0))
	}
	if len(fingers[0]) < 3 {
		return
	}
	for _, p := range finger.Rolls() {
		q := p%10 + 1
		set.PutRolled(p, nth(q, 2))
		r.twiceCaught.count(r.blamed(set.Check(), map[finger.Position]finger.Position{p: q, q: q}) > 0)
		set.PutRolled(p, nth(p, 0))
	}
}

// blamed returns how many of the positions involved have an error, given which finger
// each holds. It counts an error elsewhere, or the wrong finger named, as misleading.
func (r *bookingRates) blamed(got Result, holds map[finger.Position]finger.Position) (guilty int) {
	misnamed := false
	for p, named := range got.LooksLike {
		misnamed = misnamed || named != holds[p]
	}
	errs := got.Findings.Errors()
	for _, f := range errs {
		if holds[f.Position] != 0 {
			guilty++
		}
	}
	r.misleading.count(misnamed || len(errs) > guilty)
	return guilty
}

func bookingOf(prints func(finger.Position) (rolled, plain *Features)) *Set {
	set := new(Set)
	for _, image := range plainPositions {
		var fingers []PlainFinger
		for _, p := range image.Fingers() {
			rolled, plain := prints(p)
			set.PutRolled(p, rolled)
			fingers = append(fingers, PlainFinger{p, plain})
		}
		set.PutPlain(image, fingers, true)
	}
	return set
}

// BenchmarkBesideNBIS gives both matchers the same pairs, from a sample of each set because NBIS is slow.
// It reports the share of true pairs that each puts above every false pair, and times our comparisons.
func BenchmarkBesideNBIS(b *testing.B) {
	forEachSet(b, func(b *testing.B, set printSet) {
		const fingers, impressions = 20, 4
		set = set[:min(len(set), fingers)]
		for f := range set {
			set[f] = set[f][:min(len(set[f]), impressions)]
		}
		same, different := set.pairs()
		minutiae := nbisMinutiae(b, slices.Concat(set...))
		theirs := separated(nbisScores(b, minutiae, same), nbisScores(b, minutiae, different))
		var ours rate
		for b.Loop() {
			ours = separated(ourScores(same), ourScores(different))
		}
		b.ReportMetric(100*ours.share(), "%-ours")
		b.ReportMetric(100*theirs.share(), "%-NBIS")
	})
}

func nbisMinutiae(t testing.TB, all []*impression) map[*impression]string {
	mindtct, dir, files := testkit.NBIS(t, "mindtct"), t.TempDir(), map[*impression]string{}
	for i, one := range all {
		img, err := imagefile.Read(one.path)
		if err != nil {
			t.Fatal(err)
		}
		stem := filepath.Join(dir, strconv.Itoa(i))
		if err := os.WriteFile(stem+".png", imagefile.EncodePNG(img.Gray, imagefile.PrintPPI), 0o600); err != nil {
			t.Fatal(err)
		}
		if out, err := exec.Command(mindtct, stem+".png", stem).CombinedOutput(); err != nil {
			t.Fatalf("mindtct: %v: %s", err, out)
		}
		files[one] = stem + ".xyt"
	}
	return files
}

func nbisScores(t testing.TB, minutiae map[*impression]string, pairs [][2]*impression) (scores []float64) {
	var files []string
	for _, p := range pairs {
		files = append(files, minutiae[p[0]], minutiae[p[1]])
	}
	out, err := exec.Command(testkit.NBIS(t, "bozorth3"), files...).Output()
	if err != nil {
		t.Fatalf("bozorth3: %v", err)
	}
	for _, field := range strings.Fields(string(out)) {
		score, err := strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
		scores = append(scores, score)
	}
	if len(scores) != len(pairs) {
		t.Fatalf("bozorth3 gave %d scores for %d pairs", len(scores), len(pairs))
	}
	return scores
}
