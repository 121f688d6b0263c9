package message

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Catalog holds one language's translations. The zero Catalog speaks English.
type Catalog struct {
	// Entries are keyed by the English format or constant.
	Entries     map[string]string
	DecimalMark string
}

// Translate returns t in the catalog's language, and in English whatever part the catalog lacks.
//
// An argument is translated in turn, as a finger's name or a wrapped error must be. One that a translation
// writes with %#s or %q is a user's text and never is; %q leaves the quotation marks to the translation.
func (c Catalog) Translate(t Text) string {
	if len(c.Entries) == 0 {
		return t.English
	}
	if t.Format == "" {
		return c.constant(t.English)
	}
	format, known := c.Entries[t.Format]
	if !known {
		format = t.Format
	}
	args := make([]any, len(t.Args))
	for i, arg := range t.Args {
		args[i] = argument{c, arg, known}
	}
	text := fmt.Errorf(format, args...).Error() // Sprintf has no %w
	// An argument that has moved to the front takes the sentence's capital.
	if first, _ := utf8.DecodeRuneInString(t.Format); unicode.IsUpper(first) && strings.HasPrefix(format, "%") &&
		!strings.HasPrefix(format, "%#") {
		return withFirst(unicode.ToUpper, text)
	}
	return text
}

func (c Catalog) constant(english string) string {
	if text, ok := c.Entries[english]; ok {
		return text
	}
	// A name such as "left thumb" may have been given a capital.
	if text, ok := c.Entries[withFirst(unicode.ToLower, english)]; ok && strings.Contains(english, " ") {
		return withFirst(unicode.ToUpper, text)
	}
	return english
}

func withFirst(change func(rune) rune, text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(change(first)) + text[size:]
}

// argument writes a Text for whichever verb asks for it.
type argument struct {
	catalog Catalog
	text    Text
	// inTranslation is false if the format is still the English one.
	inTranslation bool
}

// Error lets an argument stand for %w.
func (a argument) Error() string { return a.text.English }

func (a argument) Format(out fmt.State, verb rune) {
	text, directive := a.text.English, fmt.FormatString(out, verb)
	whole, notWhole := strconv.ParseInt(a.text.Number, 10, 64)
	number, notNumber := strconv.ParseFloat(a.text.Number, 64)
	switch {
	case notWhole == nil && strings.ContainsRune("cdxXU", verb):
		text = fmt.Sprintf(directive, whole)
	case notNumber == nil && strings.ContainsRune("efg", verb):
		text = strings.Replace(fmt.Sprintf(directive, number), ".", a.catalog.DecimalMark, 1)
	case verb == 'q':
		if text = fmt.Sprintf(directive, text); notWhole == nil && a.text.Number == a.text.English {
			text = fmt.Sprintf(directive, whole) // a character
		}
		if a.inTranslation {
			text = text[1 : len(text)-1]
		}
	case !out.Flag('#'):
		text = fmt.Sprintf(fmt.FormatString(out, 's'), a.catalog.Translate(a.text))
	}
	_, _ = io.WriteString(out, text)
}
