package an2k

import (
	"bytes"
	"encoding/binary"
	"strconv"
	"strings"

	"livescan/internal/sys/message"
)

// Layout is the shape of a record.
type Layout int

// The layouts. The fields of a binary layout are numbered from 1 in the order given.
const (
	// Tagged is text fields with tags, and perhaps an image in field 999.
	Tagged Layout = iota
	// Fingerprint is LEN IDC IMP FGP ISR HLL VLL GCA: Types 3 to 6, and a Type-7 shaped like them.
	Fingerprint
	// Interpol is LEN IDC IMT IMD PCN IMR HLL VLL GCA: the Type-7 of INT-I.
	// IMR has four items: pixels per 100 mm, bytes per pixel, white value, black value.
	Interpol
	// Signature is LEN IDC SIG SRT ISR HLL VLL: Type-8.
	Signature
	// Opaque is LEN and IDC alone: a Type-7 of unknown shape, or a record too short for its header.
	Opaque
)

// slot is one field of a binary header.
type slot struct {
	kind   slotKind
	widths []int // bytes of each item
}

type slotKind int

const (
	numbers   slotKind = iota // big-endian unsigned items
	positions                 // one byte for each subfield, padded with noPosition
	letters                   // text padded with zeros
)

const noPosition = 255

func unsigned(widths ...int) slot { return slot{numbers, widths} }

var headers = [...][]slot{
	Fingerprint: {unsigned(4), unsigned(1), unsigned(1), {positions, []int{6}}, unsigned(1), unsigned(2),
		unsigned(2), unsigned(1)},
	Interpol: {unsigned(4), unsigned(1), unsigned(1), unsigned(1), {letters, []int{10}}, unsigned(2, 1, 4, 4),
		unsigned(2), unsigned(2), unsigned(1)},
	Signature: {unsigned(4), unsigned(1), unsigned(1), unsigned(1), unsigned(1), unsigned(2), unsigned(2)},
	Opaque:    {unsigned(4), unsigned(1)},
}

func (l Layout) headerSize() int {
	size := 0
	for _, s := range headers[l] {
		size += s.size()
	}
	return size
}

func isBinary(recordType int) bool { return recordType >= 3 && recordType <= 8 }

func defaultLayout(recordType int) Layout {
	switch {
	case recordType == 7:
		return Interpol
	case recordType == 8:
		return Signature
	case isBinary(recordType):
		return Fingerprint
	}
	return Opaque
}

// layoutOf tells which header a binary record has.
func layoutOf(recordType int, raw []byte) Layout {
	if recordType == 7 {
		return guessType7(raw)
	}
	if layout := defaultLayout(recordType); len(raw) >= layout.headerSize() {
		return layout
	}
	return Opaque
}

// guessType7 prefers the header after which an image really starts, then the one whose codes are in range.
func guessType7(raw []byte) Layout {
	for _, layout := range []Layout{Interpol, Fingerprint} {
		if imageFollows(raw, layout.headerSize()) {
			return layout
		}
	}
	switch {
	case len(raw) >= Interpol.headerSize() && (raw[5] == 1 || raw[5] == 2) && raw[6] >= 20 && raw[6] <= 50 &&
		raw[11] != noPosition:
		return Interpol
	case len(raw) >= Fingerprint.headerSize() && raw[10] == noPosition && raw[11] == noPosition && raw[12] <= 1:
		return Fingerprint
	}
	return Opaque
}

// imageStarts holds the first bytes of WSQ, JPEG, PNG and the two forms of JPEG 2000.
var imageStarts = []string{"\xff\xa0\xff", "\xff\xd8\xff", "\x89PNG", "\x00\x00\x00\x0cjP", "\xff\x4f\xff\x51"}

// imageFollows reports whether a header of this size, ending in HLL, VLL and GCA, fits the bytes after it.
func imageFollows(raw []byte, size int) bool {
	if len(raw) <= size {
		return false
	}
	width, height := binary.BigEndian.Uint16(raw[size-5:]), binary.BigEndian.Uint16(raw[size-3:])
	if raw[size-1] == 0 && int(width)*int(height) == len(raw)-size {
		return true
	}
	for _, start := range imageStarts {
		if bytes.HasPrefix(raw[size:], []byte(start)) {
			return true
		}
	}
	return false
}

