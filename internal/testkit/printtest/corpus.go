package printtest

import (
	"image"
	"os"
	"strings"
	"sync"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
)

// decoded maps each path that Load has read to its *image.Gray.
var decoded sync.Map

// Load reads a PNG file of the public corpus. It is decoded once; callers get copies.
func Load(tb testing.TB, path string) *image.Gray {
	tb.Helper()
	img, known := decoded.Load(path)
	if !known {
		img = testkit.PNG(tb, testkit.Shared(tb, "corpus", path))
		decoded.Store(path, img)
	}
	return gray.Crop(img.(*image.Gray), img.(*image.Gray).Rect)
}

// Original reads one of NIST's WSQ reference images by name.
func Original(tb testing.TB, name string) *image.Gray {
	tb.Helper()
	return Load(tb, "wsq/nist-originals/"+name+".png")
}

// Expected reads a table of NBIS's answers, each row by column name.
func Expected(tb testing.TB, name string) []map[string]string {
	tb.Helper()
	text, err := os.ReadFile(testkit.Shared(tb, "corpus", "expected", name))
	if err != nil {
		tb.Fatal(err)
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	columns := strings.Split(lines[0], "\t")
	rows := make([]map[string]string, len(lines)-1)
	for n, line := range lines[1:] {
		rows[n] = map[string]string{}
		for i, value := range strings.Split(line, "\t") {
			rows[n][columns[i]] = value
		}
	}
	return rows
}

// Heavy skips a number-crunching test under -short.
func Heavy(tb testing.TB) {
	tb.Helper()
	if testing.Short() {
		tb.Skip("skipped: too heavy for -short")
	}
}
