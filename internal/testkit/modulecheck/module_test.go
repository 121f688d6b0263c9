package modulecheck

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/internal/testkit"
)

// goTool runs the go command without the network, and returns what it prints.
func goTool(t *testing.T, dir string, args ...string) string {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), "go", args...)
	command.Dir, command.Stderr = dir, &complaints
	command.Env = append(command.Environ(), "GOPROXY=off", "GOWORK=off")
	out, err := command.Output()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", args[0], err, &complaints)
	}
	return string(out)
}

func TestAProgramInAnotherModuleBuildsAndRuns(t *testing.T) {
	dir := t.TempDir()
	for _, source := range []string{testkit.Root("go.mod"), testkit.Root("go.sum"), "testdata/outside/main.go"} {
		data, err := os.ReadFile(source)
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, filepath.Base(source)), data, 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	goTool(t, dir, "mod", "edit", "-module=example.com/outside", "-require=livescan@v0.0.0",
		"-replace=livescan="+testkit.Root())
	const want = "pages: 1, card: false, shows no card: true, print usable: false\n"
	if got := goTool(t, dir, "run", "."); got != want {
		t.Errorf("the program printed %q, want %q", got, want)
	}
}

func TestTheProductLinksNoTestCode(t *testing.T) {
	// Fyne's own test driver is linked only under the tag ci.
	for _, tags := range []string{"-tags=", "-tags=nogui"} {
		for path := range strings.FieldsSeq(goTool(t, testkit.Root(), "list", tags, "-e", "-deps", ".")) {
			if path == "testing" || strings.HasPrefix(path, "livescan/internal/testkit") {
				t.Errorf("with %s the program links %s", tags, path)
			}
		}
	}
}

func TestNoTestCanReachTheKeyring(t *testing.T) {
	if os.Getenv("LIVESCAN_KEYRING") != "off" {
		t.Error("importing testkit does not turn the keyring off")
	}
	listing := goTool(t, testkit.Root(), "list", "-tags=ci", "-e", "-test", "-f",
		`{{if eq .Name "main"}}{{.ImportPath}} {{join .Deps " "}}{{end}}`, "./...")
	for line := range strings.Lines(listing) {
		paths := strings.Fields(line)
		if slices.Contains(paths, "livescan/outbox/internal/keystore") && strings.HasSuffix(paths[0], ".test") &&
			!slices.Contains(paths, "livescan/internal/testkit") {
			t.Errorf("%s can reach the user's keyring: import livescan/internal/testkit in it", paths[0])
		}
	}
}
