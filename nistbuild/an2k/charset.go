package an2k

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// A switch to another character set is STX, "=", the set's three-digit index, text in base-64, and ETX.
const (
	stx = "\x02"
	etx = "\x03"
)

type encoding int

const (
	unknownSet encoding = iota
	asciiSet
	latinSet
	utf16Set
	utf8Set
	utf32Set
)

// reservedSets holds the indexes of the standard; 4 dates from its 2011 edition.
var reservedSets = []encoding{asciiSet, latinSet, utf16Set, utf8Set, utf32Set}

// namedSets gives meaning to the names under which users declare sets of their own.
var namedSets = map[string]encoding{
	"ASCII": asciiSet, "LATIN1": latinSet, "ISO88591": latinSet,
	"UNICODE": utf16Set, "UTF16": utf16Set, "UTF8": utf8Set, "UTF32": utf32Set,
}

var utf8Declaration = []string{"003", "UTF-8"}

type characterSet struct {
	index    int
	encoding encoding
}

// characterSets is what field 1.015 declares.
type characterSets []characterSet

func declaredSets(header *Record) characterSets {
	var sets characterSets
	for _, items := range header.Get(FieldDCS) {
		set := characterSet{index: number(items[0])}
		if set.index >= 0 && set.index < len(reservedSets) {
			set.encoding = reservedSets[set.index]
		} else if len(items) > 1 {
			set.encoding = namedSets[strings.NewReplacer("-", "", "_", "", " ", "").Replace(strings.ToUpper(items[1]))]
		}
		// Three digits allow only so many; the bound keeps look-ups short.
		if set.encoding != unknownSet && set.index >= 0 && set.index <= 999 && len(sets) < 16 {
			sets = append(sets, set)
		}
	}
	return sets
}

func (sets characterSets) indexOf(e encoding) (index int, declared bool) {
	if i := slices.IndexFunc(sets, func(s characterSet) bool { return s.encoding == e }); i >= 0 {
		return sets[i].index, true
	}
	return 0, false
}

func (sets characterSets) encodingOf(index int) encoding {
	if index >= 0 && index < len(reservedSets) {
		return reservedSets[index]
	}
	if i := slices.IndexFunc(sets, func(s characterSet) bool { return s.index == index }); i >= 0 {
		return sets[i].encoding
	}
	return unknownSet
}

// decode turns one item into UTF-8. A switch that cannot be followed is left as it stands.
func (sets characterSets) decode(item string) string {
	if isPlain(item) {
		return item
	}
	if text, ok := sets.decodeWide(item); ok {
		return text
	}
	var out strings.Builder
	for {
		before, after, switched := strings.Cut(item, stx)
		out.WriteString(eightBit(before))
		if !switched {
			return out.String()
		}
		text, rest, ok := sets.decodeSwitch(after)
		if !ok {
			return out.String() + stx + eightBit(after)
		}
		out.WriteString(text)
		item = rest
	}
}

// decodeWide reads an item that is wholly in a declared 16- or 32-bit set, as editions from 2011 allow.
func (sets characterSets) decodeWide(item string) (string, bool) {
	marked := strings.HasPrefix(item, "\xfe\xff") || strings.HasPrefix(item, "\xff\xfe")
	if !marked && !strings.Contains(item, "\x00") {
		return "", false
	}
	for _, e := range []encoding{utf32Set, utf16Set} {
		if _, declared := sets.indexOf(e); declared {
			return e.decode([]byte(item))
		}
	}
	return "", false
}

// decodeSwitch reads what follows an STX. Writers read the standard in different
// ways, so "=" may stand on either side of the index, and an ETX may follow it.
func (sets characterSets) decodeSwitch(after string) (text, rest string, ok bool) {
	after = strings.TrimPrefix(after, "=")
	if len(after) < 3 {
		return "", "", false
	}
	e := sets.encodingOf(number(after[:3]))
	coded, rest, _ := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(after[3:], "="), etx), etx)
	coded = strings.TrimRight(strings.Join(strings.Fields(coded), ""), "=")
	raw, err := base64.RawStdEncoding.DecodeString(coded)
	if err != nil {
		return "", "", false
	}
	text, ok = e.decode(raw)
	return text, rest, ok
}

func (e encoding) decode(raw []byte) (string, bool) {
	switch e {
	case asciiSet, latinSet:
		return latin1(string(raw)), true
	case utf8Set:
		return string(raw), utf8.Valid(raw)
	case utf16Set:
		return decodeUnits(raw, 2)
	case utf32Set:
		return decodeUnits(raw, 4)
	}
	return "", false
}

// decodeUnits reads UTF-16 or UTF-32: big-endian unless a byte-order mark says otherwise.
func decodeUnits(raw []byte, size int) (string, bool) {
	if len(raw)%size != 0 {
		return "", false
	}
	var order binary.ByteOrder = binary.BigEndian
	if len(raw) > 0 && raw[0] == 0xff && raw[1] == 0xfe {
		order = binary.LittleEndian
	}
	var units []uint16
	for unit := range slices.Chunk(raw, size) {
		if size == 2 {
			units = append(units, order.Uint16(unit))
		} else {
			units = utf16.AppendRune(units, rune(order.Uint32(unit)))
		}
	}
	return strings.TrimPrefix(string(utf16.Decode(units)), "\ufeff"), true
}

// encode writes an item that is not ASCII: as UTF-8 if that is declared, else by a
// switch to a declared set that holds it, else as UTF-8 that has yet to be declared.
func (sets characterSets) encode(item string) (coded string, declared bool) {
	if _, ok := sets.indexOf(utf8Set); ok {
		return item, true
	}
	var raw []byte
	index, ok := sets.indexOf(latinSet)
	if ok && !strings.ContainsFunc(item, func(r rune) bool { return r > unicode.MaxLatin1 }) {
		for _, r := range item {
			raw = append(raw, byte(r))
		}
	} else if index, ok = sets.indexOf(utf16Set); ok {
		for _, unit := range utf16.Encode([]rune(item)) {
			raw = binary.BigEndian.AppendUint16(raw, unit)
		}
	} else {
		return item, false
	}
	return fmt.Sprintf("%s=%03d%s%s", stx, index, base64.StdEncoding.EncodeToString(raw), etx), true
}

// eightBit reads text as UTF-8 if it can be, and as Latin-1 if not.
func eightBit(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	return latin1(text)
}

func latin1(text string) string {
	out := make([]byte, 0, len(text))
	for _, b := range []byte(text) {
		out = utf8.AppendRune(out, rune(b))
	}
	return string(out)
}

// isPlain reports whether text reads the same under every character set.
func isPlain(text string) bool {
	for _, b := range []byte(text) {
		if b <= stx[0] || b >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}
