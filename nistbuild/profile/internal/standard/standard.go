// Package standard holds the rules of ANSI/NIST-ITL 1-2007 that a profile file cannot express.
package standard

import (
	"bytes"

	"livescan/internal/format/recordimage"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
)

// codeUnchecked is for an image that may be sound but cannot be decoded here.
const codeUnchecked = "image-not-checked"

// maxFindings keeps a hopeless file from giving an endless report.
const maxFindings = 500

// Values of field 1.002.
const (
	edition2007 = 400
	edition2011 = 500
	edition2015 = 502
)

// checker collects the findings of one transaction.
type checker struct {
	t       *an2k.Transaction
	edition int
	found   finding.List

	// The record being checked, and its number counted from 1.
	r      *an2k.Record
	number int
}

// Check applies every rule that needs no decoding of pixels.
func Check(t *an2k.Transaction) finding.List {
	c := checker{t: t}
	c.edition, _ = t.First(1).Int(2)
	if damage := t.Damage; damage != nil {
		c.found = append(c.found, finding.Errorf(finding.CodeBadRecord, "%v", damage).InRecord(damage.Record))
	}
	for i, r := range t.Records {
		if c.r, c.number = r, i+1; r.Broken() {
			continue
		}
		if i == 0 {
			c.checkContents()
		}
		if r.Layout() == an2k.Tagged {
			c.checkLength()
			c.checkFields()
			c.checkRelations()
			c.checkCapture()
		}
		c.checkImage()
	}
	c.checkTrailing()
	return c.found
}

// add attaches a finding to a field of the current record; field 0 is the record as a whole.
func (c *checker) add(field int, f finding.Finding) {
	if len(c.found) >= maxFindings && (!f.IsError() || c.found[len(c.found)-1].IsError()) {
		return
	}
	if field > 0 {
		f = f.InField(an2k.Tag(c.r.Type, field))
	}
	c.found = append(c.found, f.At(recordimage.Position(c.r)).InRecord(c.number))
}

// checkLength finds what the reader forgives: a length that leaves out the closing FS, or no FS.
func (c *checker) checkLength() {
	raw := c.r.Raw()
	if raw == nil || c.t.Damage != nil && c.t.Damage.Record == c.number {
		return
	}
	if stated, _ := c.r.Int(an2k.FieldLEN); stated != len(raw) {
		f := finding.Errorf(finding.CodeBadRecord,
			"Record %d at byte %d states a length of %d bytes but has %d. Have the sender correct it.",
			c.number, c.r.Offset(), stated, len(raw))
		// One byte short at the very end, a reader still finds every record and a whole image.
		if c.number == len(c.t.Records) && stated == len(raw)-1 && c.r.Data != nil {
			f.Severity = finding.Warning
		}
		c.add(an2k.FieldLEN, f)
	} else if !bytes.HasSuffix(raw, []byte{0x1c}) {
		c.add(an2k.FieldLEN,
			finding.Errorf(finding.CodeBadRecord,
				"Record %d at byte %d does not end with the separator FS. Have the sender correct it.",
				c.number, c.r.Offset()))
	}
}

func (c *checker) checkTrailing() {
	if len(c.t.Trailing) == 0 || c.t.Damage != nil {
		return
	}
	end := c.r.Offset() + len(c.r.Raw())
	if len(bytes.Trim(c.t.Trailing, "\r\n \x00\x1a")) == 0 {
		c.found = append(c.found,
			finding.Warnf(finding.CodeBadRecord, "Blank padding follows the last record, from byte %d. "+
				"A receiver may refuse it: copy the file again in binary mode.", end))
	} else {
		c.found = append(c.found,
			finding.Errorf(finding.CodeBadRecord, "Data follows the last record that field 1.003 lists, from byte %d. "+
				"Have the sender remove it or list it.", end))
	}
}
