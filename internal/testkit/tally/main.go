// Command tally reads the output of go test -json. It prints what a plain go test would, and
// ends with how many tests passed, failed and skipped, and why they skipped.
package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
)

func main() {
	if !report(os.Stdin, os.Stdout) {
		os.Exit(1)
	}
}

// outcome is ordered so that, of a test that is run twice, the greater counts.
type outcome int

const (
	skipped outcome = iota
	passed
	failed
)

var outcomes = map[string]outcome{"skip": skipped, "pass": passed, "fail": failed}

// testID names a test, or with no Test its package.
type testID struct{ Package, Test string }

type event struct {
	testID
	Action, Output string
}

type result struct {
	outcome outcome
	// reason is why the test skipped.
	reason string
}

type tally struct {
	out io.Writer
	// running holds the output of each test and package that has not ended.
	running map[testID][]string
	results map[testID]result
}

// report returns whether nothing failed.
func report(in io.Reader, out io.Writer) bool {
	t := tally{out: out, running: map[testID][]string{}, results: map[testID]result{}}
	for lines := bufio.NewReader(in); ; {
		line, err := lines.ReadBytes('\n')
		var e event
		if json.Unmarshal(line, &e) == nil {
			t.take(e)
		} else {
			fmt.Fprintf(out, "%s", line)
		}
		if err != nil {
			return t.summarize()
		}
	}
}

func (t *tally) take(e event) {
	ended, isEnd := outcomes[e.Action]
	switch {
	case e.Action == "build-output":
		fmt.Fprint(t.out, e.Output)
	case e.Action == "run":
		t.running[e.testID] = nil
	case e.Action == "output" && !strings.HasPrefix(e.Output, "=== "):
		t.running[e.testID] = append(t.running[e.testID], e.Output)
	case isEnd && e.Test == "":
		t.endPackage(e.testID, ended)
	case isEnd:
		t.end(e.testID, ended)
	}
}

func (t *tally) end(id testID, ended outcome) {
	output := t.running[id]
	delete(t.running, id)
	if ended == failed {
		fmt.Fprint(t.out, strings.Join(output, ""))
	}
	if before, ran := t.results[id]; !ran || ended > before.outcome {
		t.results[id] = result{ended, skipReason(output)}
	}
}

func (t *tally) endPackage(pkg testID, ended outcome) {
	if ended != failed {
		// The last line is go test's own.
		output := t.running[pkg]
		fmt.Fprint(t.out, strings.Join(output[max(0, len(output)-1):], ""))
		maps.DeleteFunc(t.running, func(id testID, _ []string) bool { return id.Package == pkg.Package })
		return
	}
	// A crash or a timeout leaves tests unfinished, and its message is in the output of one of them.
	for id := range t.running {
		if id.Package == pkg.Package && id != pkg {
			t.end(id, failed)
		}
	}
	t.end(pkg, failed)
}

var (
	logLine    = regexp.MustCompile(`^\s+\S+\.go:\d+: (?:skipped: )?(.*\S)`)
	sharedPath = regexp.MustCompile(` at .*\bshared\b.*`)
)

// skipReason returns the last thing that a test logged, without the file that it missed.
func skipReason(output []string) string {
	for _, line := range slices.Backward(output) {
		if match := logLine.FindStringSubmatch(line); match != nil {
			return sharedPath.ReplaceAllString(match[1], " in ../shared")
		}
	}
	return "no reason given"
}

// dropGroups leaves out each test or package whose subtests already account for its outcome.
func (t *tally) dropGroups() {
	for id, own := range maps.Clone(t.results) {
		for id.Test != "" {
			id.Test = id.Test[:max(0, strings.LastIndexByte(id.Test, '/'))]
			if own.outcome == failed || t.results[id].outcome == passed {
				delete(t.results, id)
			}
		}
	}
}

func (t *tally) summarize() bool {
	t.dropGroups()
	counts, reasons := map[outcome]int{}, map[string]int{}
	for _, r := range t.results {
		counts[r.outcome]++
		if r.outcome == skipped {
			reasons[r.reason]++
		}
	}
	if len(reasons) > 0 {
		fmt.Fprintln(t.out, "\nWhy tests were skipped:")
	}
	commonestFirst := func(a, b string) int { return cmp.Or(reasons[b]-reasons[a], cmp.Compare(a, b)) }
	for _, reason := range slices.SortedFunc(maps.Keys(reasons), commonestFirst) {
		fmt.Fprintf(t.out, "%5d  %s\n", reasons[reason], reason)
	}
	fmt.Fprintf(t.out, "\n%d passed, %d failed, %d skipped\n", counts[passed], counts[failed], counts[skipped])
	return counts[failed] == 0
}
