package inspection

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"livescan/internal/format/recordimage"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// Record is a record with its names. Its JSON form is part of the command line's contract.
type Record struct {
	Type int  `json:"type"`
	IDC  *int `json:"idc,omitempty"`
	// Kind names the record type, in English.
	Kind string `json:"kind"`
	// Subject tells it from others of its kind, such as "Left thumb".
	Subject  string          `json:"subject,omitempty"`
	Position finger.Position `json:"position,omitempty"`
	Offset   int             `json:"offset"`
	Bytes    int             `json:"bytes"`
	Fields   []Field         `json:"fields"`
	Image    *Image          `json:"image,omitempty"`
}

// Field is a field with its names.
type Field struct {
	Tag      string `json:"tag"`
	Mnemonic string `json:"mnemonic,omitempty"`
	Label    string `json:"label,omitempty"`
	// Value is the first item of the first subfield.
	Value     string     `json:"value"`
	Subfields [][]string `json:"subfields"`
	// Lines has one line for each subfield, with the names of its items and the meanings of its codes.
	Lines []string `json:"text"`

	Number int `json:"-"`
	// Definition is nil for a field that the profile does not know.
	Definition *profile.Field `json:"-"`
}

// Image is what a record's binary content turns out to be.
type Image struct {
	Format recordimage.Format `json:"format,omitempty"`
	Width  int                `json:"width,omitempty"`
	Height int                `json:"height,omitempty"`
	PPI    float64            `json:"ppi,omitempty"`
	Bytes  int                `json:"bytes"`
	// Problem says why it cannot be shown.
	Problem string `json:"problem,omitempty"`
}

// kinds names the record types; those from 18 to 98, and 11 and 12, are of later editions.
var kinds = map[int]string{
	1: "Transaction information", 2: "Descriptive text", 3: "Low-resolution fingerprint", 4: "Fingerprint",
	5: "Low-resolution one-bit fingerprint", 6: "One-bit fingerprint", 7: "User-defined image", 8: "Signature",
	9: "Minutiae", 10: "Photo", 11: "Voice", 12: "Dental record", 13: "Latent print", 14: "Fingerprint",
	15: "Palm print", 16: "Test image", 17: "Iris", 18: "DNA", 19: "Footprint", 20: "Source representation",
	21: "Associated context", 22: "Non-photographic image", 98: "Information assurance", 99: "Other biometric data",
}

// subjectFields holds the field that says what a record shows, where that is not a position.
var subjectFields = map[int]int{1: fieldTOT, 7: 4, 8: 3, 9: 6, 10: 3, 16: 3, 17: 3, 99: 101}

// Describe names every record and field of a transaction, in the profile's language.
func Describe(t *an2k.Transaction, p *profile.Profile) []Record {
	names := newNamer(t, p)
	records := make([]Record, len(t.Records))
	for i, r := range t.Records {
		described := Record{
			Type: r.Type, Kind: cmp.Or(kinds[r.Type], "Unknown kind of record"), Subject: names.subject(r),
			Position: recordimage.Position(r), Offset: r.Offset(), Bytes: len(r.Raw()), Image: describeImage(t, r),
		}
		if idc := r.IDC(); idc >= 0 {
			described.IDC = &idc
		}
		for _, f := range r.Fields() {
			described.Fields = append(described.Fields, describeField(r.Type, f, names.field(r, f.Number)))
		}
		records[i] = described
	}
	return records
}

func (n namer) subject(r *an2k.Record) string {
	const longest = 40
	number := cmp.Or(recordimage.PositionField(r), subjectFields[r.Type])
	f := n.field(r, number)
	if f == nil || len(r.Text(number)) > longest {
		return ""
	}
	return cmp.Or(f.Items[0].Meaning(r.Text(number)), r.Text(number))
}

func describeImage(t *an2k.Transaction, r *an2k.Record) *Image {
	if !recordimage.Has(r) {
		return nil
	}
	info, err := recordimage.Describe(r)
	img := &Image{
		Format: info.Format, Width: info.Width, Height: info.Height, PPI: recordimage.PPI(t, r), Bytes: len(r.Data),
	}
	if err != nil {
		img.Problem = err.Error()
	}
	return img
}

func describeField(recordType int, f an2k.Field, definition *profile.Field) Field {
	described := Field{
		Tag: an2k.Tag(recordType, f.Number), Number: f.Number, Definition: definition,
		Value: f.Subfields[0][0], Subfields: f.Subfields, Lines: make([]string, len(f.Subfields)),
	}
	var items []*profile.Item
	if definition != nil {
		described.Mnemonic, described.Label = definition.Mnemonic, definition.Label
		if described.Tag != "1.003" { // bare pairs read better than their names
			items = definition.Items
		}
	}
	for i, values := range f.Subfields {
		described.Lines[i] = line(items, values)
	}
	return described
}

func line(items []*profile.Item, values []string) string {
	var parts []string
	for i, value := range values {
		switch {
		case i >= len(items):
			parts = append(parts, value)
		case len(items) == 1:
			parts = append(parts, explained(items[i], value))
		case value != "":
			parts = append(parts, items[i].Label+": "+explained(items[i], value))
		}
	}
	return strings.Join(parts, " | ")
}

// explained follows a value as it stands in the file with what it means.
func explained(item *profile.Item, value string) string {
	meaning := cmp.Or(item.Meaning(value), item.Display(value))
	if strings.EqualFold(meaning, value) {
		return value
	}
	return fmt.Sprintf("%s (%s)", value, meaning)
}

// Locate returns the index of the record that a finding is about, and of its field there or -1.
func Locate(records []Record, f finding.Finding) (record, field int) {
	fieldIn := func(r Record) int {
		return slices.IndexFunc(r.Fields, func(candidate Field) bool { return candidate.Tag == f.Field })
	}
	if f.Record > 0 {
		record = min(f.Record, len(records)) - 1
		return record, fieldIn(records[record])
	}
	for _, samePosition := range []bool{true, false} {
		for i, r := range records {
			if strings.HasPrefix(f.Field, fmt.Sprintf("%d.", r.Type)) && (!samePosition || r.Position == f.Position) {
				return i, fieldIn(r)
			}
		}
	}
	return 0, -1
}
