package standard

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
)

const stx = "\x02" // begins a switch to another character set

// checkFields checks the tags and the encoding of a tagged record.
func (c *checker) checkFields() {
	fields := c.r.Fields()
	if len(fields) > 1 && fields[1].Number != 2 && c.r.Has(2) {
		c.add(2, finding.Errorf(finding.CodeUnparsable,
			"This field must be the second of record %d. Have the sender correct the order.", c.number))
	}
	seen := make(map[int]bool, len(fields))
	for _, f := range fields {
		if f.Number == 0 {
			c.add(0, finding.Errorf(finding.CodeUnparsable, "Record %d (Type-%d) holds text without a field number, "+
				"or a stray GS separator. Have the sender correct it.", c.number, c.r.Type))
			continue
		}
		if seen[f.Number] || f.Number == an2k.FieldData && c.r.Data != nil {
			c.add(f.Number,
				finding.Errorf(finding.CodeUnparsable, "This field occurs more than once in record %d. Keep one.",
					c.number))
		}
		seen[f.Number] = true
		if f.Tag != "" {
			c.checkField(f)
		}
	}
}

func (c *checker) checkField(f an2k.Field) {
	prefix, _, _ := strings.Cut(f.Tag, ".")
	if recordType, _ := strconv.Atoi(prefix); recordType != c.r.Type {
		c.add(f.Number,
			finding.Errorf(finding.CodeUnparsable,
				"The tag %s does not belong in record %d, which is of Type-%d. Have the sender correct it.",
				f.Tag, c.number, c.r.Type))
	}
	undecoded := func(items []string) bool { return strings.Contains(strings.Join(items, ""), stx) }
	switch {
	case f.Raw == "":
		c.add(f.Number,
			finding.Warnf(finding.CodeUnparsable, "This field of record %d is empty. Fill it in or leave it out.",
				c.number))
	case strings.Contains(f.Raw, "\x1c"):
		c.add(f.Number,
			finding.Errorf(finding.CodeUnparsable,
				"This field of record %d holds the separator FS, which ends a record. Remove it.",
				c.number))
	case !strings.ContainsFunc(f.Raw, func(r rune) bool { return r > unicode.MaxASCII || r == rune(stx[0]) }):
	case c.r.Type == 1:
		c.add(f.Number,
			finding.Errorf(finding.CodeInvalid, "Type-1 allows only ASCII characters. Use unaccented letters."))
	case slices.ContainsFunc(f.Subfields, undecoded):
		c.add(f.Number,
			finding.Warnf(finding.CodeUnparsable,
				"This field of record %d switches to a character set that cannot be read here. "+
					"Ask the sender for UTF-8.", c.number))
	case !c.t.First(1).Has(an2k.FieldDCS):
		c.add(f.Number, finding.Warnf(finding.CodeInvalid, "This field of record %d holds characters outside ASCII, "+
			"but field 1.015 declares no character set. Check that its text reads right.", c.number))
	}
}
