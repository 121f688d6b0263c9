package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestWriteReplacesAndLeavesNothingElse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "a.eft")
	for _, text := range []string{"a long first text", "second"} {
		if err := Write(path, []byte(text), Private); err != nil {
			t.Fatal(err)
		}
		if got, _ := os.ReadFile(path); string(got) != text {
			t.Errorf("read %q, want %q", got, text)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("folder holds %v, want one file", entries)
	}
}

func TestFailureNamesTheWantedFile(t *testing.T) {
	err := Write(filepath.Join(t.TempDir(), "missing", "a.eft"), nil, Shared)
	if !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), "a.eft") ||
		strings.Contains(err.Error(), ".part") {
		t.Errorf("error = %v", err)
	}
}

func TestWriteOutwaitsAReader(t *testing.T) {
	path := filepath.Join(t.TempDir(), "settings.toml")
	reader, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	time.AfterFunc(100*time.Millisecond, func() { reader.Close() })
	if err := Write(path, []byte("new"), Private); err != nil {
		t.Fatal(err)
	}
	if got, _ := os.ReadFile(path); string(got) != "new" {
		t.Errorf("read %q", got)
	}
}
