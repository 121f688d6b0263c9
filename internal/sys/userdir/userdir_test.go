package userdir

import (
	"path/filepath"
	"testing"
)

func TestSaveNewNeverOverwritesOrLeavesTheFolder(t *testing.T) {
	dir := t.TempDir()
	for _, want := range []string{"_a_b.eft", "_a_b (2).eft", "_a_b (3).eft"} {
		if path, err := SaveNew(dir, "../a/b.eft", []byte("x")); err != nil || path != filepath.Join(dir, want) {
			t.Errorf("saved as %q, %v; want %q", path, err, want)
		}
	}
}

func TestTypedPaths(t *testing.T) {
	t.Setenv("HOME", "/home/desk")
	const pasted = ` "/a b/c.eft" `
	for typed, want := range map[string]string{
		pasted: "/a b/c.eft", "~/cards": "/home/desk/cards", "~cards": "~cards",
	} {
		if got := Typed(typed); got != want {
			t.Errorf("Typed(%q) = %q, want %q", typed, got, want)
		}
	}
}
