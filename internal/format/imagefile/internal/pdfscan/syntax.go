package pdfscan

import (
	"bytes"
	"strconv"
	"strings"

	"livescan/internal/sys/lazy"
)

type kind int

const (
	null kind = iota
	number
	name
	text // in hexadecimal
	literal
	array
	dictionary
	reference
	keyword
)

// object is any PDF value. Asking one for a part that it lacks gives the zero object.
type object struct {
	kind kind
	// number is also the number of the object that a reference points to.
	number float64
	// word is a name without its slash, a keyword, or a string as it is written.
	word    string
	items   []object
	entries map[string]object
	// stream runs from the start of a stream's data to the end of the file.
	stream []byte
}

const (
	maxNesting = 32
	// maxObjects bounds the memory that a file can claim; a scanned page needs about fifty.
	maxObjects = 400_000
	blanks     = "\x00\t\n\f\r "
	delimiters = blanks + "()<>[]{}/%"
)

// parser reads objects (ISO 32000-1, 7.3). It takes what it can from damaged text.
type parser struct {
	rest []byte
	// budget is the number of objects still allowed, shared by the parsers of one job.
	budget *int
}

func newBudget() *int { return new(maxObjects) }

func (p *parser) skipBlanks() {
	for len(p.rest) > 0 {
		if p.rest[0] == '%' {
			p.until("\r\n")
		} else if !p.accept(p.rest[:1], strings.IndexByte(blanks, p.rest[0]) >= 0) {
			return
		}
	}
}

func (p *parser) accept(prefix []byte, found bool) bool {
	if found {
		p.rest = p.rest[len(prefix):]
	}
	return found
}

// skip passes over word if it comes next.
func (p *parser) skip(word string) bool {
	p.skipBlanks()
	return p.accept([]byte(word), bytes.HasPrefix(p.rest, []byte(word)))
}

// until returns the text before the first of the stop characters.
func (p *parser) until(stops string) string {
	end := bytes.IndexAny(p.rest, stops)
	if end < 0 {
		end = len(p.rest)
	}
	word := string(p.rest[:end])
	p.rest = p.rest[end:]
	return word
}

func (p *parser) done() bool {
	p.skipBlanks()
	return len(p.rest) == 0 || *p.budget <= 0
}

var referenceTail = lazy.Regexp(`^\s+\d+\s+R\b`)

// next reads one object. Unless the parser is done, it always moves on.
func (p *parser) next(depth int) object {
	*p.budget--
	switch {
	case p.done() || depth > maxNesting:
		p.rest = nil
		return object{}
	case p.skip("/"):
		return object{kind: name, word: p.until(delimiters)}
	case p.skip("["):
		return object{kind: array, items: p.list("]", depth)}
	case p.skip("<<"):
		entries := map[string]object{}
		for items := p.list(">>", depth); len(items) >= 2; items = items[2:] {
			entries[items[0].word] = items[1]
		}
		return object{kind: dictionary, entries: entries}
	case p.skip("<"):
		digits := p.until(">")
		p.skip(">")
		return object{kind: text, word: digits}
	case p.skip("("):
		start := p.rest
		p.skipString()
		return object{kind: literal, word: string(start[:max(0, len(start)-len(p.rest)-1)])}
	}
	word := p.until(delimiters)
	if word == "" {
		p.rest = p.rest[1:] // a stray delimiter
		return object{}
	}
	value, err := strconv.ParseFloat(word, 64)
	if err != nil || word[0] > '9' {
		return object{kind: keyword, word: word}
	}
	if tail := referenceTail().Find(p.rest[:min(len(p.rest), 16)]); p.accept(tail, tail != nil) {
		return object{kind: reference, number: value}
	}
	return object{kind: number, number: value}
}

func (p *parser) list(end string, depth int) []object {
	var items []object
	for !p.skip(end) && !p.done() {
		items = append(items, p.next(depth+1))
	}
	return items
}

func (p *parser) skipString() {
	for open := 1; open > 0 && len(p.rest) > 0; p.rest = p.rest[1:] {
		switch p.rest[0] {
		case '(':
			open++
		case ')':
			open--
		case '\\':
			p.accept(p.rest[:1], len(p.rest) > 1)
		}
	}
}

var escape = lazy.Regexp(`\\([0-7]{1,3}|\r\n|[\x00-\x7f])`)

// unescape returns the bytes of a string that was written in parentheses.
func unescape(word string) []byte {
	named := map[string]string{"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f", "\n": "", "\r": "", "\r\n": ""}
	return []byte(escape().ReplaceAllStringFunc(word, func(match string) string {
		if code, err := strconv.ParseUint(match[1:], 8, 16); err == nil {
			return string([]byte{byte(code)})
		}
		if meaning, ok := named[match[1:]]; ok {
			return meaning
		}
		return match[1:]
	}))
}
