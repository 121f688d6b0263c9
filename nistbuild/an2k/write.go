package an2k

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"livescan/internal/sys/message"
)

// Marshal writes the transaction and leaves t as it is.
//
// A record that was read and not changed is written byte for byte. Any other gets
// its LEN computed, and CNT is rewritten if the list of records has changed. New
// text that is not ASCII is written in a set that field 1.015 declares; if none
// can hold it, UTF-8 is declared there. A separator in a value is an error.
func (t *Transaction) Marshal() ([]byte, error) {
	if len(t.Records) == 0 || t.Records[0].Type != 1 || t.Records[0].layout != Tagged {
		return nil, errors.New("A transaction must begin with a Type-1 record.")
	}
	if len(t.Records) > MaxRecords {
		return nil, message.Errorf("The transaction has %d records, more than the limit of %d. Split it.",
			len(t.Records), MaxRecords)
	}
	w := writer{sets: declaredSets(t.Records[0])}
	var body [][]byte
	for _, r := range t.Records[1:] {
		parts, err := w.record(r)
		if err != nil {
			return nil, err
		}
		body = append(body, parts...)
	}
	header, err := t.updatedHeader(w.needsUTF8)
	if err != nil {
		return nil, err
	}
	parts, err := w.record(header)
	if err != nil {
		return nil, err
	}
	parts = append(append(parts, body...), t.Trailing)
	size := 0
	for _, part := range parts {
		size += len(part)
	}
	if size > MaxFileSize {
		return nil, errFileSize()
	}
	return bytes.Join(parts, nil), nil
}

// updatedHeader returns Type-1 with CNT and DCS true to the other records.
func (t *Transaction) updatedHeader(needsUTF8 bool) (*Record, error) {
	header := t.Records[0].Clone()
	if needsUTF8 {
		header.Set(FieldDCS, append(slices.Clone(header.Get(FieldDCS)), utf8Declaration))
	}
	entries := t.entries()
	at := header.index(FieldCNT)
	keptCNT := at >= 0 && header.fields[at].read || header.asRead()
	if t.asRead != nil && keptCNT && slices.Equal(entries, t.asRead) {
		return header, nil
	}
	contents := [][]string{{"1", strconv.Itoa(len(entries))}}
	for i, e := range entries {
		if e.IDC < 0 {
			return nil, message.Errorf("Record %d (Type-%d) has no IDC, so field 1.003 cannot list it. Give it one.",
				i+2, e.Type)
		}
		contents = append(contents, []string{strconv.Itoa(e.Type), fmt.Sprintf("%02d", e.IDC)})
	}
	header.Set(FieldCNT, contents)
	return header, nil
}

type writer struct {
	sets      characterSets
	needsUTF8 bool
}

// record returns a record's bytes in parts, so that an image is copied only once.
func (w *writer) record(r *Record) ([][]byte, error) {
	switch {
	case r.asRead():
		return [][]byte{r.source.raw}, nil
	case r.source.broken:
		return nil,
			message.Errorf("The Type-%d record at byte %d is damaged, so it cannot be changed. "+
				"Ask the sender for an undamaged file.", r.Type, r.source.offset)
	case r.layout == Tagged:
		return w.tagged(r)
	}
	header, err := r.binaryHeader()
	return [][]byte{header, r.Data}, err
}

func (w *writer) tagged(r *Record) ([][]byte, error) {
	switch {
	case r.Type < 1 || r.Type > 99 || isBinary(r.Type) && r.source.raw == nil:
		return nil, message.Errorf("Type-%d is not a tagged record type: only Types 1, 2 and 9 to 99 are.", r.Type)
	case r.Data != nil && !holdsData(r.Type):
		return nil, message.Errorf("A Type-%d record holds only text, so it cannot carry an image.", r.Type)
	}
	var text []byte
	for _, f := range r.fields {
		if f.Number == FieldLEN {
			continue
		}
		var err error
		if text, err = w.appendField(append(text, gs), r, f); err != nil {
			return nil, err
		}
	}
	if r.Data != nil {
		text = fmt.Appendf(append(text, gs), "%s:", r.writtenTag(FieldData, r.source.dataTag))
	}
	lengthTag := r.writtenTag(FieldLEN, "") + ":"
	length := withOwnDigits(len(lengthTag) + len(text) + len(r.Data) + 1)
	return [][]byte{[]byte(lengthTag + strconv.Itoa(length)), text, r.Data, {fs}}, nil
}

// withOwnDigits returns the length of a record that is size bytes without the digits of that length.
func withOwnDigits(size int) int {
	digits := 1
	for len(strconv.Itoa(size+digits)) > digits {
		digits++
	}
	return size + digits
}

// writtenTag returns the tag that a field was read with, if any, or one in the record's width.
func (r *Record) writtenTag(field int, read string) string {
	if read != "" && r.Type == r.source.recordType {
		return read
	}
	return fmt.Sprintf("%d.%0*d", r.Type, min(max(r.tagWidth, 1), maxTagDigits), field)
}

func (w *writer) appendField(out []byte, r *Record, f Field) ([]byte, error) {
	if f.read && f.Tag == "" {
		return append(out, f.Raw...), nil
	}
	out = append(append(out, r.writtenTag(f.Number, f.Tag)...), ':')
	if f.read {
		return append(out, f.Raw...), nil
	}
	if f.Number < 1 || f.Number > 999_999_999 || f.Number == FieldData && holdsData(r.Type) {
		return nil, message.Errorf("Field %s cannot hold text. Choose another field number.", Tag(r.Type, f.Number))
	}
	for i, items := range f.Subfields {
		if i > 0 {
			out = append(out, rs)
		}
		for j, item := range items {
			if j > 0 {
				out = append(out, us)
			}
			coded, err := w.item(r.Type, f.Number, item)
			if err != nil {
				return nil, err
			}
			out = append(out, coded...)
		}
	}
	return out, nil
}

func (w *writer) item(recordType, field int, item string) (string, error) {
	if at := strings.IndexAny(item, "\x1c\x1d\x1e\x1f\x00"+stx+etx); at >= 0 {
		return "", message.Errorf("Field %s holds the separator or control character 0x%02X, which would break the "+
			"record. Remove it.", Tag(recordType, field), item[at])
	}
	switch {
	case isASCII(item):
		return item, nil
	case !utf8.ValidString(item):
		return "", message.Errorf("Field %s holds bytes that are not text. Type the value again.",
			Tag(recordType, field))
	case recordType == 1:
		return "", message.Errorf(
			"Field %s holds a character outside ASCII, which Type-1 does not allow. Use unaccented letters.",
			Tag(recordType, field))
	}
	coded, declared := w.sets.encode(item)
	w.needsUTF8 = w.needsUTF8 || !declared
	return coded, nil
}
