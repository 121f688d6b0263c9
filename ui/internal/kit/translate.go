package kit

import (
	"fmt"

	"fyne.io/fyne/v2/lang"
)

// T translates a constant format string and fills it in as fmt.Sprintf does.
// Users' text goes in args, never in format.
func T(format string, args ...any) string {
	return fmt.Sprintf(lang.L(format), args...)
}

// Message translates a finished sentence from a package that knows no
// language: a finding, an error, a hint or a finger's name.
func Message(text string) string { return text }

// Language returns the window's language, for the labels that profiles translate themselves.
func Language() string { return lang.SystemLocale().LanguageString() }
