package profile

import (
	"slices"
	"strings"
)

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
// stands for, here or as a postal or ISO code, then those that begin with it,
// then those with all its words. A negative
// limit is no limit.
func (it *Item) Search(typed string, limit int) []Code {
	if it.codes == nil {
		return nil
	}
	key := nameKey(typed)
	exact := slices.Clone(it.codes.names()[key].codes)
	for _, other := range it.codes.elsewhere(key) {
		exact = append(exact, other.Code)
	}
	wanted := words(typed)
	var ranked [4][]Code
	for _, row := range it.codes.rows() {
		if _, bad := it.firstBadCharacter(row[0]); bad {
			continue
		}
		if rank := searchRank(row, exact, wanted); rank >= 0 {
			ranked[rank] = append(ranked[rank], Code{row[0], it.codes.meanings()[row[0]]})
		}
	}
	slices.SortStableFunc(ranked[0], func(a, b Code) int {
		return slices.Index(exact, a.Code) - slices.Index(exact, b.Code)
	})
	found := slices.Concat(ranked[:]...)
	if limit >= 0 && len(found) > limit {
		return found[:limit]
	}
	return found
}

func searchRank(row []string, exact, wanted []string) int {
	if slices.Contains(exact, row[0]) || len(wanted) == 0 {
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
	if strings.HasPrefix(all[0], wanted[0]) {
		return 2
	}
	return 3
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
	if len(codes) > 0 && it.listsPlaces() && codes[0].Code != unlistedPlace {
		codes = append(codes, it.codes.described(unlistedPlace)...)
	}
	described := make([]string, len(codes))
	for i, code := range codes {
		described[i] = code.described()
	}
	return strings.Join(described, ", ")
}