// readBinary takes apart a binary record of at least five bytes.
func readBinary(recordType int, raw []byte) *Record {
	r := &Record{Type: recordType, layout: layoutOf(recordType, raw)}
	size := r.layout.headerSize()
	header := string(raw[:size])
	r.fields = make([]Field, len(headers[r.layout]))
	for i, s := range headers[r.layout] {
		value := header[:s.size()]
		r.fields[i] = Field{Number: i + 1, Subfields: s.decode(value), Raw: value, read: true}
		header = header[len(value):]
	}
	r.Data = raw[size:]
	return r
}

// binaryHeader writes the header of a binary record.
func (r *Record) binaryHeader() ([]byte, error) {
	if !isBinary(r.Type) {
		return nil, message.Errorf("Type-%d is not a binary record type: only Types 3 to 8 are.", r.Type)
	}
	slots := headers[r.layout]
	for _, f := range r.fields {
		if f.Number < 1 || f.Number > len(slots) {
			return nil, message.Errorf("Field %s does not exist: the header of this record has %d fields.",
				Tag(r.Type, f.Number), len(slots))
		}
	}
	out := binary.BigEndian.AppendUint32(nil, uint32(r.layout.headerSize()+len(r.Data)))
	for field := FieldIDC; field <= len(slots); field++ {
		at := r.index(field)
		if at < 0 {
			return nil, message.Errorf("Field %s is missing: a binary record needs every field of its header.",
				Tag(r.Type, field))
		}
		f := r.fields[at]
		value, fits := []byte(f.Raw), true
		if !f.read {
			value, fits = slots[field-1].encode(f.Subfields)
		}
		if !fits {
			return nil, message.Errorf("Field %s cannot hold %q: the value does not fit the record's binary header.",
				Tag(r.Type, field), f.Subfields)
		}
		out = append(out, value...)
	}
	return out, nil
}

func (s slot) size() int {
	size := 0
	for _, width := range s.widths {
		size += width
	}
	return size
}

func (s slot) zero() [][]string {
	if s.kind == positions {
		return [][]string{{"0"}}
	}
	return s.decode(string(make([]byte, s.size())))
}

func (s slot) decode(raw string) [][]string {
	switch s.kind {
	case letters:
		return [][]string{{latin1(strings.TrimRight(raw, "\x00"))}}
	case positions:
		for len(raw) > 1 && raw[len(raw)-1] == noPosition {
			raw = raw[:len(raw)-1]
		}
		subfields := make([][]string, len(raw))
		for i := range subfields {
			subfields[i] = []string{strconv.Itoa(int(raw[i]))}
		}
		return subfields
	}
	items := make([]string, len(s.widths))
	for i, width := range s.widths {
		var n uint64
		for _, b := range []byte(raw[:width]) {
			n = n<<8 | uint64(b)
		}
		items[i], raw = strconv.FormatUint(n, 10), raw[width:]
	}
	return [][]string{items}
}

func (s slot) encode(subfields [][]string) (out []byte, fits bool) {
	if s.kind == positions {
		out = bytes.Repeat([]byte{noPosition}, s.size())
		for i, items := range subfields {
			n, err := strconv.ParseUint(items[0], 10, 8)
			if err != nil || len(items) > 1 || i >= len(out) {
				return nil, false
			}
			out[i] = byte(n)
		}
		return out, true
	}
	items := subfields[0]
	if len(subfields) > 1 || len(items) != len(s.widths) {
		return nil, false
	}
	if s.kind == letters {
		out = make([]byte, s.size())
		return out, copy(out, items[0]) == len(items[0]) && isASCII(items[0])
	}
	for i, width := range s.widths {
		n, err := strconv.ParseUint(items[i], 10, 8*width)
		if err != nil {
			return nil, false
		}
		out = append(out, binary.BigEndian.AppendUint64(nil, n)[8-width:]...)
	}
	return out, true
}
