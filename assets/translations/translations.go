// Package translations holds the window's text in each language, as JSON files keyed by the English.
package translations

import (
	"embed"
	"encoding/json"
	"fmt"
	"io/fs"
	"path"
)

//go:embed */*/*.json
var files embed.FS

// Language is one that the window speaks.
type Language struct {
	Code string
	// Name is in the language itself, so that it can be found from any other.
	Name        string
	DecimalMark string
}

// Languages begins with English, which the source is written in.
var Languages = []Language{{"en", "English", "."}, {"fr", "Français", ","}}

// Part is one of a language's folders, which holds a file for each area of the program.
type Part string

// The parts.
const (
	// Window holds the formats that screens give to kit.T.
	Window Part = "window"
	// Messages holds the formats of the sentences that other packages make.
	Messages Part = "messages"
	// Toolkit holds the words of Fyne's own menus and file browser.
	Toolkit Part = "toolkit"
)

// Read returns a part's translations by their English. English has only the toolkit's.
func (l Language) Read(part Part) (map[string]string, error) {
	entries := map[string]string{}
	names, err := fs.Glob(files, path.Join(l.Code, string(part), "*.json"))
	for _, name := range names {
		data, _ := files.ReadFile(name) // it has just been listed
		if err := json.Unmarshal(data, &entries); err != nil {
			return entries, fmt.Errorf("%s: %w", name, err)
		}
	}
	return entries, err
}
