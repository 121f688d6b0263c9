package testkit

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// SANE confines scanimage to SANE's test back end, so that no real or networked
// scanner is looked for. Settings are lines of that back end's test.conf.
func SANE(tb testing.TB, settings ...string) {
	tb.Helper()
	program := Program(tb, "scanimage")
	tb.Setenv("PATH", filepath.Dir(program)+string(os.PathListSeparator)+os.Getenv("PATH"))
	dir := tb.TempDir()
	for name, text := range map[string]string{"dll.conf": "test", "test.conf": strings.Join(settings, "\n")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text+"\n"), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	// Without a dll.d of its own, SANE might read the system's.
	if err := os.Mkdir(filepath.Join(dir, "dll.d"), 0o700); err != nil {
		tb.Fatal(err)
	}
	tb.Setenv("SANE_CONFIG_DIR", dir)
	if strings.Contains(strings.Join(settings, "\n"), "read-status-code") {
		retryWhenStuck(tb, program)
	}
}

// retryWhenStuck puts a wrapper on PATH, because SANE's test scanner sometimes deadlocks after a failed read.
func retryWhenStuck(tb testing.TB, program string) {
	tb.Helper()
	dir := tb.TempDir()
	script := "#!/bin/sh\nwhile :; do\n\ttimeout --foreground -s KILL 5 '" + program + "' \"$@\"\n" +
		"\tstatus=$?\n\t[ $status = 137 ] || exit $status\ndone\n"
	if err := os.WriteFile(filepath.Join(dir, filepath.Base(program)), []byte(script), 0o700); err != nil {
		tb.Fatal(err)
	}
	tb.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}
