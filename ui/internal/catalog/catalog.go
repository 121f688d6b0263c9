// Package catalog translates finished English sentences by finding the format
// strings that made them. That lets findings and errors be stored, printed and
// tested as plain English, by packages that know no language.
//
// An argument is translated in turn if it is in the catalogue, as a finger's name
// or a wrapped error is. One that a translation writes with %#s or %q is a user's
// text and never is; %q leaves the quotation marks to the translation.
package catalog

import (
	"cmp"
	"maps"
	"slices"
	"strings"
	"sync"
)

const (
	// maxLine is the length beyond which a line is no message.
	maxLine = 4000
	// maxRemembered bounds the lines whose translation is kept.
	maxRemembered = 512
	// A format with less English than vague, such as "to %s", could match by chance.
	vague = 12
)

// Catalog translates into one language. It is safe for concurrent use.
type Catalog struct {
	exact       map[string]string
	patterns    []*pattern
	decimalMark string

	mu         sync.Mutex
	remembered map[string]string
}

// pattern is an entry with arguments.
type pattern struct {
	english, translation format
	// anchor is the longest literal, and length that of them all.
	anchor string
	length int
}

// New returns a catalogue of translations by their English format strings.
func New(entries map[string]string, decimalMark string) *Catalog {
	c := &Catalog{exact: map[string]string{}, decimalMark: decimalMark, remembered: map[string]string{}}
	for _, english := range slices.Sorted(maps.Keys(entries)) {
		p := &pattern{english: parse(english), translation: parse(entries[english])}
		if len(p.english.slots) == 0 {
			c.exact[p.english.literals[0]] = strings.ReplaceAll(entries[english], "%%", "%")
			continue
		}
		p.anchor = slices.MaxFunc(p.english.literals, func(a, b string) int { return cmp.Compare(len(a), len(b)) })
		p.length = len(strings.Join(p.english.literals, ""))
		c.patterns = append(c.patterns, p)
	}
	slices.SortStableFunc(c.patterns, func(a, b *pattern) int { return cmp.Compare(b.length, a.length) })
	return c
}

// Translate returns text with each sentence that the catalogue knows translated, and the rest as it is.
func (c *Catalog) Translate(text string) string {
	if translation, ok := c.exact[text]; ok {
		return translation
	}
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if len(line) <= maxLine {
			lines[i] = c.translateLine(line)
		}
	}
	return strings.Join(lines, "\n")
}

func (c *Catalog) translateLine(line string) string {
	c.mu.Lock()
	defer c.mu.Unlock()
	translation, ok := c.remembered[line]
	if !ok {
		if len(c.remembered) >= maxRemembered {
			clear(c.remembered)
		}
		translation = c.newSearch(line).best(line).text
		c.remembered[line] = translation
	}
	return translation
}
