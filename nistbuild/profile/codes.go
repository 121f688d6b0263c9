package profile

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"livescan/internal/sys/textfile"
	"livescan/nistbuild/finding"
)

// Code is one entry of a code table.
type Code struct {
	Code    string
	Meaning string
}

// codeTable reads its rows when first asked, and indexes their words only when someone
// types a word in place of a code.
type codeTable struct {
	rows     func() [][]string // code, meaning, French meaning, then other words for it
	meanings func() map[string]string
	names    func() map[string]codeName
	// abbreviations is set in a table of NCIC's places.
	abbreviations func() map[string][]Code
}

// The claims that a code has to a name, the best first.
const (
	byCode = iota
	byName
	byNameLessRemark
)

// codeName is what a name stands for.
type codeName struct {
	codes     []string // the best claim first
	rank      int
	ambiguous bool
}

func newTable(rows func() [][]string, style *style) *codeTable {
	t := &codeTable{rows: sync.OnceValue(rows)}
	t.meanings = sync.OnceValue(func() map[string]string {
		meanings := make(map[string]string, len(t.rows()))
		for _, row := range t.rows() {
			meanings[row[0]] = style.pick(itemAt(row, 1), itemAt(row, 2))
		}
		return meanings
	})
	t.names = sync.OnceValue(t.indexNames)
	return t
}

func listTable(rows [][]string, style *style) *codeTable {
	return newTable(func() [][]string { return rows }, style)
}

func (p *Profile) compileTables() error {
	for _, e := range p.spec.codes {
		s := e.value
		if (s.File == "") == (len(s.List) == 0) ||
			slices.ContainsFunc(s.List, func(row []string) bool { return itemAt(row, 0) == "" }) {
			return e.place.faultf("A code table needs either a file or a list such as [[\"BRO\", \"Brown\"]].")
		}
		if s.File == "" {
			p.tables[e.key] = listTable(s.List, p.style)
			continue
		}
		p.tables[e.key] = newTable(func() [][]string { return parseTable(s.text, s.Groups) }, p.style)
		if s.File == placesFile {
			p.tables[e.key].abbreviations = sync.OnceValue(p.tables[e.key].indexElsewhere)
		}
	}
	return nil
}

func (s *spec) readTables() error {
	total := 0
	for _, e := range s.codes {
		if e.value.File == "" {
			continue
		}
		var err error
		if e.value.text, err = e.place.source.readTable(e.value.File); err != nil {
			return e.place.at("file").faultf("The code table %s cannot be read: %v", e.value.File, err)
		}
		if src := e.place.source; src.dir != "" {
			s.files = append(s.files, src.beside(e.value.File))
		}
		if total += len(e.value.text); total > maxTableBytes {
			return e.place.at("file").faultf("The code tables together are larger than the limit of %d MB.",
				maxTableBytes>>20)
		}
	}
	return nil
}

// readTable reads a file beside the profile, else a built-in one.
func (src *source) readTable(name string) (string, error) {
	data, builtInErr := builtIn.ReadFile("data/" + name)
	if src.dir == "" {
		return string(data), builtInErr
	}
	text, err := textfile.Read(src.beside(name), maxTableBytes)
	if err != nil && builtInErr == nil {
		return string(data), nil
	}
	return text, err
}

// parseTable reads tab-separated lines: code, meaning, group, French meaning, other words.
func parseTable(text string, groups []string) [][]string {
	var rows [][]string
	for line := range strings.Lines(text) {
		cells := strings.Split(line, "\t")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		if cells[0] == "" || cells[0][0] == '#' || cells[0] == "code" ||
			groups != nil && !slices.Contains(groups, itemAt(cells, 2)) {
			continue
		}
		if len(cells) > 2 {
			cells = slices.Delete(cells, 2, 3)
		}
		rows = append(rows, cells)
	}
	return rows
}

// table returns the code table that a key of the profile names, or nil for no name.
func (p *Profile) table(at place, name string) (*codeTable, error) {
	if name != "" && p.tables[name] == nil {
		return nil, at.faultf("There is no code table %q. Add [codes.%[1]s], or correct the name.", name)
	}
	return p.tables[name], nil
}

func (t *codeTable) has(code string) bool {
	_, ok := t.meanings()[code]
	return ok
}

// match returns the code that typed text stands for: the code itself, its meaning in
// either language, or another word for it.
func (t *codeTable) match(typed string) (string, bool) {
	if t.has(typed) {
		return typed, true
	}
	name, ok := t.names()[nameKey(typed)]
	return itemAt(name.codes, 0), ok && !name.ambiguous
}

// elsewhere returns the other places that an abbreviation stands for outside NCIC.
func (t *codeTable) elsewhere(abbreviation string) []Code {
	if t.abbreviations == nil || len(abbreviation) != 2 {
		return nil
	}
	return t.abbreviations()[abbreviation]
}

func (t *codeTable) described(codes ...string) []Code {
	described := make([]Code, len(codes))
	for i, code := range codes {
		described[i] = Code{code, t.meanings()[code]}
	}
	return described
}

func (c Code) described() string { return strings.TrimSuffix(c.Code+" ("+c.Meaning+")", " ()") }

func (t *codeTable) indexNames() map[string]codeName {
	names := map[string]codeName{}
	claim := func(name, code string, rank int) {
		key := nameKey(name)
		switch held, ok := names[key]; {
		case key == "":
		case !ok:
			names[key] = codeName{codes: []string{code}, rank: rank}
		case !slices.Contains(held.codes, code) && held.rank > byCode:
			held.ambiguous, held.codes = held.ambiguous || rank == held.rank, append(held.codes, code)
			names[key] = held
		}
	}
	for _, row := range t.rows() {
		claim(row[0], row[0], byCode)
	}
	for _, rank := range []int{byName, byNameLessRemark} {
		for _, row := range t.rows() {
			for _, name := range row[1:] {
				if plain, _, remark := strings.Cut(name, "("); rank == byName {
					claim(name, row[0], rank)
				} else if remark {
					claim(plain, row[0], rank)
				}
			}
		}
	}
	return names
}

// checkRival points out the other reading of a word such as Georgia.
func (it *Item) checkRival(typed string) finding.List {
	if it.codes.has(typed) {
		return nil
	}
	name, meanings := it.codes.names()[nameKey(typed)], it.codes.meanings()
	if len(name.codes) < 2 {
		return nil
	}
	return it.warnf(codeRewritten, `%s "%s" is read as %s. For %s, type %s.`, it.Label, excerpt(typed),
		name.codes[0], meanings[name.codes[1]], name.codes[1])
}

// nameKey is the same for names that differ in case, accents, punctuation, word order or
// leading zeros.
func nameKey(name string) string {
	parts := words(name)
	for i, word := range parts {
		if isDigits(word) {
			parts[i] = "0" + strings.TrimLeft(word, "0")
		}
	}
	slices.Sort(parts)
	return strings.Join(parts, " ")
}

func words(text string) []string {
	return strings.FieldsFunc(strings.ToUpper(transliterate(text)), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r)
	})
}
