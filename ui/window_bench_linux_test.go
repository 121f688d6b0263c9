package ui

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// BenchmarkWindowStart is the time from starting the program until its window is on the screen.
func BenchmarkWindowStart(b *testing.B) {
	w := newRealWindow(b, b.TempDir())
	w.start("--training") // the first start makes the station and Mesa's shader cache
	w.kill()
	for b.Loop() {
		w.start("--training")
		w.kill()
	}
}

// BenchmarkWindowCapture books a subject and reports the frames drawn each second, as Mesa counts
// them, and the peak memory.
func BenchmarkWindowCapture(b *testing.B) {
	w, counts := newRealWindow(b, b.TempDir()), b.TempDir()
	w.env = append(w.env, "GALLIUM_HUD=fps", "GALLIUM_HUD_VISIBLE=false", "GALLIUM_HUD_PERIOD=1",
		"GALLIUM_HUD_DUMP_DIR="+counts)
	for b.Loop() {
		w.start("--training")
		w.pressUntil("F2", "the form", func() bool { return w.shows("Booking") })
		w.pressUntil("F9", "the prints", func() bool { return w.shows("Prints") })
		for !w.shows("Review") {
			time.Sleep(time.Second)
		}
		b.ReportMetric(w.megabytes("VmHWM:"), "MB-peak")
		w.kill()
	}
	rates := slices.Sorted(slices.Values(numbersIn(b, filepath.Join(counts, "fps"), "")))
	b.ReportMetric(rates[len(rates)/2], "median-fps")
}

// numbersIn returns the numbers in a file that follow a label.
func numbersIn(b testing.TB, path, label string) (numbers []float64) {
	text, _ := os.ReadFile(path)
	_, after, _ := strings.Cut(string(text), label)
	for word := range strings.FieldsSeq(after) {
		if number, err := strconv.ParseFloat(word, 64); err == nil {
			numbers = append(numbers, number)
		}
	}
	if len(numbers) == 0 {
		b.Fatalf("no figure in %s", path)
	}
	return numbers
}
