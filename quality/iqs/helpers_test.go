package iqs_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"livescan/quality/iqs"
)

func limits(t testing.TB, name string) *iqs.Limits {
	t.Helper()
	l, err := iqs.LoadLimits(name)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

// judged returns a function that checks a test's outcome: its errors must have exactly the codes given.
func judged(t *testing.T, codes ...string) func(iqs.Result, error) iqs.Result {
	return func(r iqs.Result, err error) iqs.Result {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, f := range r.Findings.Errors() {
			got = append(got, f.Code)
		}
		if want := strings.Fields(strings.Join(codes, " ")); !slices.Equal(got, want) || r.OK != (len(want) == 0) {
			t.Errorf("ok %v with errors %v, want %v: %s\n%v", r.OK, got, want, r.Summary, r.Findings)
		}
		return r
	}
}

// refused returns a function that checks that a test's input was refused with a message holding text.
func refused(t *testing.T, text string) func(iqs.Result, error) {
	return func(r iqs.Result, err error) {
		t.Helper()
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got %v (%s), want an error about %q", err, r.Summary, text)
		}
	}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	t.Logf("error of %s: %.4f", what, math.Abs(got-want))
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4f, want %.4f within %g", what, got, want, tolerance)
	}
}

// skipIfShort leaves out the tests that draw many targets.
func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("draws many targets")
	}
}
