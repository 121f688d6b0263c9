package catalog

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
)

var verb = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`%(?:\[(\d)\])?([-+#0-9.]*)([cdfgqsvwxX%])`)
})

// slot is a verb of a format.
type slot struct {
	// argument counts from 0.
	argument int
	verb     byte
	// kept is set by the flag # in a translation: the argument is a user's text.
	kept bool
}

// format is a format string in pieces, with one more literal than slots.
type format struct {
	literals []string
	slots    []slot
}

func parse(text string) format {
	f, next, from := format{literals: []string{""}}, 0, 0
	for _, at := range verb().FindAllStringSubmatchIndex(text, -1) {
		f.literals[len(f.slots)] += text[from:at[0]]
		from = at[1]
		if text[at[6]] == '%' {
			f.literals[len(f.slots)] += "%"
			continue
		}
		if at[2] >= 0 {
			next = int(text[at[2]] - '1')
		}
		f.slots = append(f.slots, slot{next, text[at[6]], strings.Contains(text[at[4]:at[5]], "#")})
		f.literals = append(f.literals, "")
		next++
	}
	f.literals[len(f.slots)] += text[from:]
	return f
}

func (s slot) isText() bool { return s.verb == 's' || s.verb == 'v' || s.verb == 'w' }

// stands reports whether s, in a translation, writes what other does in the English.
func (s slot) stands(other slot) bool {
	return s.argument == other.argument && (s.verb == other.verb || s.isText() && other.isText())
}

// accepts reports whether the verb could have written text.
func (s slot) accepts(text string) bool {
	var err error
	switch s.verb {
	case 'd':
		_, err = strconv.ParseFloat(text, 64)
		return err == nil && !strings.Contains(text, ".")
	case 'f', 'g':
		_, err = strconv.ParseFloat(text, 64)
	case 'q':
		return len(text) >= 2 && (text[0] == '"' && text[len(text)-1] == '"' || text[0] == '[')
	}
	return err == nil
}

// match calls found with the text of each slot, for each way in which f could have written
// text, and with nil for each dead end. It stops when found returns false.
func (f format) match(text string, found func(filled []string) bool) {
	if rest, ok := strings.CutPrefix(text, f.literals[0]); ok && strings.HasSuffix(rest, f.literals[len(f.slots)]) {
		f.fill(rest, nil, found)
	}
}

func (f format) fill(rest string, filled []string, found func([]string) bool) bool {
	n := len(filled)
	s, literal := f.slots[n], f.literals[n+1]
	if n == len(f.slots)-1 {
		last, ok := strings.CutSuffix(rest, literal)
		if !ok || !s.accepts(last) {
			return found(nil)
		}
		return found(append(filled, last))
	}
	for end := 0; end <= len(rest); end++ {
		i := strings.Index(rest[end:], literal)
		if i < 0 {
			break
		}
		if end += i; s.accepts(rest[:end]) && !f.fill(rest[end+len(literal):], append(filled, rest[:end]), found) {
			return false
		}
	}
	return true
}
