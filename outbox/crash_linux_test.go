package outbox

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"livescan/internal/sys/atomicfile"
	"livescan/outbox/transport"
)

// The test binary runs itself as a station that is killed, or whose disk fills up.
func TestMain(m *testing.M) {
	if order := os.Getenv("OUTBOX_TEST_JOB"); order != "" {
		runJob(order)
		return
	}
	if root := os.Getenv("OUTBOX_TEST_STATION"); root != "" {
		if limit := os.Getenv("OUTBOX_TEST_DISK"); limit != "" {
			var bytes uint64
			_, _ = fmt.Sscan(limit, &bytes)
			signal.Ignore(syscall.SIGXFSZ)
			_ = syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: bytes, Max: bytes})
		}
		fmt.Println("started -")
		fmt.Println("error", shift(site(root)))
		return
	}
	os.Exit(m.Run())
}

// site is a folder with a store, a drop folder and an inbox.
type site string

func (s site) path(elem ...string) string {
	return filepath.Join(append([]string{string(s)}, elem...)...)
}

func newSite(t *testing.T) site {
	s := site(t.TempDir())
	noError(t, errors.Join(os.Mkdir(s.path("drop"), 0o755), os.Mkdir(s.path("inbox"), 0o755)))
	return s
}

// shift books, sends and receives until an error, and prints each step once it is acknowledged.
func shift(at site) error {
	s, err := Open(at.path("store"))
	for err == nil {
		err = book(s, at)
	}
	return err
}

func book(s *Store, at site) error {
	serial, err := s.NextSerial()
	if err != nil {
		return err
	}
	tcn := fmt.Sprint("T", serial)
	fmt.Println("serial", tcn)
	steps := []struct {
		name string
		do   func() error
	}{
		{"drafted", func() error { return s.SaveDraft(tcn, []byte("1"), map[string][]byte{"01": fileFor(tcn)}, nil) }},
		{"redrafted", func() error {
			return s.SaveDraft(tcn, []byte("2"), map[string][]byte{"02": fileFor(tcn)}, []string{"01"})
		}},
		{"queued", func() error {
			_, _, err := s.Add(fileFor(tcn), Details{TCN: tcn, DraftID: tcn})
			return err
		}},
		{"tried", func() error {
			_, err := s.SendAll(context.Background(), toFolder(at.path("drop")))
			return err
		}},
		{"answered", func() error { return atomicfile.Write(at.path("inbox", tcn+".sre"), hit(state, tcn), 0o644) }},
		{"collected", func() error {
			_, err := s.Collect(must(OpenSource(context.Background(), transport.Endpoint{URL: at.path("inbox")})))
			return err
		}},
		{"compacted", func() error {
			if serial%5 != 0 {
				return nil
			}
			return s.Compact()
		}},
	}
	for _, step := range steps {
		if err := step.do(); err != nil {
			return err
		}
		fmt.Println(step.name, tcn)
	}
	return nil
}

// ledger is every step that was acknowledged, as "step TCN".
type ledger map[string]bool

// work runs a station until it ends, or kills it a moment after its nth line. It returns the last line.
func (l ledger) work(t *testing.T, at site, killAfter int, moment time.Duration, env ...string) (last string) {
	cmd := exec.Command(os.Args[0])
	cmd.Env = append(append(os.Environ(), env...), "OUTBOX_TEST_STATION="+string(at), "GORACE=atexit_sleep_ms=0")
	cmd.Stderr = os.Stderr
	lines := bufio.NewScanner(must(cmd.StdoutPipe()))
	noError(t, cmd.Start())
	for n := 1; lines.Scan(); n++ {
		if last = lines.Text(); l[last] && strings.HasPrefix(last, "serial") {
			t.Errorf("the %s came twice", last)
		}
		if l[last] = true; n == killAfter {
			time.Sleep(moment)
			_ = cmd.Process.Kill()
		}
	}
	_ = cmd.Wait()
	return last
}

