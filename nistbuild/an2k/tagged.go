package an2k

import (
	"bytes"
	"math"
	"strings"
)

const (
	maxTagDigits = 9
	longestTag   = 2*maxTagDigits + 2 // with the dot and the colon
)

// tag is a parsed "type.field:".
type tag struct {
	recordType, field int
	width             int // digits of the field number
	size              int // bytes, with the colon
}

func readTag[T string | []byte](data T) (t tag, ok bool) {
	recordType, dot := leadingNumber(data)
	if dot == 0 || dot > maxTagDigits || dot == len(data) || data[dot] != '.' {
		return t, false
	}
	field, width := leadingNumber(data[dot+1:])
	colon := dot + 1 + width
	if width == 0 || width > maxTagDigits || colon == len(data) || data[colon] != ':' {
		return t, false
	}
	return tag{int(recordType), int(field), width, colon + 1}, true
}

// leadingNumber reads the digits that data begins with. A huge number saturates.
func leadingNumber[T string | []byte](data T) (n int64, digits int) {
	for ; digits < len(data) && data[digits] >= '0' && data[digits] <= '9'; digits++ {
		n = min(n, math.MaxInt64/100)*10 + int64(data[digits]-'0')
	}
	return n, digits
}

// recordStart reports whether a tagged record begins here. A binary record cannot be
// mistaken for one: a length whose first byte is a digit lies above the limit.
func recordStart(data []byte) (tag, bool) {
	first, ok := readTag(data)
	return first, ok && first.field == FieldLEN
}

// holdsData reports whether field 999 of a record type is binary.
func holdsData(recordType int) bool { return recordType > 2 && recordType != 9 }

// readTagged reads the tagged record that rest begins with.
func (p *parser) readTagged(first tag, rest []byte) *Record {
	size, found := p.findEnd(first, rest)
	raw := rest[:size:size]
	body := bytes.TrimSuffix(raw, []byte{fs})
	r := &Record{Type: first.recordType, tagWidth: first.width, source: source{raw: raw, broken: !found}}
	if at, data, ok := findData(r.Type, body); ok {
		r.source.dataTag = string(body[at+1:][:data.size-1])
		r.Data, body = body[at+1+data.size:len(body):len(body)], body[:at]
	}
	p.text += len(body)
	fields := bytes.Count(body, []byte{gs}) + 1
	p.items += fields + bytes.Count(body, []byte{rs}) + bytes.Count(body, []byte{us})
	if p.text > MaxText || p.items > MaxItems {
		p.exceed(r.Type, textLimit, MaxText>>20, MaxItems)
		return nil
	}
	r.fields = make([]Field, 0, fields)
	for text := range strings.SplitSeq(string(body), string(rune(gs))) {
		r.fields = append(r.fields, p.readField(text))
	}
	return r
}

// findEnd returns the size of a tagged record, and whether its end was found.
func (p *parser) findEnd(first tag, rest []byte) (size int, found bool) {
	value := bytes.TrimLeft(rest[first.size:], " ")
	stated, digits := leadingNumber(value)
	switch {
	case digits == 0 || stated < int64(len(rest)-len(value)+digits):
		p.fail(first.recordType, noLength)
	case stated > int64(len(rest)):
		p.failLength(first.recordType, stated, len(rest))
	default:
		if size, ok := endAt(rest, int(stated)); ok {
			return size, true
		}
		p.fail(first.recordType, wrongLength, stated)
	}
	return searchEnd(first.recordType, rest)
}

// endAt accepts a stated length. Some writers leave the closing FS out of the count, or out of the file.
func endAt(rest []byte, stated int) (size int, ok bool) {
	switch {
	case rest[stated-1] == fs || stated == len(rest):
		return stated, true
	case rest[stated] == fs:
		return stated + 1, true
	}
	_, ok = recordStart(rest[stated:])
	return stated, ok
}

// searchEnd looks for the end of a record whose length is wrong. Text ends at the
// first FS; an image, which may hold any byte, only at an FS before a tagged record.
func searchEnd(recordType int, rest []byte) (size int, found bool) {
	for {
		next := bytes.IndexByte(rest[size:], fs)
		if next < 0 {
			return len(rest), false
		}
		first := size == 0
		size += next + 1
		if _, ok := recordStart(rest[size:]); ok {
			return size, true
		}
		if first {
			if _, _, hasImage := findData(recordType, rest[:size]); !hasImage {
				return size, true
			}
		}
	}
}

// findData returns the place of the GS before field 999.
func findData(recordType int, body []byte) (at int, data tag, ok bool) {
	if !holdsData(recordType) {
		return 0, data, false
	}
	for ; ; at++ {
		next := bytes.IndexByte(body[at:], gs)
		if next < 0 || at > MaxText {
			return 0, data, false
		}
		at += next
		if data, ok = readTag(body[at+1:]); ok && data.field == FieldData && !isDecoy(body[at+1+data.size:]) {
			return at, data, true
		}
	}
}

// isDecoy reports whether the value of a field 999 is a short text before another
// field 999. Some writers give that number to their user-defined fields too.
func isDecoy(value []byte) bool {
	const longest = 256
	end := bytes.IndexFunc(value[:min(len(value), longest)], func(r rune) bool { return r < ' ' || r > '~' })
	if end < 0 || value[end] != gs {
		return false
	}
	next, ok := readTag(value[end+1:])
	return ok && next.field == FieldData
}

func (p *parser) readField(text string) Field {
	f := Field{Raw: text, read: true}
	if t, ok := readTag(text); ok {
		f.Number, f.Tag, f.Raw = t.field, text[:t.size-1], text[t.size:]
	}
	subfields := strings.Count(f.Raw, string(rune(rs))) + 1
	f.Subfields = make([][]string, 0, subfields)
	items := make([]string, 0, subfields+strings.Count(f.Raw, string(rune(us))))
	for subfield := range strings.SplitSeq(f.Raw, string(rune(rs))) {
		start := len(items)
		for item := range strings.SplitSeq(subfield, string(rune(us))) {
			items = append(items, p.sets.decode(item))
		}
		f.Subfields = append(f.Subfields, items[start:len(items):len(items)])
	}
	return f
}
