// Package locale keeps Fyne from logging errors about a locale that names no
// language, such as C.UTF-8. Fyne reads the locale as it initializes, so every
// command would print them. Importing this package is enough.
//
// Go initializes ready packages in the order of their import paths. This one
// comes before Fyne's lang because that waits for text/template; an import here
// that sorts later would undo it.
package locale

import (
	"cmp"
	"os"
	"slices"
	"strings"

	system "github.com/jeandeaual/go-locale"
	"golang.org/x/text/language"
)

func init() {
	names, _ := system.GetLocales()
	if known := languages(names); !slices.Equal(known, names) {
		// LANGUAGE outranks the other variables, and leaves the character set alone.
		_ = os.Setenv("LANGUAGE", strings.ReplaceAll(cmp.Or(strings.Join(known, ":"), "en"), "-", "_"))
	}
}

// languages returns the names that are language tags, without modifiers such as @euro.
func languages(names []string) (known []string) {
	for _, name := range names {
		name, _, _ = strings.Cut(name, "@")
		if _, err := language.Parse(name); err == nil {
			known = append(known, name)
		}
	}
	return known
}
