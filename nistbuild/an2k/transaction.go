// Package an2k reads and writes ANSI/NIST-ITL transactions.
//
// The reader is tolerant and lossless: whatever [Parse] reads, [Transaction.Marshal]
// writes back byte for byte, and a changed record keeps the bytes of its other
// fields. The writer is strict about what is new. The package knows the shape of
// records, not their meaning: names and rules come from a profile.
//
// LEN and CNT are computed as a transaction is written, so a transaction that was
// built or changed shows their true values only after Parse(Marshal()).
package an2k

import (
	"fmt"
	"slices"
)

// The four information separators.
const (
	fs = 0x1c // ends a tagged record
	gs = 0x1d // separates fields
	rs = 0x1e // separates subfields
	us = 0x1f // separates items
)

// Numbers of the fields that give a transaction its structure.
const (
	FieldLEN  = 1   // the record's length, in every record
	FieldIDC  = 2   // the image designation character, in every record but Type-1
	FieldCNT  = 3   // the list of records, in Type-1
	FieldDCS  = 15  // the directory of character sets, in Type-1
	FieldData = 999 // the image of a tagged record; it is held in Record.Data
)

// Transaction is one file: a Type-1 record and the records that it lists.
type Transaction struct {
	Records []*Record
	// Trailing is what follows the last record that could be read. It is written back as it is.
	Trailing []byte
	// Damage is the error that Parse returned with this transaction, or nil.
	Damage *FormatError

	// asRead lists the records that Parse found; CNT is rewritten only if they change.
	asRead []Entry
}

// Entry is one line of the list of records in field 1.003. A value that is not a number is -1.
type Entry struct{ Type, IDC int }

// First returns the first record of a type, or nil. The reading methods of Record accept nil.
func (t *Transaction) First(recordType int) *Record {
	for _, r := range t.Records {
		if r.Type == recordType {
			return r
		}
	}
	return nil
}

// All returns the records of a type, in file order.
func (t *Transaction) All(recordType int) []*Record {
	var records []*Record
	for _, r := range t.Records {
		if r.Type == recordType {
			records = append(records, r)
		}
	}
	return records
}

// Text returns the first item of a field, from the first record of the type that has it, or "".
func (t *Transaction) Text(recordType, field int) string {
	for _, r := range t.Records {
		if r.Type == recordType && r.Has(field) {
			return r.Text(field)
		}
	}
	return ""
}

// Contents returns the records that field 1.003 lists after Type-1.
func (t *Transaction) Contents() []Entry {
	subfields := t.First(1).Get(FieldCNT)
	if len(subfields) == 0 {
		return nil
	}
	entries := make([]Entry, len(subfields)-1)
	for i, items := range subfields[1:] {
		entries[i] = Entry{Type: number(items[0]), IDC: -1}
		if len(items) > 1 {
			entries[i].IDC = number(items[1])
		}
	}
	return entries
}

// Clone returns a copy whose records can be changed without touching t. Image bytes are shared.
func (t *Transaction) Clone() *Transaction {
	clone := *t
	clone.Records = make([]*Record, len(t.Records))
	for i, r := range t.Records {
		clone.Records[i] = r.Clone()
	}
	return &clone
}

// entries lists the records that t holds now, after the first.
func (t *Transaction) entries() []Entry {
	entries := make([]Entry, 0, len(t.Records))
	for _, r := range t.Records[1:] {
		entries = append(entries, Entry{r.Type, r.IDC()})
	}
	return slices.Clip(entries)
}

// Tag returns a field's tag with a field number of at least three digits, such as "2.022".
func Tag(recordType, field int) string { return fmt.Sprintf("%d.%03d", recordType, field) }
