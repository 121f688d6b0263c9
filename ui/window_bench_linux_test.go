package ui

import (
	"os"
	"strconv"
	"strings"
	"testing"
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
