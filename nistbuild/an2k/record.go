package an2k

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Field is one numbered field of a record.
type Field struct {
	// Number is 0 for text that stands in a record with no tag.
	Number int
	// Subfields holds the repeats of the field, each a list of at least one item, as UTF-8.
	Subfields [][]string
	// Tag and Raw are the tag (without its colon) and the value as they stand in the
	// file. Both are empty in a field that was set; a binary field has no tag.
	Tag, Raw string

	read bool
}

// Record is one logical record. A binary record shows its header as fields too,
// numbered as the standard numbers them, with numbers in decimal.
type Record struct {
	Type int
	// Data is the image or other binary content: field 999 of a tagged record, or what
	// follows the header of a binary one. It is nil where a tagged record has no field 999.
	Data []byte

	layout   Layout
	fields   []Field
	tagWidth int
	changed  bool
	source   source
}

// source remembers how a record stood in its file.
type source struct {
	raw, data  []byte
	recordType int
	offset     int
	dataTag    string
	broken     bool
}

// NewTagged returns an empty tagged record whose field numbers are written with at
// least tagWidth digits: 2 gives "1.01:" and 3 gives "2.001:". Type-1 ignores idc.
func NewTagged(recordType, idc, tagWidth int) *Record {
	r := &Record{Type: recordType, layout: Tagged, tagWidth: tagWidth}
	if recordType != 1 {
		r.SetIDC(idc)
	}
	return r
}

// NewBinary returns a record of Type 3 to 8 with every header field zero.
// Type-7, which the standard leaves to its users, gets Interpol's header.
func NewBinary(recordType, idc int) *Record {
	r := &Record{Type: recordType, layout: defaultLayout(recordType)}
	r.SetIDC(idc)
	for i, slot := range headers[r.layout][2:] {
		r.Set(i+3, slot.zero())
	}
	return r
}

// Layout returns the shape of the record.
func (r *Record) Layout() Layout { return r.layout }

// Offset returns the number of bytes before the record in the file that it was read from.
func (r *Record) Offset() int { return r.source.offset }

// Raw returns the bytes that the record was read from, or nil for a new record.
func (r *Record) Raw() []byte { return r.source.raw }

// Broken reports whether the record's end could not be found, so that its content may be partial.
func (r *Record) Broken() bool { return r.source.broken }

// IDC returns the image designation character, or -1 if the record has none.
func (r *Record) IDC() int {
	if r == nil || r.Type == 1 {
		return -1
	}
	return number(r.Text(FieldIDC))
}

// SetIDC sets the image designation character.
func (r *Record) SetIDC(idc int) {
	if r.layout == Tagged {
		r.SetText(FieldIDC, fmt.Sprintf("%02d", idc))
	} else {
		r.SetInt(FieldIDC, idc)
	}
}

// Fields returns every field but Data, in file order; a number may repeat.
// The result is the record's own: change it only through Set and Delete.
func (r *Record) Fields() []Field {
	if r == nil {
		return nil
	}
	return r.fields
}

func (r *Record) index(field int) int {
	for i := range r.Fields() {
		if r.fields[i].Number == field {
			return i
		}
	}
	return -1
}

// Has reports whether the field is present, even if empty.
func (r *Record) Has(field int) bool { return r.index(field) >= 0 }

// Get returns the subfields of the first field with this number, or nil. Do not change them.
func (r *Record) Get(field int) [][]string {
	if i := r.index(field); i >= 0 {
		return r.fields[i].Subfields
	}
	return nil
}

// Text returns the first item of a field, or "".
func (r *Record) Text(field int) string {
	if subfields := r.Get(field); len(subfields) > 0 {
		return subfields[0][0]
	}
	return ""
}

// Int returns the first item of a field, and whether it is an unsigned number.
func (r *Record) Int(field int) (int, bool) {
	n := number(r.Text(field))
	return max(n, 0), n >= 0
}

// Set replaces every field of this number with a copy of subfields, or adds it in
// numerical order. With no subfields it deletes the field. The header of a binary
// record takes decimal numbers; finger positions (field 4) are one subfield each.
func (r *Record) Set(field int, subfields [][]string) {
	if len(subfields) == 0 {
		r.Delete(field)
		return
	}
	value := make([][]string, len(subfields))
	for i, items := range subfields {
		if value[i] = slices.Clone(items); len(items) == 0 {
			value[i] = []string{""}
		}
	}
	at := r.index(field)
	r.Delete(field)
	if at < 0 {
		at = slices.IndexFunc(r.fields, func(f Field) bool { return f.Number > field })
	}
	if at < 0 {
		at = len(r.fields)
	}
	r.fields = slices.Insert(r.fields, at, Field{Number: field, Subfields: value})
	r.changed = true
}

// SetText sets a field to one item.
func (r *Record) SetText(field int, value string) { r.Set(field, [][]string{{value}}) }

// SetInt sets a field to one number.
func (r *Record) SetInt(field, value int) { r.SetText(field, strconv.Itoa(value)) }

// Delete removes every field of this number.
func (r *Record) Delete(field int) {
	if r.Has(field) {
		r.fields = slices.DeleteFunc(r.fields, func(f Field) bool { return f.Number == field })
		r.changed = true
	}
}

// Clone returns a copy that can be changed without touching r. Image bytes are shared.
func (r *Record) Clone() *Record {
	clone := *r
	clone.fields = slices.Clone(r.fields)
	return &clone
}

// asRead reports whether the record can be written from the bytes that it was read from.
func (r *Record) asRead() bool {
	read := r.source.data
	sameData := len(r.Data) == len(read) && (r.Data == nil) == (read == nil) &&
		(len(read) == 0 || &r.Data[0] == &read[0])
	return r.source.raw != nil && !r.changed && r.Type == r.source.recordType && sameData
}

// number reads an unsigned decimal number, blanks around it allowed, or returns -1.
func number(text string) int {
	n, err := strconv.ParseUint(strings.Trim(text, " "), 10, 31)
	if err != nil {
		return -1
	}
	return int(n)
}
