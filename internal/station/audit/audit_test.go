package audit

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

var noon = time.Date(2026, 3, 10, 12, 0, 0, 0, time.Local)

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

func add(t testing.TB, l *Log, events ...Event) {
	t.Helper()
	if err := l.Append(events...); err != nil {
		t.Fatal(err)
	}
}

func write(t testing.TB, l *Log, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(l.path(name), data, 0o600); err != nil {
		t.Fatal(err)
	}
}

// filled returns a log of six entries: its beginning, and a view on each of five days.
func filled(t testing.TB) *Log {
	l := In(t.TempDir())
	var events []Event
	for i := range 5 {
		events = append(events, Event{
			Time: noon.AddDate(0, 0, i), User: "jdoe", Source: Window, Kind: View, Ref: fmt.Sprint("TCN-", i),
			Failed: i == 3, Training: i == 4,
		})
	}
	add(t, l, events...)
	return l
}

func problems(l *Log) string { return strings.Join(must(l.Verify(Seal{})).Problems, "\n") }

func TestTamperingShowsAndLaterEntriesDoNotHideIt(t *testing.T) {
	edit := func(change func(lines [][]byte) [][]byte) func(*Log) {
		return func(l *Log) {
			write(t, l, logName,
				bytes.Join(change(slices.Collect(bytes.Lines(must(os.ReadFile(l.path(logName)))))), nil))
		}
	}
	rename := func(to string) func(*Log) {
		return edit(func(lines [][]byte) [][]byte {
			lines[2] = bytes.Replace(lines[2], []byte("jdoe"), []byte(to), 1)
			return lines
		})
	}
	remove := func(name string) func(*Log) { return func(l *Log) { os.Remove(l.path(name)) } }
	for name, c := range map[string]struct {
		tamper func(*Log)
		want   string
	}{
		"altered":    {rename("jroe"), "Entry 3 has been altered"},
		"lengthened": {rename("someone"), "Entry 3 has been altered"},
		"removed": {edit(func(l [][]byte) [][]byte { return slices.Delete(l, 2, 4) }),
			"Entries 3 to 4 are missing"},
		"start removed": {edit(func(l [][]byte) [][]byte { return l[2:] }), "Entries 1 to 2 are missing"},
		"reordered": {edit(func(l [][]byte) [][]byte {
			l[2], l[3] = l[3], l[2]
			return l
		}), "Entry 3 is out of place"},
		"repeated": {edit(func(l [][]byte) [][]byte { return append(l, l[5]) }), "Entry 6 is out of place"},
		"inserted": {edit(func(l [][]byte) [][]byte {
			return slices.Insert(l, 1, []byte("note\n"))
		}), "after entry 1 is not an entry"},
		"cut":          {edit(func(l [][]byte) [][]byte { return l[:4] }), "ends at entry 4, and had 6"},
		"cut mid-line": {edit(func(l [][]byte) [][]byte { l[5] = l[5][:30]; return l }), "cut short"},
		"log deleted":  {remove(logName), "cut short"},
		"head deleted": {remove(headName), "head file is missing"},
		"key deleted":  {remove(keyName), "key file is missing"},
	} {
		l := filled(t)
		c.tamper(l)
		if got := problems(l); !strings.Contains(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		add(t, l, Event{Kind: SignIn, Ref: "after"})
		if problems(l) == "" {
			t.Errorf("%s: the next entry hid it", name)
		}
		if newest := must(l.Newest(Query{}, 1)); newest[0].Ref != "after" {
			t.Errorf("%s: logging stopped, at %+v", name, newest)
		}
	}
}

func TestEveryChangedByteShows(t *testing.T) {
	l := In(t.TempDir())
	add(t, l, Event{Time: noon, User: "jdoe", Kind: View})
	sound := must(os.ReadFile(l.path(logName)))
	for i := range sound {
		changed := slices.Clone(sound)
		changed[i] ^= 1
		write(t, l, logName, changed)
		if report, err := l.Verify(Seal{}); err == nil && report.OK {
			t.Fatalf("byte %d (%q) can be changed", i, sound[i])
		}
	}
}

func TestAKillAtAnyByteLeavesASoundLog(t *testing.T) {
	l := filled(t)
	before := must(l.Files())
	add(t, l, Event{Kind: Capture}, Event{Kind: Override})
	after := must(l.Files())[logName]
	for size := len(after); size >= len(before[logName]); size -= 29 {
		write(t, l, logName, after[:size])
		write(t, l, headName, before[headName])
		if got := problems(l); got != "" {
			t.Fatalf("killed at %d: %s", size, got)
		}
		add(t, l, Event{Kind: SignIn})
		if report := must(l.Verify(Seal{})); !report.OK || report.Entries <= bytes.Count(after[:size], []byte("\n")) {
			t.Fatalf("going on after a kill at %d: %+v", size, report)
		}
	}
}

func TestWritersShareOneChain(t *testing.T) {
	dir := t.TempDir()
	var writers sync.WaitGroup
	for range 4 {
		writers.Go(func() {
			for range 10 {
				if err := In(dir).Append(Event{Kind: View}); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	if report := must(In(dir).Verify(Seal{})); !report.OK || report.Entries != 41 {
		t.Errorf("%+v", report)
	}
}

func TestASealExposesAnOldCopyPutBack(t *testing.T) {
	l := filled(t)
	old := must(l.Files())
	add(t, l, Event{Kind: Export})
	seal := must(ParseSeal(" " + strings.ToUpper(must(l.Verify(Seal{})).Seal)))
	add(t, l, Event{Kind: View})
	if report := must(l.Verify(seal)); !report.OK {
		t.Fatalf("%+v", report)
	}
	if err := l.Restore(old); err != nil {
		t.Fatal(err)
	}
	add(t, l, Event{Kind: View}, Event{Kind: View})
	if problems(l) != "" || must(l.Verify(seal)).OK {
		t.Error("the old copy should be sound in itself, and fail the seal")
	}
}

func TestANewerLogIsRefusedUntouched(t *testing.T) {
	l := filled(t)
	write(t, l, headName, bytes.Replace(must(l.Files())[headName], []byte("head 1"), []byte("head 2"), 1))
	before := must(l.Files())[logName]
	_, verifyErr := l.Verify(Seal{})
	for _, err := range []error{l.Append(Event{Kind: View}), verifyErr} {
		if err == nil || !strings.Contains(err.Error(), "newer") {
			t.Errorf("got %v", err)
		}
	}
	if !bytes.Equal(before, must(l.Files())[logName]) {
		t.Error("the log changed")
	}
}

func TestQueries(t *testing.T) {
	l := filled(t)
	var days Query
	if err := days.Days("2026-03-11", "2026/3/12"); err != nil {
		t.Fatal(err)
	}
	for want, q := range map[string]Query{
		"[6 5 4]": {}, "[4 3]": days, "[5]": {FailedOnly: true}, "[5 4 3]": {SkipTraining: true},
		"[1]": {Kinds: []Kind{LogNote}}, "[4]": {Search: "tcn-2 JDOE"},
	} {
		var numbers []uint64
		for _, e := range must(l.Newest(q, 3)) {
			numbers = append(numbers, e.Number)
		}
		if got := fmt.Sprint(numbers); got != want {
			t.Errorf("%+v: got %s, want %s", q, got, want)
		}
	}
	if days.Days("3/4/2026", "") == nil || days.Days("2026-03-12", "2026-03-11") == nil {
		t.Error("bad days were taken")
	}
}

func TestALongLogReadsTheSameBothWays(t *testing.T) {
	l := In(t.TempDir())
	add(t, l, slices.Repeat([]Event{{Kind: View, Detail: strings.Repeat("é", 1000)}}, 300)...)
	_, count, err := l.CSV(Query{})
	if newest := must(l.Newest(Query{}, 0)); err != nil || count != 301 || len(newest) != 301 ||
		newest[300].Number != 1 {
		t.Errorf("%d forward, %d backward, %v", count, len(newest), err)
	}
}

func TestExportStaysText(t *testing.T) {
	for ref, want := range map[string]string{
		"=1+1": "'=1+1", "@x": "'@x", "\t-2": "' -2", "a;=b": "a,=b", "a\n=b": "a =b", `a,"b"`: `a,"b"`,
		"00123456789012345678": "'00123456789012345678", "2600000001E": "2600000001E",
	} {
		l := In(t.TempDir())
		add(t, l, Event{Kind: View, Ref: ref})
		file, _, err := l.CSV(Query{Kinds: []Kind{View}})
		if rows := must(csv.NewReader(bytes.NewReader(file)).ReadAll()); err != nil || len(rows) != 2 ||
			rows[1][7] != want {
			t.Errorf("%q: got %q, %v", ref, rows, err)
		}
	}
}

func FuzzLog(f *testing.F) {
	l := filled(f)
	sound := must(l.Files())
	f.Add(sound[logName], sound[headName], "6-0000-0000-0000-0000-0000-0000")
	f.Add([]byte("{}\n\n{\"v\":9}"), []byte("livescan audit head 1 -1"), "x")
	f.Fuzz(func(t *testing.T, log, head []byte, sealText string) {
		write(t, l, logName, log)
		write(t, l, headName, head)
		seal, _ := ParseSeal(sealText)
		if report, err := l.Verify(seal); err == nil && report.OK && report.Entries != 6 {
			t.Errorf("passed with %d entries", report.Entries)
		}
		_, _ = l.Newest(Query{}, 0)
		_ = l.Append(Event{Kind: View})
	})
}

func BenchmarkAppend(b *testing.B) {
	l := filled(b)
	for b.Loop() {
		add(b, l, Event{Time: noon, User: "jdoe", Kind: Capture, Detail: "right thumb: live, score 80, good"})
	}
}

func BenchmarkVerify100000(b *testing.B) {
	l := In(b.TempDir())
	add(b, l, slices.Repeat([]Event{{Time: noon, User: "jdoe", Kind: Capture,
		Detail: "right thumb: live, score 80, good"}}, 100_000)...)
	for b.Loop() {
		must(l.Verify(Seal{}))
	}
}
