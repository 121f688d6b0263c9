package rollfiles

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestFramesAreTakenInTheOrderMeant(t *testing.T) {
	for _, c := range []struct{ why, given, want string }{
		{"a wildcard", "f1.png f10.png f11.png f2.png", "f1.png f2.png f10.png f11.png"},
		{"a wildcard that ignores punctuation", "f10.png f11.png f1.png f2.png", "f1.png f2.png f10.png f11.png"},
		{"a wildcard that ignores case", "f1.png F10.png f2.png", "f1.png f2.png F10.png"},
		{"numeric order", "f9.png f10.png f11.png", ""},
		{"backward", "f11.png f10.png f09.png", ""},
		{"backward without zeros", "f11.png f10.png f9.png f8.png", ""},
		{"there and back", "f1.png f2.png f3.png f2.png", ""},
	} {
		want := strings.Fields(c.want)
		if c.want == "" {
			want = strings.Fields(c.given)
		}
		if got, err := framePaths(strings.Fields(c.given)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %v, %v; want %v", c.why, got, err, want)
		}
	}
}

func TestFolderGivesItsImagesInNumericOrder(t *testing.T) {
	dir := t.TempDir()
	if _, err := framePaths([]string{dir}); err == nil || !strings.Contains(err.Error(), "holds no image") {
		t.Errorf("an empty folder gave %v", err)
	}
	for _, name := range []string{"10.PNG", "9.png", "._9.png", "Thumbs.db"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	got, err := framePaths([]string{dir})
	if want := []string{filepath.Join(dir, "9.png"), filepath.Join(dir, "10.PNG")}; err != nil ||
		!slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestTooManyFramesAreRefusedUnread(t *testing.T) {
	if _, _, err := Join(t.Context(), make([]string, maxFrames+1)); err == nil ||
		!strings.Contains(err.Error(), "at most 2000") {
		t.Errorf("got %v", err)
	}
}