// verify checks the promises against the folder as the station left it.
func (l ledger) verify(t *testing.T, at site) {
	t.Helper()
	s := must(Open(at.path("store")))
	if report := must(s.Check()); len(report.Problems) > 0 {
		t.Fatal(report.Problems)
	}
	for _, file := range must(os.ReadDir(at.path("drop"))) {
		if name := file.Name(); name[0] != '.' &&
			!bytes.Equal(must(os.ReadFile(at.path("drop", name))), fileFor(strings.TrimSuffix(name, ".eft"))) {
			t.Fatalf("%s is visible and partial", name)
		}
	}
	exists := func(elem ...string) bool { _, err := os.Stat(at.path(elem...)); return err == nil }
	for line := range l {
		tcn, isSerial := strings.CutPrefix(line, "serial ")
		if !isSerial {
			continue
		}
		entry, notQueued := s.Get(tcn)
		draft, blobs, noDraft := s.LoadDraft(tcn)
		for promise, broken := range map[string]bool{
			"a booking is a draft or an entry, never both": notQueued == nil && noDraft == nil,
			"a saved draft is kept":                        l["drafted "+tcn] && notQueued != nil && noDraft != nil,
			"a draft is whole and the latest": noDraft == nil &&
				(string(draft.Meta) != fmt.Sprint(len(blobs)) || l["redrafted "+tcn] && len(blobs) != 2),
			"a queued file is kept": l["queued "+tcn] &&
				(notQueued != nil || !bytes.Equal(must(s.File(tcn)), fileFor(tcn))),
			"what is shown as sent has arrived": entry.State == Sent && !exists("drop", tcn+".eft"),
			"a response is at its source or stored": l["answered "+tcn] && entry.State != Identified &&
				!exists("inbox", tcn+".sre"),
			"a collected response is stored once": l["collected "+tcn] && len(entry.Responses) != 1,
		} {
			if broken {
				t.Fatalf("%s breaks the promise that %s: %+v", tcn, promise, entry)
			}
		}
	}
}

// finish checks that one send delivers whatever the station left waiting or half-sent.
func finish(t *testing.T, at site) {
	s := must(Open(at.path("store")))
	must(s.SendAll(t.Context(), toFolder(at.path("drop"))))
	counts, files := must(s.Counts()), must(os.ReadDir(at.path("drop")))
	if counts.ByState[Queued] > 0 || len(files) != counts.Total {
		t.Errorf("%d files were delivered for %+v", len(files), counts)
	}
}

func TestKilledAtRandom(t *testing.T) {
	sites, killsEach := 20, 16
	if testing.Short() {
		sites = 1
	}
	random := rand.New(rand.NewPCG(5, 8))
	lastSteps := map[string]int{}
	for range sites {
		at, acknowledged := newSite(t), ledger{}
		for kill := range killsEach {
			// The first kill falls while the store is being created.
			last := acknowledged.work(t, at, 1+min(kill, 1)*random.IntN(9),
				time.Duration(random.IntN(1500))*time.Microsecond)
			if strings.HasPrefix(last, "error") {
				t.Fatal(last)
			}
			lastSteps[strings.Fields(last)[0]]++
			if kill%4 == 3 {
				acknowledged.verify(t, at)
			}
		}
		finish(t, at)
	}
	t.Log("kills by the last acknowledged step:", lastSteps)
}

// The limit on file size stands in for a full disk: the same writes fail, and it needs no privilege.
func TestAFullDiskLosesNothing(t *testing.T) {
	at, acknowledged := newSite(t), ledger{}
	for _, limit := range []int{0, 10_000, 20_000, 40_000, 70_000, 140_000, 300_000} {
		last := acknowledged.work(t, at, 0, 0, fmt.Sprint("OUTBOX_TEST_DISK=", limit))
		if !strings.Contains(last, "Free some disk space") {
			t.Errorf("with room for %d bytes the station says: %s", limit, last)
		}
		acknowledged.verify(t, at)
	}
	finish(t, at)
	if must(must(Open(at.path("store"))).Counts()).ByState[Identified] < 3 {
		t.Errorf("the station never got far enough to have something to lose: %v", acknowledged)
	}
}
