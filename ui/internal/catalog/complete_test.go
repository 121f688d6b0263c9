package catalog

import (
	"encoding/json"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"livescan/assets/translations"
)

const englishList = "testdata/english.txt"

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

func TestTranslationsAreComplete(t *testing.T) {
	s := readSource(t)
	inWindow := map[string]bool{}
	for _, p := range s.window {
		inWindow[p.text] = true
	}
	s.all[":"] = true // as it stands between two messages
	messages := leaveOutEnglish(t, s.messages)
	for _, language := range translations.Languages[1:] {
		checkPart(t, language, translations.Window, s.window, inWindow)
		checkPart(t, language, translations.Messages, messages, s.all)
		english, _ := translations.Languages[0].Read(translations.Toolkit)
		if words, err := language.Read(translations.Toolkit); !slices.Equal(slices.Sorted(maps.Keys(words)),
			slices.Sorted(maps.Keys(english))) {
			t.Errorf("toolkit.%s.json must have the keys of toolkit.en.json (%v)", language.Code, err)
		}
	}
}

func checkPart(t *testing.T, language translations.Language, part translations.Part, needed []phrase,
	inUse map[string]bool) {
	file := "assets/translations/" + string(part) + "." + language.Code + ".json"
	entries, err := language.Read(part)
	if err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	var missing []string
	for _, p := range needed {
		if line := "  " + quote(p.text) + `: "",`; entries[p.text] == "" && !slices.Contains(missing, line) {
			missing = append(missing, line)
		}
	}
	if len(missing) > 0 {
		t.Errorf("translate these in %s, or list in %s any message that the window never shows:\n%s",
			file, englishList, strings.Join(missing, "\n"))
	}
	for english, translation := range entries {
		switch {
		case !inUse[english]:
			t.Errorf("%s: remove %s, which the source no longer has", file, quote(english))
		case translation != "" && !sameVerbs(english, translation, part):
			t.Errorf("%s: the verbs of %s differ from those of %s", file, quote(translation), quote(english))
		}
	}
}

func quote(text string) string {
	var quoted strings.Builder
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text)
	return strings.TrimSpace(quoted.String())
}

func sameVerbs(english, translation string, part translations.Part) bool {
	within := func(some, others []slot) bool {
		return !slices.ContainsFunc(some, func(s slot) bool { return !slices.ContainsFunc(others, s.stands) })
	}
	// The window's formats go to fmt, which a lone percent sign would upset.
	if part == translations.Window && strings.Contains(verb().ReplaceAllString(translation, ""), "%") {
		return false
	}
	from, to := parse(english).slots, parse(translation).slots
	return within(from, to) && within(to, from)
}
