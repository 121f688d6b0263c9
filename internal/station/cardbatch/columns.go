package cardbatch

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"livescan/internal/sys/lazy"
	"livescan/internal/sys/textfile"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

const codeSheet = "sheet"

type columnKind int

const (
	unnamedColumn columnKind = iota
	noteColumn
	fileColumn
	pageColumn
	fieldColumn
)

// column says where the cells under one heading go.
type column struct {
	kind  columnKind
	field *profile.Field
	// whole is true if the heading names no item, so that a cell may list several occurrences.
	whole            bool
	occurrence, item int
}

type columns []column

// plain reduces a heading to its letters and digits.
func plain(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

func isFileHeading(heading string) bool {
	return !strings.HasPrefix(heading, "#") &&
		slices.Contains([]string{"file", "filename", "scan", "scanfile", "image", "imagefile", "card", "fichier"},
			plain(heading))
}

func readHeadings(headings []string, rules *profile.Profile) (columns, error) {
	if len(headings) > maxColumns {
		return nil, fmt.Errorf("The sheet has more than the limit of %d columns. Check that it is the right file.",
			maxColumns)
	}
	var all columns
	for _, heading := range headings {
		c, err := readHeading(heading, rules)
		if err != nil {
			return nil, err
		}
		if heading == "" && !slices.ContainsFunc(all, func(c column) bool { return c.kind > noteColumn }) {
			c.kind = noteColumn // a margin, or row numbers
		}
		for c.kind > noteColumn && slices.ContainsFunc(all, c.samePlace) {
			if c.kind != fieldColumn || c.field.MaxOccurs == 1 {
				return nil, fmt.Errorf("Two columns give %q. Remove one, or put # before its heading.", heading)
			}
			c.occurrence++
		}
		all = append(all, c)
	}
	return all, nil
}

func (c column) samePlace(other column) bool {
	other.whole = c.whole
	return c == other
}

// fieldHeading matches a field, then perhaps its occurrence, then perhaps an item: AKA 2, ASL.AOL, ASL2.DOO.
var fieldHeading = lazy.Regexp(`^(.+?)(?:[ _]?([1-9]\d?))?(?:[./ _]([A-Za-z]+))?$`)

func readHeading(heading string, rules *profile.Profile) (column, error) {
	switch {
	case heading == "":
		return column{}, nil
	case strings.HasPrefix(heading, "#"):
		return column{kind: noteColumn}, nil
	case isFileHeading(heading):
		return column{kind: fileColumn}, nil
	case plain(heading) == "page":
		return column{kind: pageColumn}, nil
	}
	if field := fieldNamed(heading, rules); field != nil {
		return column{kind: fieldColumn, field: field, whole: true, item: field.Main()}, nil
	}
	if parts := fieldHeading().FindStringSubmatch(heading); parts != nil {
		if field := fieldNamed(parts[1], rules); field != nil {
			number, _ := strconv.Atoi(parts[2])
			c := column{
				kind: fieldColumn, field: field, whole: parts[3] == "", occurrence: max(number-1, 0),
				item: field.Main(),
			}
			if !c.whole {
				c.item = slices.IndexFunc(field.Items, func(item *profile.Item) bool {
					return strings.EqualFold(item.Mnemonic, parts[3])
				})
			}
			if c.item >= 0 {
				return c, nil
			}
		}
	}
	if near := rules.Nearest(heading); near != nil {
		return column{},
			fmt.Errorf("The profile %s has no field %q. Did you mean %s (%s)? "+
				"To leave a column out, put # before its heading.", rules.Name, heading, near.Mnemonic, near.Label)
	}
	return column{}, fmt.Errorf("The profile %s has no field %q. To leave a column out, put # before its heading.",
		rules.Name, heading)
}

// fieldNamed takes a mnemonic, a tag or an exact label, never a likely one.
func fieldNamed(name string, rules *profile.Profile) *profile.Field {
	if field := rules.FormField(name); field != nil {
		return field
	}
	for _, labeled := range []*profile.Profile{rules, rules.In("fr")} {
		if near := labeled.Nearest(name); near != nil && plain(name) != "" &&
			(plain(near.Label) == plain(name) || plain(string(near.Role)) == plain(name)) {
			return rules.FormField(near.Mnemonic)
		}
	}
	return nil
}

var wholeNumber = lazy.Regexp(`^(\d+)\.0$`)

func (all columns) read(cells []string) row {
	r := row{form: profile.Form{}}
	fault := func(format string, args ...any) {
		r.findings = append(r.findings, finding.Errorf(codeSheet, format, args...))
	}
	for i, cell := range cells {
		var c column
		if i < len(all) {
			c = all[i]
		}
		switch cell = wholeNumber().ReplaceAllString(cell, "$1"); {
		case cell == "" || c.kind == noteColumn:
		case c.kind == unnamedColumn:
			fault("Column %d has a value and no heading, so the row may be shifted. "+
				"Put quotes around any text that holds a comma.", i+1)
		case c.kind == fileColumn:
			r.file = cell
		case c.kind == pageColumn:
			if r.page, _ = strconv.Atoi(cell); r.page < 1 {
				fault("The page must be a number from 1 up, not %q.", cell)
			}
		case textfile.Spoiled(cell):
			fault("The spreadsheet has turned %s into %s. Format the column as text and type the value again.",
				c.field.Mnemonic, cell)
		default:
			c.put(r.form, cell)
		}
	}
	return r
}

// put adds a cell to the form, never over what another column gave.
func (c column) put(form profile.Form, cell string) {
	value := form[c.field.Mnemonic]
	for i, items := range c.occurrences(cell) {
		at := c.occurrence + i
		for ; ; at++ {
			for len(value) <= at {
				value = append(value, make([]string, len(c.field.Items)))
			}
			if value[at][c.item] == "" {
				break
			}
		}
		for item, text := range items {
			value[at][item] = text
		}
	}
	form[c.field.Mnemonic] = value
}

// occurrences splits a cell into texts by item: a line for each occurrence, and AMP as in "04 XX, 09 UP".
func (c column) occurrences(cell string) (all []map[int]string) {
	if c.whole && c.field.Role == profile.RoleAbsences && len(c.field.Items) == 2 {
		words := strings.FieldsFunc(cell, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		for pair := range slices.Chunk(append(words, make([]string, len(words)%2)...), 2) {
			all = append(all, map[int]string{0: pair[0], 1: pair[1]})
		}
		return all
	}
	if c.field.MaxOccurs == 1 || c.field.Items[c.item].Multiline {
		return []map[int]string{{c.item: cell}}
	}
	for line := range strings.SplitSeq(cell, "\n") {
		all = append(all, map[int]string{c.item: line})
	}
	return all
}
