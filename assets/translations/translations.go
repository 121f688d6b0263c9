// Package translations holds the window's text in each language, as the JSON files that Fyne reads.
package translations

import (
	"embed"
	"encoding/json"
)

//go:embed *.json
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

// Part is one of a language's files.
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
	if l == Languages[0] && part != Toolkit {
		return entries, nil
	}
	data, err := files.ReadFile(string(part) + "." + l.Code + ".json")
	if err != nil {
		return nil, err
	}
	return entries, json.Unmarshal(data, &entries)
}
