package sequence

import (
	"fmt"
	"image"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// errorRates holds the verdicts on pairs of prints, each given as a rolled thumb and its plain impression.
type errorRates struct {
	falseErrors, confirmed, strangers, goodStrangers, falseYes, turnedInPair, turnedAlone, falseTurned rate
}

func checkPair(roll, plain *Features) Result {
	var set Set
	set.PutRolled(finger.RightThumb, roll)
	set.PutPlain(finger.PlainRightThumb, []PlainFinger{{finger.RightThumb, plain}}, true)
	return set.Check()
}

// measureErrors tries each impression with the next of its finger, also turned, and with one of the next finger.
func measureErrors(t *testing.T, set printSet, isGood func(*impression) bool) (r errorRates) {
	var good []*impression
	for f, impressions := range set {
		for i, one := range impressions {
			partner := impressions[(i+1)%len(impressions)].features
			got := checkPair(one.features, partner)
			r.falseErrors.count(got.Findings.HasErrors())
			r.confirmed.count(len(got.Confirmed) > 0)
			r.falseTurned.count(one.features.Findings().HasErrors())

			next := set[(f+1)%len(set)]
			got = checkPair(one.features, next[i%len(next)].features)
			r.strangers.count(got.Findings.HasErrors())
			r.falseYes.count(len(got.Confirmed) > 0)

			turned := Extract(gray.Orient(readImage(t, one.path), []int{6, 3, 8}[(f+i)%3]))
			r.turnedAlone.count(turned.Findings().HasErrors())
			r.turnedInPair.count(slices.ContainsFunc(checkPair(turned, partner).Findings, func(f finding.Finding) bool {
				return f.Position == finger.RightThumb && strings.Contains(f.Message, "turned")
			}))
			if isGood(one) {
				good = append(good, one)
			}
		}
	}
	for i, one := range good {
		other := good[(i+len(good)/2)%len(good)]
		if !slices.ContainsFunc(set, func(f []*impression) bool {
			return slices.Contains(f, one) && slices.Contains(f, other)
		}) {
			r.goodStrangers.count(checkPair(one.features, other.features).Findings.HasErrors())
		}
	}
	t.Logf("true pairs: error %v, confirmed %v", r.falseErrors, r.confirmed)
	t.Logf("strangers: error if both are good %v, error of all %v, confirmed %v", r.goodStrangers,
		r.strangers, r.falseYes)
	t.Logf("turned: error in a pair %v, alone %v; upright called turned %v", r.turnedInPair, r.turnedAlone,
		r.falseTurned)
	return r
}

func readImage(t *testing.T, path string) *image.Gray {
	img, err := imagefile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return img.Gray
}

// ratedGood returns the prints that both versions of NIST's quality tool call good, by their folder and name.
func ratedGood(t *testing.T) func(*impression) bool {
	key := func(file string) string { return path.Join(path.Base(path.Dir(file)), path.Base(file)) }
	good := map[string]bool{}
	for _, row := range printtest.Expected(t, "nfiq.tsv") {
		level, _ := strconv.Atoi(row["nfiq1"])
		score, _ := strconv.Atoi(row["nfiq2"])
		good[key(row["file"])] = level <= 2 && score >= 40
	}
	return func(one *impression) bool { return good[key(strings.ReplaceAll(one.path, `\`, "/"))] }
}

func TestErrorsOnInkedRolls(t *testing.T) {
	printtest.Heavy(t)
	var set printSet
	for _, row := range printtest.Expected(t, "nfiq.tsv") {
		if name, isFirst := strings.CutPrefix(row["file"], "rolls/sd4/f"); isFirst {
			var both []*impression
			for _, take := range "fs" {
				file := testkit.Shared(t, "corpus", fmt.Sprintf("rolls/sd4/%c%s", take, name))
				both = append(both, &impression{file, Extract(readImage(t, file))})
			}
			set = append(set, both)
		}
	}
	r := measureErrors(t, set, ratedGood(t))
	if r.falseErrors.share() > 0.005 || r.falseTurned.share() > 0.005 || r.falseYes.happened > 0 ||
		r.goodStrangers.share() < 0.8 || r.turnedInPair.share() < 0.9 {
		t.Error("too many false errors, or too few true ones")
	}
}

func TestErrorsOnPublicSets(t *testing.T) {
	forEachSet(t, func(t *testing.T, set printSet) {
		if r := measureErrors(t, set, ratedGood(t)); r.falseYes.happened > 0 || r.falseErrors.happened > 1 {
			t.Error("a stranger is confirmed, or true pairs have errors")
		}
	})
}
