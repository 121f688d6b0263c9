package profile

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"livescan/internal/textfile"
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
}

// codeName is what a name stands for. A lower rank is a better claim to the name.
type codeName struct {
	code      string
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
		if (s.File == "") == (len(s.List) == 0) || slices.ContainsFunc(s.List, func(row []string) bool { return itemAt(row, 0) == "" }) {
			return e.place.faultf("A code table needs either a file or a list such as [[\"BRO\", \"Brown\"]].")
		}
		if s.File == "" {
			p.tables[e.key] = listTable(s.List, p.style)
			continue
		}
		text, err := e.place.source.readTable(s.File)
		if err != nil {
			return e.place.at("file").faultf("The code table %s cannot be read: %v", s.File, err)
		}
		p.tables[e.key] = newTable(func() [][]string { return parseTable(text, s.Groups) }, p.style)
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
		if cells[0] == "" || cells[0][0] == '#' || cells[0] == "code" || groups != nil && !slices.Contains(groups, itemAt(cells, 2)) {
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
	return name.code, ok && !name.ambiguous
}

func (t *codeTable) indexNames() map[string]codeName {
	names := map[string]codeName{}
	claim := func(name, code string, rank int) {
		key := nameKey(name)
		switch held, ok := names[key]; {
		case key == "":
		case !ok || rank < held.rank:
			names[key] = codeName{code: code, rank: rank}
		case rank == held.rank && code != held.code:
			names[key] = codeName{rank: rank, ambiguous: true}
		}
	}
	for _, row := range t.rows() {
		claim(row[0], row[0], 0)
		for _, name := range row[1:] {
			claim(name, row[0], 1)
			plain, _, _ := strings.Cut(name, "(")
			claim(plain, row[0], 2)
		}
	}
	return names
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
	return strings.FieldsFunc(strings.ToUpper(transliterate(text)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
}

// Codes returns the item's code table, or nil. An item of KindText may have one too: its
// codes are then suggestions.
func (it *Item) Codes() []Code { return it.Search("", -1) }

// Meaning returns what a code stands for, or "".
func (it *Item) Meaning(code string) string {
	switch {
	case it.codes != nil:
		if known, ok := it.codes.match(code); ok && nameKey(known) == nameKey(code) {
			return it.codes.meanings()[known]
		}
	case it.prefixes != nil && it.Kind == KindCountry:
		country, _, _ := strings.Cut(code, "/")
		return it.prefixes.meanings()[country]
	}
	return ""
}

// Search returns up to limit codes for type-ahead, best first: the one that the text
// stands for, then those that begin with it, then those with all its words. A negative
// limit is no limit.
func (it *Item) Search(typed string, limit int) []Code {
	if it.codes == nil {
		return nil
	}
	exact, _ := it.codes.match(typed)
	wanted := words(typed)
	var ranked [3][]Code
	for _, row := range it.codes.rows() {
		if _, bad := it.firstBadCharacter(row[0]); bad {
			continue
		}
		if rank := searchRank(row, exact, wanted); rank >= 0 {
			ranked[rank] = append(ranked[rank], Code{row[0], it.codes.meanings()[row[0]]})
		}
	}
	found := slices.Concat(ranked[:]...)
	if limit >= 0 && len(found) > limit {
		return found[:limit]
	}
	return found
}

func searchRank(row []string, exact string, wanted []string) int {
	if row[0] == exact || len(wanted) == 0 {
		return 0
	}
	var all []string
	for _, name := range row {
		own := words(name)
		if strings.HasPrefix(strings.Join(own, " "), strings.Join(wanted, " ")) {
			return 1
		}
		all = append(all, own...)
	}
	for _, want := range wanted {
		if !slices.ContainsFunc(all, func(word string) bool { return strings.HasPrefix(word, want) }) {
			return -1
		}
	}
	return 2
}

// choices lists the codes that the writer of a wrong one may have meant: all of a short
// table, the likeliest of a long one.
func (it *Item) choices(wrong string) string {
	const shortTable, likeliest = 16, 4
	codes := it.Codes()
	if len(codes) > shortTable {
		var meanings []string
		for _, code := range codes {
			meanings = append(meanings, code.Meaning)
		}
		if codes = it.Search(wrong, likeliest); len(codes) == 0 && len(wrong) > 3 {
			if near := nearest(wrong, meanings); near != "" {
				codes = it.Search(near, 1)
			}
		}
	}
	described := make([]string, len(codes))
	for i, code := range codes {
		described[i] = strings.TrimSuffix(code.Code+" ("+code.Meaning+")", " ()")
	}
	return strings.Join(described, ", ")
}
