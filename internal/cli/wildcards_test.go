package cli

import (
	"os"
	"strings"
	"testing"
)

func TestWildcardsAreExpandedWhereManyFilesAreTaken(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"02.png", "01.png", "[a]1.wsq", "a2.wsq"} {
		if err := os.WriteFile(name, nil, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for typed, want := range map[string]string{
		"quality --json *.png":       "quality --json 01.png 02.png",
		"wsq decode -o out [a]?.wsq": "wsq decode -o out [a]1.wsq",
		"quality *.bmp":              "quality *.bmp",
		"inspect *.png":              "inspect *.png",
		"settings set *.png":         "settings set *.png",
	} {
		if got := strings.Join(expandWildcards(rootCommand(&env{}, nil), strings.Fields(typed)), " "); got != want {
			t.Errorf("%q became %q, want %q", typed, got, want)
		}
	}
}
