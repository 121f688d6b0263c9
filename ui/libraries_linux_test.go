package ui

import (
	"debug/elf"
	"runtime"
	"strings"
	"testing"
)

// requireLateLibraries fails if every command of the program would load the window's libraries.
func requireLateLibraries(t testing.TB, program string) {
	t.Helper()
	file, err := elf.Open(program)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	libraries, _ := file.ImportedLibraries()
	for _, name := range libraries {
		if runtime.GOARCH == "amd64" && (strings.HasPrefix(name, "libX") || strings.HasPrefix(name, "libGL")) {
			t.Errorf("the program is linked to %s: see ui/internal/display", name)
		}
	}
}
