package standard

import (
	"unicode/utf8"

	"livescan/nistbuild/finding"
)

// checkCapture applies the rules on where and how the image of a tagged record was taken. NIST's own
// conforming samples break those on the source and the resolution, so these only advise.
func (c *checker) checkCapture() {
	if definesImage(c.r.Type) || c.r.Type == 99 {
		c.checkSource()
	}
	switch c.r.Type {
	case 13:
		c.checkScale(1000)
		c.checkLossless()
	case 14:
		c.checkScale(500)
	case 15:
		c.checkScale(500)
		c.checkPalmImpression()
	}
}

// checkSource allows the 36 characters of the standard's prose, one more than its tables. Later editions
// have no limit.
func (c *checker) checkSource() {
	const fieldSRC, least, most = 4, 9, 36
	if n := utf8.RuneCountInString(c.r.Text(fieldSRC)); c.edition < edition2011 && n > 0 && (n < least || n > most) {
		c.add(fieldSRC,
			finding.Warnf(finding.CodeInvalid, "The source agency of record %d has %d characters, and this edition "+
				"of the standard asks for 9 to 35. Give the agency's full identifier.", c.number, n))
	}
}

// checkScale allows the 1% of section 6.1.
func (c *checker) checkScale(leastPPI int) {
	const fieldSLC, fieldHPS, fieldVPS = 8, 9, 10
	units, _ := c.r.Int(fieldSLC)
	unitsPerInch := map[int]float64{1: 1, 2: 2.54}[units]
	for _, field := range []int{fieldHPS, fieldVPS} {
		scale, ok := c.r.Int(field)
		if ppi := float64(scale) * unitsPerInch; ok && unitsPerInch > 0 && ppi < 0.99*float64(leastPPI) {
			c.add(field,
				finding.Warnf(finding.CodeOutOfRange, "The image in record %d has %.0f ppi, and the standard asks for "+
					"at least %d. Scan it again at that resolution, if you can.", c.number, ppi, leastPPI))
			return
		}
	}
}

// checkLossless applies section 8.1.10. Files of earlier editions do hold JPEG latents.
func (c *checker) checkLossless() {
	const fieldCGA = 11
	switch stated := c.r.Text(fieldCGA); stated {
	case "WSQ20", "JPEGB", "JP2":
		f := finding.Errorf(finding.CodeInvalid, "The latent in record %d is compressed with loss (%s). "+
			"Send the original uncompressed, or as PNG.", c.number, stated)
		if c.edition < edition2007 {
			f.Severity = finding.Warning
		}
		c.add(fieldCGA, f)
	}
}

// checkPalmImpression knows that the codes for fingers serve for palms too from 2015.
func (c *checker) checkPalmImpression() {
	const fieldIMP, lastFingerCode = 3, 3
	if code, ok := c.r.Int(fieldIMP); ok && code <= lastFingerCode && c.edition < edition2015 {
		c.add(fieldIMP,
			finding.Errorf(finding.CodeInvalid, "The palm in record %d has the impression type %d, which is a "+
				"finger's. Give 10 for a live scan or 11 for paper.", c.number, code))
	}
}
