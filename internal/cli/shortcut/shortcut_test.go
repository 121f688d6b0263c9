package shortcut

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
)

// The test program imports the package too, so it runs a wsq command before any test.
func TestTheCommandsRunAsTheProgramIsInitialized(t *testing.T) {
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	for name, side := range map[string]int{"a.pgm": 100, "b.pgm": 100, "tiny.pgm": 2} {
		if err := os.WriteFile(name, imagefile.EncodePGM(gray.Filled(side, side, 9)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		line       string
		exit       int
		says, file string
	}{
		{"encode -o out a.pgm", 0, "", "a.wsq"},
		{"encode -o out --json b.pgm tiny.pgm", 1, `"bytes": `, "b.wsq"},
		{"decode -o out out/a.wsq", 0, "", "a.png"},
		{"decode -o out a.pgm", 2, "livescan: a.pgm: This is not a WSQ image", ""},
	} {
		command := exec.Command(program, strings.Fields("wsq "+c.line)...)
		command.Env = append(os.Environ(), "LIVESCAN_TEST_CHILD=1")
		said, _ := command.CombinedOutput()
		_, err := os.Stat(filepath.Join("out", c.file))
		if command.ProcessState.ExitCode() != c.exit || !strings.Contains(string(said), c.says) || err != nil {
			t.Errorf("%s: %v, %v: %s", c.line, command.ProcessState, err, said)
		}
	}
}

// TestMain keeps a child that missed the shortcut from running the tests again.
func TestMain(m *testing.M) {
	if os.Getenv("LIVESCAN_TEST_CHILD") != "" {
		os.Exit(3)
	}
	m.Run()
}

func TestNothingImportedWaitsForWhatTheToolkitWaitsFor(t *testing.T) {
	imports, err := exec.Command("go", "list", "-deps", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, late := range []string{"net", "text/template"} {
		if slices.Contains(strings.Fields(string(imports)), late) {
			t.Errorf("%s is imported, so the wsq commands wait for the window's packages", late)
		}
	}
}
