package sequence

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/sys/parallel"
)

// setsVariable names a folder with one folder for each public set. The sets are not part of the project.
const setsVariable = "LIVESCAN_PRINT_SETS"

// impression is one image of a public set, in a file named <finger>_<number>.
type impression struct {
	path     string
	features *Features
}

// printSet holds the impressions of each finger. Fingers are in order of name, which keeps a person's together.
type printSet [][]*impression

// forEachSet runs a test or benchmark on each public set, or skips where there are none.
func forEachSet[T interface {
	testing.TB
	Run(string, func(T)) bool
}](t T, test func(T, printSet)) {
	root := os.Getenv(setsVariable)
	if root == "" {
		t.Skipf("skipped: this test needs sets of prints, named by %s", setsVariable)
	}
	entries, err := os.ReadDir(root)
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		t.Run(entry.Name(), func(t T) { test(t, readSet(t, filepath.Join(root, entry.Name()))) })
	}
}

func readSet(t testing.TB, dir string) printSet {
	entries, err := os.ReadDir(dir)
	if err != nil {
		t.Fatal(err)
	}
	var set printSet
	last := ""
	for _, entry := range entries {
		cut := strings.LastIndex(entry.Name(), "_")
		if cut < 0 || !imagefile.HasImageExtension(entry.Name()) {
			continue
		}
		if name := entry.Name()[:cut]; name != last {
			set, last = append(set, nil), name
		}
		set[len(set)-1] = append(set[len(set)-1], &impression{path: filepath.Join(dir, entry.Name())})
	}
	if len(set) < 10 || len(slices.MinFunc(set, func(a, b []*impression) int {
		return cmp.Compare(len(a), len(b))
	})) < 2 {
		t.Fatalf("%s must hold two or more impressions of each of ten or more fingers", dir)
	}
	all := slices.Concat(set...)
	if err := parallel.For(len(all), func(i int) error {
		img, err := imagefile.Read(all[i].path)
		if err == nil {
			all[i].features = Extract(img.Gray)
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
	return set
}

// pairs returns each impression with the next of its finger, and the first two
// impressions of each finger with those of the nine fingers that follow.
func (s printSet) pairs() (same, different [][2]*impression) {
	for f, impressions := range s {
		for i, a := range impressions {
			if next := (i + 1) % len(impressions); next != 0 || i > 1 {
				same = append(same, [2]*impression{a, impressions[next]})
			}
		}
		for step := 1; step < 10; step++ {
			other := s[(f+step)%len(s)]
			for i := range min(len(impressions), len(other), 2) {
				different = append(different, [2]*impression{impressions[i], other[1-i]})
			}
		}
	}
	return same, different
}
