//go:build unix

package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func TestAFileIsNoMoreOpenThanTheUserWants(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.eft")
	written := func(umask int) fs.FileMode {
		defer syscall.Umask(syscall.Umask(umask))
		err := Write(path, nil, Shared)
		info, statErr := os.Stat(path)
		if err := errors.Join(err, statErr); err != nil {
			t.Fatal(err)
		}
		return info.Mode().Perm()
	}
	if usual, strict, replaced := written(0o022), written(0o077), written(0o022); usual != Shared ||
		strict != Private || replaced != Private {
		t.Errorf("modes are %v as usual, %v under a strict umask and %v in place of a private file",
			usual, strict, replaced)
	}
}

func TestALinkToStandardOutputIsWrittenThrough(t *testing.T) {
	dir := t.TempDir()
	link := filepath.Join(dir, "stdout")
	redirected, err := os.Create(filepath.Join(dir, "redirected"))
	if err != nil || os.Symlink(redirected.Name(), link) != nil {
		t.Fatal(err)
	}
	defer redirected.Close()
	stdout := os.Stdout
	os.Stdout = redirected
	err = Write(link, []byte("text"), Shared)
	os.Stdout = stdout
	if got, _ := os.ReadFile(redirected.Name()); err != nil || string(got) != "text" {
		t.Errorf("standard output got %q (%v)", got, err)
	}
}
