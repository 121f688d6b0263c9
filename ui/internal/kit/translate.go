package kit

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"livescan/assets/translations"
	"livescan/internal/sys/message"
	"livescan/nistbuild/profile"
)

// speech is the window's language. Background work translates too.
var speech struct {
	sync.RWMutex
	code     string
	window   map[string]string
	messages message.Catalog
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
		giveFyne(read(language, translations.Toolkit))
	}
	speech.messages = message.Catalog{Entries: read(language, translations.Messages), DecimalMark: language.DecimalMark}
	if rules != nil {
		maps.Copy(speech.messages.Entries, rules.Translations(language.Code))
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
func giveFyne(words map[string]string) {
	// As a list, so that a word such as "Other" is not taken for a plural form.
	type entry struct {
		ID   string `json:"id"`
		Text string `json:"other"`
	}
	var entries []entry
	for english, text := range words {
		entries = append(entries, entry{english, text})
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
	return cmp.Or(speech.window[format], format)
}

// Say translates a message of another package by its format.
func Say(text message.Text) string {
	speech.RLock()
	defer speech.RUnlock()
	return speech.messages.Translate(text)
}

// Message translates a constant of another package, such as a hint or a finger's name.
func Message(constant string) string { return Say(message.Text{English: constant}) }

// Worded translates a sentence that is kept with its Wording, as a finding's is.
func Worded(english, wording string) string { return Say(message.Unpack(english, wording)) }

// Language returns the window's language, for the labels that profiles translate themselves.
func Language() string {
	speech.RLock()
	defer speech.RUnlock()
	return speech.code
}
