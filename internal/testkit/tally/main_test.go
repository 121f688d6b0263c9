package main

import (
	"encoding/json"
	"strings"
	"testing"
)

// stream turns lines of "action test output" into the events of one package. The test "-" is the package itself.
func stream(t *testing.T, lines []string) *strings.Reader {
	var text strings.Builder
	for _, line := range lines {
		action, rest, _ := strings.Cut(line, " ")
		test, output, _ := strings.Cut(rest, " ")
		e := event{testID{"p", strings.TrimPrefix(test, "-")}, action, output + "\n"}
		if err := json.NewEncoder(&text).Encode(e); err != nil {
			t.Fatal(err)
		}
	}
	return strings.NewReader(text.String())
}

func TestReport(t *testing.T) {
	for name, c := range map[string]struct {
		events []string
		want   string
		ok     bool
	}{
		"skips are grouped, and a test of skipped subtests is no pass": {[]string{
			"output A quiet", "pass A",
			"output B/1   a_test.go:1: skipped: this test needs data at /x/shared/one", "skip B/1",
			"output B/2   a_test.go:2: skipped: this test needs data at /x/shared/two", "skip B/2", "pass B",
			"skip C", "output - PASS", "output - ok p", "pass -",
		}, "ok p\n\nWhy tests were skipped:\n    2  this test needs data in ../shared\n    1  no reason given\n" +
			"\n1 passed, 0 failed, 3 skipped\n", true},
		"a failure is shown, and counted once": {[]string{
			"output A/1 wrong", "fail A/1", "pass A/2", "fail A", "output - FAIL p", "fail -",
		}, "wrong\nFAIL p\n\n1 passed, 1 failed, 0 skipped\n", false},
		"a test can fail after its subtests pass": {
			[]string{"pass A/1", "fail A", "fail -"}, "\n1 passed, 1 failed, 0 skipped\n", false},
		"a second run adds only its failures": {
			[]string{"pass A", "pass B", "pass -", "skip A", "fail B", "fail -"},
			"\n1 passed, 1 failed, 0 skipped\n", false},
		"a timeout fails the unfinished test": {
			[]string{"run A", "output A panic: timed out", "output - FAIL p", "fail -"},
			"panic: timed out\nFAIL p\n\n0 passed, 1 failed, 0 skipped\n", false},
		"a package that does not compile fails": {
			[]string{"build-output - undefined: x", "output - FAIL p [build failed]", "fail -"},
			"undefined: x\nFAIL p [build failed]\n\n0 passed, 1 failed, 0 skipped\n", false},
	} {
		var got strings.Builder
		if ok := report(stream(t, c.events), &got); ok != c.ok || got.String() != c.want {
			t.Errorf("%s: got %v and\n%s", name, ok, &got)
		}
	}
}
