package ui

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/outbox"
)

// BenchmarkWindowShift makes one booking after another in one window, as -benchtime 200x says. It reports the
// resident memory after the first, the middle and the last, the share of a core that the window takes when idle,
// and the frames drawn each second, as Mesa counts them.
func BenchmarkWindowShift(b *testing.B) {
	home := b.TempDir()
	st, err := station.Open(home, true)
	if err != nil {
		b.Fatal(err)
	}
	w, counts := newRealWindow(b, home), b.TempDir()
	w.env = append(w.env, "GALLIUM_HUD=fps", "GALLIUM_HUD_VISIBLE=false", "GALLIUM_HUD_PERIOD=1",
		"GALLIUM_HUD_DUMP_DIR="+counts)
	w.start("--training")
	var resident []float64
	for b.Loop() {
		w.pressUntil("F2", "the form", func() bool { return w.shows("Booking") })
		if len(resident) == 0 {
			b.StopTimer()
			b.ReportMetric(w.idleShare(), "%-idle-in-form")
			b.StartTimer()
		}
		w.pressUntil("F2", "the example form saved", func() bool {
			drafts, _ := booking.NewDesk(st).Drafts()
			return len(drafts) > 0 && drafts[0].Name != ""
		})
		w.pressUntil("F9", "the prints", func() bool { return w.shows("Prints") })
		w.until("the review, with every print passed", func() bool {
			time.Sleep(time.Second)
			return w.shows("Review")
		})
		w.pressUntil("F10", "the queued file", func() bool {
			entries, _, _ := st.Store.List(outbox.Query{})
			return len(entries) > len(resident)
		})
		// The outbox, its dialog and the home page all have one title.
		w.until("the outbox", func() bool { return w.xdotool("search", "--name", "^livescan$") == nil })
		for range 3 {
			time.Sleep(time.Second)
			w.send("key", "Escape")
		}
		resident = append(resident, w.megabytes("VmRSS:"))
		if testing.Verbose() {
			fmt.Printf("booking %d: %.0f MB\n", len(resident), resident[len(resident)-1])
		}
	}
	b.ReportMetric(resident[0], "MB-first")
	b.ReportMetric(resident[len(resident)/2], "MB-middle")
	b.ReportMetric(resident[len(resident)-1], "MB-last")
	b.ReportMetric(w.megabytes("VmHWM:"), "MB-peak")
	time.Sleep(6 * time.Second) // for the stand-in agency's answer
	b.ReportMetric(w.idleShare(), "%-idle-at-home")
	w.kill()
	rates := slices.Sorted(slices.Values(numbersIn(b, filepath.Join(counts, "fps"), "")))
	b.ReportMetric(rates[len(rates)/2], "median-fps")
}

func (w *realWindow) procFile(name string) string {
	return filepath.Join("/proc", strconv.Itoa(w.running.Process.Pid), name)
}

func (w *realWindow) megabytes(label string) float64 {
	return numbersIn(w.t, w.procFile("status"), label)[0] / 1e3
}

// idleShare lets the window settle, and returns the percentage of a core that it then takes.
func (w *realWindow) idleShare() float64 {
	const settle, span = 4 * time.Second, 4 * time.Second
	used := func() (nanoseconds float64) {
		threads, _ := os.ReadDir(w.procFile("task"))
		for _, thread := range threads {
			nanoseconds += numbersIn(w.t, w.procFile(filepath.Join("task", thread.Name(), "schedstat")), "")[0]
		}
		return nanoseconds
	}
	time.Sleep(settle)
	before := used()
	time.Sleep(span)
	return 100 * (used() - before) / float64(span)
}
