package kit

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"livescan/assets/translations"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/catalog"
)

// speech is the window's language. Background work translates too, and Fyne's own store has no lock.
var speech struct {
	sync.RWMutex
	code string
	// window holds the formats that Fyne has a translation for: it logs an error for any other.
	window map[string]string
	// messages is nil in English.
	messages *catalog.Catalog
}

// SetLanguage makes what is built from now on speak the language with that code, or the
// system's if code is empty, or else English. Rules, unless nil, translate their own labels within messages.
func SetLanguage(code string, rules *profile.Profile) {
	if code == "" {
		code, _, _ = strings.Cut(lang.SystemLocale().LanguageString(), "-")
	}
	i := slices.IndexFunc(translations.Languages, func(l translations.Language) bool { return l.Code == code })
	language := translations.Languages[max(i, 0)]
	speech.Lock()
	defer speech.Unlock()
	if language.Code != speech.code {
		speech.code, speech.window = language.Code, read(language, translations.Window)
		giveFyne(read(language, translations.Toolkit), speech.window)
	}
	speech.messages = nil
	if messages := read(language, translations.Messages); len(messages) > 0 {
		if rules != nil {
			maps.Copy(messages, rules.Translations(language.Code))
		}
		speech.messages = catalog.New(messages, language.DecimalMark)
	}
}

func read(language translations.Language, part translations.Part) map[string]string {
	entries, err := language.Read(part)
	if err != nil {
		fyne.LogError("A translation cannot be read", err)
	}
	return entries
}

// giveFyne files translations under the system's locale, whatever their
// language, since that is the only one that Fyne will look in.
func giveFyne(parts ...map[string]string) {
	// As a list, so that a word such as "Other" is not taken for a plural form.
	type entry struct {
		ID   string `json:"id"`
		Text string `json:"other"`
	}
	var entries []entry
	for _, part := range parts {
		for english, text := range part {
			entries = append(entries, entry{english, text})
		}
	}
	data, _ := json.Marshal(entries)
	if lang.AddTranslationsForLocale(data, fyne.Locale(lang.SystemLocale().LanguageString())) != nil {
		// Fyne knows nothing of that locale, and falls back on English.
		_ = lang.AddTranslationsForLocale(data, "en")
	}
}

// T translates a constant format string and fills it in as fmt.Sprintf does.
// Users' text goes in args, never in format.
func T(format string, args ...any) string {
	return fmt.Sprintf(translated(format), args...)
}

func translated(format string) string {
	speech.RLock()
	defer speech.RUnlock()
	if _, known := speech.window[format]; known {
		return lang.L(format)
	}
	return format
}

// Message translates a finished sentence from a package that knows no
// language: a finding, an error, a hint or a finger's name.
func Message(text string) string {
	speech.RLock()
	defer speech.RUnlock()
	if speech.messages == nil {
		return text
	}
	return speech.messages.Translate(text)
}

// Language returns the window's language, for the labels that profiles translate themselves.
func Language() string {
	speech.RLock()
	defer speech.RUnlock()
	return speech.code
}
