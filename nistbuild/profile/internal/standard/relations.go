package standard

import (
	"slices"
	"strconv"

	"livescan/internal/format/recordimage"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
)

// checkRelations applies the rules that count or compare the fields of one record.
func (c *checker) checkRelations() {
	switch c.r.Type {
	case 1:
		c.checkResolution()
	case 9:
		c.checkMinutiaeCount(10, 12)
		c.checkMinutiaeCount(136, 137)
	case 10:
		c.checkPhoto()
	case 13:
		c.checkFingerPart()
	case 14:
		c.checkFingerPart()
		c.checkBoxes()
	}
}

func (c *checker) checkResolution() {
	const fieldNTR = 12
	if c.r.Text(fieldNTR) == "00.00" && c.t.First(4) != nil {
		c.add(fieldNTR,
			finding.Warnf(finding.CodeInconsistent,
				"The transmitting resolution is 00.00, but the file holds Type-4 prints. For 500 ppi it is 19.69."))
	}
}

func (c *checker) checkMinutiaeCount(countField, listField int) {
	stated, ok := c.r.Int(countField)
	if listed := len(c.r.Get(listField)); ok && c.r.Text(listField) != "" && stated != listed {
		c.add(countField,
			finding.Errorf(finding.CodeInconsistent,
				"Record %d counts %d minutiae but lists %d. Have the sender correct it.",
				c.number, stated, listed))
	}
}

func (c *checker) checkPhoto() {
	const fieldIMT, fieldCGA, fieldSAP, fieldSMT = 3, 11, 13, 40
	switch kind := c.r.Text(fieldIMT); {
	case kind == "FACE" && c.edition >= edition2007 && !c.r.Has(fieldSAP):
		c.add(fieldSAP,
			finding.Errorf(finding.CodeMissingGenerated,
				"The face photo in record %d needs an acquisition profile (SAP). Give 0 if it is unknown.", c.number))
	case (kind == "SCAR" || kind == "MARK" || kind == "TATTOO") && c.edition < edition2011 && !c.r.Has(fieldSMT):
		c.add(fieldSMT,
			finding.Errorf(finding.CodeMissingGenerated,
				"The scar, mark or tattoo in record %d needs its NCIC code (SMT). Add it, such as TAT L ARM.",
				c.number))
	}
	if recordimage.Stated(c.r).Format == recordimage.WSQ {
		c.add(fieldCGA,
			finding.Errorf(finding.CodeInvalid,
				"The photo in record %d cannot be WSQ, which is for prints. Use JPEG, JPEG 2000 or PNG.", c.number))
	}
}

// checkFingerPart holds field 14 to position 19: each needs the other.
func (c *checker) checkFingerPart() {
	const fieldFGP, fieldPart, entireJoint = 13, 14, "19"
	joint := slices.ContainsFunc(c.r.Get(fieldFGP), func(items []string) bool { return items[0] == entireJoint })
	if joint != c.r.Has(fieldPart) {
		c.add(fieldPart,
			finding.Errorf(finding.CodeInconsistent, "Record %d must name a part of the finger if its position is 19, "+
				"and only then. Correct one of the two.", c.number))
	}
}

// checkBoxes checks that each finger's box in a slap is a rectangle inside the image.
func (c *checker) checkBoxes() {
	const fieldSEG = 21
	stated := recordimage.Stated(c.r)
	for _, items := range c.r.Get(fieldSEG) {
		if len(items) != 5 {
			continue
		}
		var box [5]int // finger, left, right, top, bottom
		for i, item := range items {
			box[i], _ = strconv.Atoi(item)
		}
		if box[1] > box[2] || box[3] > box[4] || box[2] > stated.Width || box[4] > stated.Height {
			c.add(fieldSEG,
				finding.Errorf(finding.CodeOutOfRange, "The box of finger %d in record %d does not lie inside the "+
					"image of %d by %d pixels. Segment the image again.",
					box[0], c.number, stated.Width, stated.Height))
		}
	}
}

// excusedImage reports whether a record says why it has no image.
func excusedImage(r *an2k.Record) bool {
	const fieldAMP, fieldDamagedEye, fieldExternalFile = 18, 28, 994
	switch r.Type {
	case 14, 15:
		return r.Has(fieldAMP) || r.Has(fieldExternalFile)
	case 17:
		return r.Has(fieldDamagedEye) || r.Has(fieldExternalFile)
	}
	return r.Has(fieldExternalFile)
}
