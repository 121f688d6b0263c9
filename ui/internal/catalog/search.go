package catalog

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxSteps ends the search in text that can be read in very many ways. What was found by then is used.
const maxSteps = 3000

// reading is a translation, and how many bytes of the English it accounts for.
type reading struct {
	text    string
	covered int
}

// search finds the reading of one line that accounts for most of it.
type search struct {
	*Catalog
	candidates []*pattern
	readings   map[string]reading
	steps      int
}

func (c *Catalog) newSearch(line string) *search {
	s := &search{Catalog: c, readings: map[string]reading{}}
	for _, p := range c.patterns {
		if strings.Contains(line, p.anchor) {
			s.candidates = append(s.candidates, p)
		}
	}
	return s
}

func (s *search) goesOn() bool {
	s.steps++
	return s.steps < maxSteps
}

func (s *search) best(text string) reading {
	best, known := s.readings[text]
	if known {
		return best
	}
	best = s.whole(text)
	for i := 1; i < len(text)-2 && best.covered < len(text); i++ {
		if text[i+1] == ' ' && strings.IndexByte(".:;,", text[i]) >= 0 && s.goesOn() {
			if joined := s.joined(text, i); joined.covered > best.covered {
				best = joined
			}
		}
	}
	s.readings[text] = best
	return best
}

// joined reads text as two parts, with the mark at i and a blank between them.
func (s *search) joined(text string, i int) reading {
	head, mark, tail := text[:i], text[i:i+1], s.best(text[i+2:])
	if mark == "." {
		head, mark = text[:i+1], ""
	}
	first := s.whole(head)
	if mark == ":" && !strings.Contains(head, " ") {
		first = reading{text: head} // a file's name
	}
	// A list must be known throughout, or it may be a sentence that is not.
	if mark == "," && (first.covered == 0 || tail.covered == 0) || first.covered+tail.covered == 0 {
		return reading{text: text}
	}
	separator := mark + " "
	if translated, ok := s.exact[mark]; ok {
		separator = translated + " "
	}
	return reading{first.text + separator + tail.text, first.covered + len(mark) + 1 + tail.covered}
}

// whole reads text as the work of one format.
func (s *search) whole(text string) reading {
	if translation, ok := s.exact[text]; ok {
		return reading{translation, len(text)}
	}
	if translation, ok := s.exact[withFirst(unicode.ToLower, text)]; ok && strings.Contains(text, " ") {
		return reading{withFirst(unicode.ToUpper, translation), len(text)}
	}
	best := reading{text: text}
	for _, p := range s.candidates {
		p.english.match(text, func(filled []string) bool {
			if filled != nil {
				if r := s.apply(p, text, filled); r.covered > best.covered {
					best = r
				}
			}
			return s.goesOn()
		})
	}
	return best
}

// apply writes p's translation with the arguments that were found in text.
func (s *search) apply(p *pattern, text string, filled []string) reading {
	var written strings.Builder
	covered := make([]int, len(filled))
	for i, to := range p.translation.slots {
		at := slices.IndexFunc(p.english.slots, to.stands)
		if at < 0 {
			return reading{text: text}
		}
		argument := s.argument(to, filled[at], at == len(filled)-1 && p.english.literals[at+1] == "")
		if p.length < vague && strings.Contains(filled[at], " ") && (to.kept || argument.covered == 0) {
			return reading{text: text}
		}
		if first, _ := utf8.DecodeRuneInString(text); i == 0 && p.translation.literals[0] == "" &&
			unicode.IsUpper(first) && argument.text != filled[at] {
			argument.text = withFirst(unicode.ToUpper, argument.text)
		}
		covered[at] = argument.covered
		written.WriteString(p.translation.literals[i] + argument.text)
	}
	r := reading{written.String() + p.translation.literals[len(p.translation.slots)], p.length}
	for _, n := range covered {
		r.covered += n
	}
	return r
}

// argument returns what a translation writes in a slot. The last argument has nothing after it.
func (s *search) argument(to slot, text string, last bool) reading {
	switch {
	case to.isText() && !to.kept:
		return s.best(text)
	case to.verb == 'f' || to.verb == 'g':
		return reading{strings.Replace(text, ".", s.decimalMark, 1), len(text)}
	case to.verb == 'q' && strings.HasPrefix(text, `"`):
		return reading{text[1 : len(text)-1], len(text)}
	case !last && strings.Contains(text, ". "):
		// It may have swallowed the end of one sentence and the start of the next.
		return reading{text: text}
	}
	return reading{text, len(text)}
}

func withFirst(change func(rune) rune, text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(change(first)) + text[size:]
}
