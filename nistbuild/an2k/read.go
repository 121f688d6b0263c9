package an2k

import (
	"bytes"
	"encoding/binary"
	"io"
	"os"

	"livescan/internal/sys/message"
)

// ReadFile parses the file at path. A file that is too large, or that is no
// transaction, is refused before it is loaded. The results are those of Parse.
func ReadFile(path string) (*Transaction, error) {
	data, err := ReadBytes(path)
	if err != nil {
		return nil, err
	}
	return Parse(data)
}

// ReadBytes loads the file at path for Parse, with the checks of ReadFile.
func ReadBytes(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > MaxFileSize {
		return nil, errFileSize()
	}
	start, err := io.ReadAll(io.LimitReader(file, longestTag))
	if err != nil {
		return nil, err
	}
	if !IsTransaction(start) {
		return nil, ErrNotTransaction
	}
	data := bytes.NewBuffer(append(make([]byte, 0, info.Size()+bytes.MinRead), start...))
	// A pipe states no size, so the limit is applied while reading too.
	if _, err := data.ReadFrom(io.LimitReader(file, MaxFileSize)); err != nil {
		return nil, err
	}
	if data.Len() > MaxFileSize {
		return nil, errFileSize()
	}
	return data.Bytes(), nil
}

// IsTransaction reports whether data begins as a transaction does.
func IsTransaction(data []byte) bool {
	first, ok := readTag(data)
	return ok && first.recordType == 1 && first.field == FieldLEN
}

// Parse reads a transaction. Image bytes are not copied, so data must not change afterward.
//
// A damaged file gives both the records that could be read and a *FormatError for
// the first damage. The transaction is nil if not even Type-1 could be begun.
func Parse(data []byte) (*Transaction, error) {
	if len(data) > MaxFileSize {
		return nil, errFileSize()
	}
	if !IsTransaction(data) {
		return nil, ErrNotTransaction
	}
	p := parser{data: data, t: &Transaction{}}
	p.readAll()
	if len(p.t.Records) == 0 {
		return nil, p.err
	}
	p.t.asRead = p.t.entries()
	if p.offset < len(data) {
		p.t.Trailing = data[p.offset:]
	}
	if p.err != nil {
		p.t.Damage = p.err
		return p.t, p.err
	}
	return p.t, nil
}

type parser struct {
	data        []byte
	offset      int
	t           *Transaction
	sets        characterSets
	text, items int // counted against the limits
	err         *FormatError
}

func (p *parser) readAll() {
	if !p.readRecord(1) {
		return
	}
	p.sets = declaredSets(p.t.Records[0])
	for _, listed := range p.t.Contents() {
		if !p.readRecord(listed.Type) {
			return
		}
	}
	// Tagged records name themselves, so those that CNT forgets can still be read.
	for {
		next, ok := recordStart(p.data[p.offset:])
		if !ok || next.recordType == 1 || !p.readRecord(next.recordType) {
			return
		}
	}
}

// readRecord reads the record that CNT lists next, and reports whether reading can go on.
func (p *parser) readRecord(listedType int) bool {
	rest := p.data[p.offset:]
	if len(p.t.Records) == MaxRecords {
		p.exceed(listedType, countLimit, MaxRecords)
		return false
	}
	var r *Record
	if first, tagged := recordStart(rest); tagged {
		r = p.readTagged(first, rest)
	} else {
		r = p.readUntagged(listedType, rest)
	}
	if r == nil {
		return false
	}
	r.source.recordType, r.source.data, r.source.offset = r.Type, r.Data, p.offset
	p.t.Records = append(p.t.Records, r)
	p.offset += len(r.source.raw)
	return !r.source.broken
}

func (p *parser) readUntagged(recordType int, rest []byte) *Record {
	shortest := Opaque.headerSize()
	switch {
	case len(rest) == 0:
		p.fail(recordType, missingRecord)
		return nil
	case !isBinary(recordType):
		p.fail(recordType, noRecord)
		return nil
	case len(rest) < shortest || binary.BigEndian.Uint32(rest) < uint32(shortest):
		p.fail(recordType, noLength)
		return nil
	}
	stated := int64(binary.BigEndian.Uint32(rest))
	size := int(min(stated, int64(len(rest))))
	if int64(size) < stated {
		p.failLength(recordType, stated, len(rest))
	}
	r := readBinary(recordType, rest[:size:size])
	r.source = source{raw: rest[:size:size], broken: int64(size) < stated}
	return r
}

// failLength notes a record that states more bytes than are left.
func (p *parser) failLength(recordType int, stated int64, left int) {
	if stated > MaxFileSize {
		p.exceed(recordType, recordLimit, MaxFileSize>>20)
	} else {
		p.fail(recordType, cutShort, stated, left)
	}
}

// fail notes damage in the record being read; only the first is kept.
func (p *parser) fail(recordType int, format string, args ...any) {
	if p.err != nil {
		return
	}
	e := &FormatError{Record: len(p.t.Records) + 1, Type: max(recordType, 0), Offset: p.offset}
	text := message.Sprintf(format, append([]any{e.Record, e.Type, e.Offset}, args...)...)
	e.Message, e.wording = text.English, text.Pack()
	p.err = e
}

func (p *parser) exceed(recordType int, format string, args ...any) {
	if p.err == nil {
		p.fail(recordType, format, args...)
		p.err.tooLarge = true
	}
}
