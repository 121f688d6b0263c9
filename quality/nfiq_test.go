package quality_test

import (
	"strconv"
	"strings"
	"testing"

	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/quality"
)

// agreement counts how the verdicts on one set of prints agree with NFIQ.
type agreement struct {
	good, quiet, bad, failed int
	scores, nfiq1, nfiq2     []float64
}

func (a *agreement) add(report quality.Report, nfiq1, nfiq2 float64) {
	switch {
	case nfiq1 <= 2 && nfiq2 >= 40:
		a.good++
		if len(report.Findings) == 0 {
			a.quiet++
		}
	case nfiq1 >= 4 && nfiq2 <= 10:
		a.bad++
		if !report.OK() {
			a.failed++
		}
	}
	if nfiq2 >= 0 { // NFIQ 2 gives no score to a few of the worst
		a.scores = append(a.scores, float64(report.Score))
		a.nfiq1, a.nfiq2 = append(a.nfiq1, nfiq1), append(a.nfiq2, nfiq2)
	}
}

func verdictsAgreeWithNFIQ(t *testing.T) {
	printtest.Heavy(t)
	sets := map[string]*agreement{"ink rolled": {}, "live plain": {}}
	for _, row := range printtest.Expected(t, "nfiq.tsv") {
		if strings.Contains(row["file"], ":") { // not in the corpus
			continue
		}
		p := quality.Print{Image: printtest.Load(t, row["file"]), Paper: row["kind"] == "ink rolled"}
		if p.Paper {
			position, _ := strconv.Atoi(row["position"])
			p.Position = finger.Position(position)
		}
		report := quality.Check(p)
		if report.Score < 20 && report.OK() {
			t.Errorf("%s passes with a score of %d", row["file"], report.Score)
		}
		for _, f := range report.Findings {
			if strings.HasPrefix(f.Message, "Smeared") {
				t.Errorf("%s never slid, yet: %v", row["file"], f)
			}
		}
		nfiq1, _ := strconv.ParseFloat(row["nfiq1"], 64)
		nfiq2, _ := strconv.ParseFloat(row["nfiq2"], 64)
		sets[row["kind"]].add(report, nfiq1, nfiq2)
	}
	for kind, a := range sets {
		rho1, rho2 := spearman(a.scores, a.nfiq1), spearman(a.scores, a.nfiq2)
		t.Logf("%s: %d of %d good prints draw no finding, %d of %d bad ones fail; rank correlation %.2f with NFIQ 1 "+
			"and %.2f with NFIQ 2", kind, a.quiet, a.good, a.failed, a.bad, rho1, rho2)
		if 10*a.quiet < 9*a.good || 10*a.failed < 9*a.bad || !(rho2 >= 0.8) {
			t.Errorf("%s prints miss a target", kind)
		}
		if kind == "ink rolled" && !(rho1 <= -0.7) { // the plain prints nearly all share two of its five levels
			t.Errorf("rank correlation with NFIQ 1: %.2f", rho1)
		}
	}
}
