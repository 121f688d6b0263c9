package printtest

import (
	"fmt"
	"image"
	"path"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"livescan/internal/testkit"
	"livescan/nistbuild/finger"
)

// Subject is the person whose synthetic prints tests get by default.
const Subject testkit.Person = 1

// realMark begins the name of a subtest that is given real prints.
const realMark = "real:"

// OnRealPrints runs tests as subtests in which Print, TenPrint and Sample give public prints of real fingers.
// Without the public data it skips, once for all of them, or fails under CI=true.
func OnRealPrints(t *testing.T, tests ...func(*testing.T)) {
	t.Helper()
	testkit.Shared(t, "corpus")
	for _, test := range tests {
		name := path.Ext(runtime.FuncForPC(reflect.ValueOf(test).Pointer()).Name())
		t.Run(realMark+strings.TrimPrefix(name, "."), test)
	}
}

// Real reports whether tb is given real prints: it runs under OnRealPrints, or is a benchmark.
func Real(tb testing.TB) bool {
	_, benchmark := tb.(*testing.B)
	return benchmark || strings.Contains(tb.Name(), "/"+realMark)
}

// Print returns one print of Subject, or of NIST's inked card where prints are real.
func Print(tb testing.TB, p finger.Position) *image.Gray {
	tb.Helper()
	if Real(tb) {
		return Load(tb, fmt.Sprintf("tenprint/nist-card/%02d.png", int(p)))
	}
	return Subject.Print(p)
}

// TenPrint returns all 14 prints of the same person.
func TenPrint(tb testing.TB) map[finger.Position]*image.Gray {
	tb.Helper()
	if !Real(tb) {
		return Subject.TenPrint()
	}
	prints := map[finger.Position]*image.Gray{}
	for _, p := range finger.TenPrint() {
		prints[p] = Print(tb, p)
	}
	return prints
}

// Sample returns Subject's print at p, or NIST's WSQ reference image of that name where prints are real.
func Sample(tb testing.TB, p finger.Position, name string) *image.Gray {
	tb.Helper()
	if Real(tb) {
		return Original(tb, name)
	}
	return Subject.Print(p)
}
