package standard

import (
	"errors"

	"livescan/internal/format/recordimage"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
)

// definesImage reports whether the 2007 edition says how a record type describes its image.
func definesImage(recordType int) bool {
	return recordType >= 3 && recordType <= 6 || recordType == 8 || recordType == 10 ||
		recordType >= 13 && recordType <= 17
}

// checkImage compares a record's header with the header of its image.
func (c *checker) checkImage() {
	r, fields := c.r, recordimage.FieldsOf(c.r)
	switch {
	case r.Type >= 3 && r.Type <= 8 && r.Type != 7 && r.Layout() == an2k.Tagged:
		c.add(0, finding.Errorf(finding.CodeBadRecord,
			"Record %d has tags, but Type-%d is a binary record. Have the sender correct it.", c.number, r.Type))
	case definesImage(r.Type) && r.Layout() == an2k.Opaque:
		c.add(an2k.FieldLEN,
			finding.Errorf(finding.CodeBadRecord,
				"Record %d has %d bytes, too few for the header of Type-%d. Have the sender correct it.",
				c.number, len(r.Raw()), r.Type))
	case !recordimage.Has(r):
		if (definesImage(r.Type) || r.Type == 99) && !excusedImage(r) {
			c.add(fields.Data,
				finding.Errorf(finding.CodeMissingGenerated,
					"Record %d holds no image, and gives no reason. Add the image or remove the record.", c.number))
		}
	case definesImage(r.Type) || r.Layout() == an2k.Interpol:
		c.checkDescribed()
		if info, err := recordimage.Describe(r); err != nil {
			c.add(fields.Data, undecodable(c.number, err))
		} else {
			c.checkFormat(info)
			c.checkSize(info)
		}
	}
}

// checkDescribed asks for the fields that Types 14, 15 and 17 need only with an image.
func (c *checker) checkDescribed() {
	last := map[int]int{14: 12, 15: 12, 17: 13}[c.r.Type]
	for field := 6; field <= last; field++ {
		if c.r.Text(field) == "" {
			c.add(field,
				finding.Errorf(finding.CodeMissingGenerated,
					"Record %d holds an image, so it needs this field. Have the sender add it.",
					c.number))
		}
	}
}

func (c *checker) checkFormat(info recordimage.Info) {
	stated, field := recordimage.Stated(c.r).Format, recordimage.FieldsOf(c.r).Compression
	if stated == info.Format || stated == recordimage.Unknown {
		return
	}
	f := finding.Errorf(finding.CodeInconsistent,
		"The header of record %d states a %s image, but the image is %s. Have the sender correct the header.",
		c.number, stated, info.Format)
	// NIST's conforming samples do both, and one decoder usually reads either form.
	if stated == recordimage.Group4 && info.Format == recordimage.TIFF ||
		stated == recordimage.LosslessJPEG && info.Format == recordimage.JPEG {
		f.Severity = finding.Warning
	}
	c.add(field, f)
}

func (c *checker) checkSize(info recordimage.Info) {
	stated, fields := recordimage.Stated(c.r), recordimage.FieldsOf(c.r)
	if surplus := recordimage.Surplus(c.r, info); surplus > 0 {
		c.add(fields.Width,
			finding.Errorf(finding.CodeInconsistent,
				"The image in record %d has %d bytes more than %d by %d pixels need. "+
					"Have the sender correct the header.",
				c.number, surplus, info.Width, info.Height))
	}
	if info.Format == recordimage.Vectors || stated.Width == info.Width && stated.Height == info.Height {
		return
	}
	f := finding.Errorf(finding.CodeInconsistent,
		"The header of record %d states %d by %d pixels, but the image has %d by "+
			"%d. Have the sender correct the header.",
		c.number, stated.Width, stated.Height, info.Width, info.Height)
	// Nothing is measured in a photo, and NIST's conforming samples have stale sizes there.
	if c.r.Type == 10 {
		f.Severity = finding.Warning
	}
	if stated.Width != info.Width {
		c.add(fields.Width, f)
	} else {
		c.add(fields.Height, f)
	}
}

func undecodable(number int, err error) finding.Finding {
	if _, unsupported := errors.AsType[recordimage.UnsupportedError](err); unsupported {
		return finding.Warnf(codeUnchecked, "The image in record %d was not checked: %v", number, err)
	}
	return finding.Errorf(finding.CodeUndecodable, "The image in record %d cannot be used: %v", number, err)
}

// CheckImages decodes each image whose own header Check accepts.
func CheckImages(t *an2k.Transaction) finding.List {
	if err := recordimage.CheckTotal(t); err != nil {
		return finding.List{finding.Errorf(finding.CodeUndecodable, "%v", err)}
	}
	errs := make([]error, len(t.Records))
	_ = parallel.For(len(errs), func(i int) error {
		r := t.Records[i]
		if _, err := recordimage.Describe(r); err == nil && recordimage.Has(r) && !r.Broken() {
			_, errs[i] = recordimage.Decode(r)
		}
		return nil
	})
	c := checker{t: t}
	for i, err := range errs {
		if c.r, c.number = t.Records[i], i+1; err != nil {
			c.add(recordimage.FieldsOf(c.r).Data, undecodable(c.number, err))
		}
	}
	return c.found
}
