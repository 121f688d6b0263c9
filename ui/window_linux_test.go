package ui

import (
	"bufio"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"livescan/internal/format/recordimage"
	"livescan/internal/pixel/gray"
	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/testkit"
	"livescan/internal/testkit/cardtest"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/outbox"
)

// realWindow is the built program on an X server of its own, worked by real key presses.
type realWindow struct {
	t       testing.TB
	program string
	env     []string
	running *exec.Cmd
}

func newRealWindow(t testing.TB, home string) *realWindow {
	w := &realWindow{t: t, program: filepath.Join(t.TempDir(), "livescan")}
	server := exec.CommandContext(t.Context(), testkit.Program(t, "Xvfb"), "-displayfd", "1", "-nolisten",
		"tcp", "-noreset", "-screen", "0", "1366x768x24")
	server.Cancel = func() error { return server.Process.Signal(os.Interrupt) }
	server.WaitDelay = 5 * time.Second
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() })
	display, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb did not start: %v", err)
	}
	// The empty -tags overrides a ci in GOFLAGS, which would build the program without its real window.
	if out, err := exec.Command("go", "build", "-tags=", "-ldflags=-s -w", "-o", w.program, "livescan").
		CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	requireLateLibraries(t, w.program)
	w.env = []string{"DISPLAY=:" + strings.TrimSpace(display), "LIVESCAN_HOME=" + home, "HOME=" + t.TempDir(),
		"LANG=C", "PATH=" + t.TempDir()}
	return w
}

func (w *realWindow) start(args ...string) {
	w.running = exec.CommandContext(w.t.Context(), w.program, args...)
	w.running.Env, w.running.Stderr = w.env, os.Stderr
	if err := w.running.Start(); err != nil {
		w.t.Fatal(err)
	}
	w.t.Cleanup(w.kill)
	w.until("the window", func() bool {
		return w.xdotool("search", "--onlyvisible", "--name", "^livescan", "windowfocus") == nil
	})
}

func (w *realWindow) kill() {
	_ = w.running.Process.Kill()
	_ = w.running.Wait()
}

// stop fails unless the program ends cleanly on a signal. One that lingers is made to print its goroutines.
func (w *realWindow) stop(signal os.Signal) {
	w.t.Helper()
	process := w.running.Process
	overdue := time.AfterFunc(time.Minute, func() { _ = process.Signal(syscall.SIGQUIT) })
	defer overdue.Stop()
	stuck := time.AfterFunc(2*time.Minute, func() { _ = process.Kill() })
	defer stuck.Stop()
	if err := errors.Join(process.Signal(signal), w.running.Wait()); err != nil {
		w.t.Errorf("the program did not end cleanly on the signal %q: %v", signal, err)
	}
}

func (w *realWindow) xdotool(args ...string) error {
	ctx, cancel := context.WithTimeout(w.t.Context(), time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, testkit.Program(w.t, "xdotool"), args...)
	command.Env = w.env
	return command.Run()
}

func (w *realWindow) until(what string, done func() bool) {
	w.t.Helper()
	for deadline := time.Now().Add(4 * time.Minute); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			w.t.Fatalf("never saw %s", what)
		}
	}
}

func (w *realWindow) shows(page string) bool {
	return w.xdotool("search", "--name", "^livescan - "+page+"$") == nil
}

func (w *realWindow) send(action, keys string) {
	w.t.Helper()
	if err := w.xdotool(action, keys); err != nil {
		w.t.Fatal(err)
	}
}

// pressUntil repeats a key that is ignored while the page is still loading, and harmless on the next.
func (w *realWindow) pressUntil(key, what string, done func() bool) {
	w.t.Helper()
	w.until(what, func() bool {
		w.send("key", key)
		time.Sleep(300 * time.Millisecond)
		return done()
	})
}

func TestTheRealCardEndsInTheOutboxThoughTheProgramIsKilled(t *testing.T) {
	printtest.Heavy(t)
	card, home := testkit.Shared(t, "corpus", "tenprint", "nist-card"), t.TempDir()
	st, err := station.Open(home, true)
	if err != nil {
		t.Fatal(err)
	}
	draft := func() booking.DraftSummary {
		drafts, _ := booking.NewDesk(st).Drafts()
		return append(drafts, booking.DraftSummary{})[0]
	}
	w := newRealWindow(t, home)

	w.start("--prints", card)
	w.pressUntil("F2", "the example form saved", func() bool { return draft().Name != "" })
	w.send("type", "Keys, Real")
	w.until("the typed name saved", func() bool { return draft().Name == "KEYS,REAL" })
	w.send("key", "F10")
	w.until("the first prints", func() bool { return draft().Settled >= 2 })
	w.kill()

	w.start("--prints", card)
	w.pressUntil("Return", "the draft offered again", func() bool { return w.shows("Booking") })
	w.send("key", "F10")
	w.until("the review, with no key pressed", func() bool { return w.shows("Review") })
	var entries []outbox.Entry
	w.pressUntil("F10", "the queued file", func() bool {
		entries, _, _ = st.Store.List(outbox.Query{})
		return len(entries) > 0
	})
	if len(entries) != 1 || entries[0].Name != "KEYS,REAL" || draft().ID != "" {
		t.Fatalf("outbox %+v, draft %+v", entries, draft())
	}
	wantTheCard(t, st, entries[0].TCN)
	w.until("the stand-in agency's answer", func() bool {
		entry, _ := st.Store.Get(entries[0].TCN)
		return entry.State == outbox.NotIdentified || entry.State == outbox.Identified
	})
	w.stop(os.Interrupt)

	// A signal may come before Fyne listens for one, as when someone logs out at once.
	w.start()
	w.stop(syscall.SIGTERM)
}

// wantTheCard fails unless each position of a queued file shows that box of the card, the right way round.
func wantTheCard(t *testing.T, st *station.Station, tcn string) {
	file, err := st.Store.File(tcn)
	if err != nil {
		t.Fatal(err)
	}
	tx, err := an2k.Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	records := recordimage.Prints(tx)
	for _, p := range finger.TenPrint() {
		if records[p] == nil {
			t.Fatalf("no %s", p.Name())
		}
		got, err := recordimage.DecodeGray(records[p])
		if err != nil {
			t.Fatal(err)
		}
		got, want := gray.Shrink(got, 8), gray.Shrink(testkit.CardPrint(t, p), 8)
		if likeness := cardtest.Likeness(got, want, got.Rect.Size().Sub(want.Rect.Size()).Div(2), 12); likeness < 0.8 {
			t.Errorf("the %s correlates only %.2f with the card's", p.Name(), likeness)
		}
	}
}
