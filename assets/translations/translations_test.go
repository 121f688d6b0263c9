package translations_test

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"livescan/assets/translations"
)

const englishList = "testdata/english.txt"

func TestTranslationsAreComplete(t *testing.T) {
	s := readSource(t)
	inWindow := map[string]bool{}
	for _, p := range s.window {
		inWindow[p.text] = true
	}
	messages := slices.DeleteFunc(leaveOutEnglish(t, s.messages), func(p phrase) bool {
		if p.finished {
			t.Errorf("%s: make one whole sentence with message.Errorf or message.Sprintf, or add to %s:\n%s",
				p.file, englishList, quote(p.text))
		}
		return p.finished
	})
	english, _ := translations.Languages[0].Read(translations.Toolkit)
	for _, language := range translations.Languages[1:] {
		checkPart(t, path.Join(language.Code, string(translations.Window)), s.window, inWindow)
		checkPart(t, path.Join(language.Code, string(translations.Messages)), messages, s.all)
		words, err := language.Read(translations.Toolkit)
		if !slices.Equal(slices.Sorted(maps.Keys(words)), slices.Sorted(maps.Keys(english))) {
			t.Errorf("%s/toolkit must have the keys of en/toolkit (%v)", language.Code, err)
		}
	}
}

// leaveOutEnglish returns the messages that englishList does not name, and fails on a line of it that names nothing.
func leaveOutEnglish(t *testing.T, messages []phrase) []phrase {
	list, err := os.ReadFile(englishList)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(list)) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		var text string
		quoted, before := json.Unmarshal([]byte(line), &text) == nil, len(messages)
		messages = slices.DeleteFunc(messages, func(p phrase) bool {
			return quoted && p.text == text || !quoted && strings.HasPrefix(p.file, line)
		})
		if len(messages) == before {
			t.Errorf("remove this line of %s: %s", englishList, line)
		}
	}
	return messages
}

// checkPart accepts an entry in any file of the folder, so that code can move without its translations.
func checkPart(t *testing.T, folder string, needed []phrase, inUse map[string]bool) {
	all := map[string]string{}
	files, _ := os.ReadDir(folder) // a new language has none
	for _, entry := range files {
		file, entries := path.Join(folder, entry.Name()), map[string]string{}
		data, err := os.ReadFile(file)
		if err == nil {
			err = json.Unmarshal(data, &entries)
		}
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		for english, translation := range entries {
			switch other, twice := all[english]; {
			case !inUse[english]:
				t.Errorf("%s: remove %s, which the source no longer has", file, quote(english))
			case twice && other != translation:
				t.Errorf("%s: remove %s, which another file translates", file, quote(english))
			case translation == "" || !maps.Equal(verbs(english), verbs(translation)):
				t.Errorf("%s: translate %s, with the same verbs", file, quote(english))
			}
			all[english] = translation
		}
	}
	missing := map[string]string{}
	for _, p := range needed {
		if _, found := all[p.text]; !found {
			all[p.text] = ""
			missing[area(p.file)] += fmt.Sprintf("\n  %s: \"\",", quote(p.text))
		}
	}
	for _, name := range slices.Sorted(maps.Keys(missing)) {
		t.Errorf("translate in assets/translations/%s/%s.json, or add to %s if the window never shows it:%s",
			folder, name, englishList, missing[name])
	}
}

// area names the file for a source file's English: its screen, task or part of the station, or its top package.
func area(file string) string {
	folders := strings.Split(strings.TrimPrefix(strings.TrimPrefix(path.Dir(file), "ui/"), "internal/"), "/")
	if len(folders) > 1 && (folders[0] == "station" || folders[0] == "task" || folders[1] == "profile") {
		return folders[0] + "-" + folders[1]
	}
	return folders[0]
}

// verbs returns the verb that writes each argument of a format, and under 0 any stray percent sign.
func verbs(format string) map[int]string {
	found, argument := map[int]string{}, 0
	for _, match := range verb.FindAllStringSubmatch(format, -1) {
		if match[2] == "%" {
			continue
		}
		if argument++; match[1] != "" {
			argument, _ = strconv.Atoi(match[1])
		}
		found[argument] = strings.NewReplacer("v", "s", "w", "s").Replace(match[2])
	}
	if len(found) > 0 && strings.Contains(verb.ReplaceAllString(format, ""), "%") {
		found[0] = "%"
	}
	return found
}

func quote(text string) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text)
	return strings.TrimSpace(quoted.String())
}
