package profile

import (
	"image"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// palmSizes are the limits of ANSI/NIST Table 35, in pixels at 500 ppi.
var palmSizes = map[int]image.Point{
	20: {2750, 4000}, 21: {2750, 4000}, 22: {900, 2500}, 23: {2750, 4000}, 24: {900, 2500},
	25: {2750, 2750}, 26: {2750, 2750}, 27: {2750, 2750}, 28: {2750, 2750}, 29: {2750, 4000}, 30: {2750, 4000},
	31: {2750, 1500}, 32: {1500, 2250}, 33: {1500, 2250}, 34: {2750, 1500}, 35: {1500, 2250}, 36: {1500, 2250},
}

// checkRidgeSizes holds palms and Type-4 latents to their limits.
func (p *Profile) checkRidgeSizes(tx *an2k.Transaction) finding.List {
	const fieldPalm = 13
	var found finding.List
	for i, record := range tx.Records {
		var limit image.Point
		switch position, isPrint := printPosition(record); {
		case record.Type == 15:
			palm, _ := record.Int(fieldPalm)
			limit = atStatedScale(palmSizes[palm], record)
		case record.Type == 4 && !isPrint && position <= finger.LeftFour:
			limit = p.MaxImageSize(position)
		}
		if size := statedSize(record); limit.X > 0 && limit.Y > 0 && (size.X > limit.X || size.Y > limit.Y) {
			found = append(found, inRecord(i, p.oversize(record, limit, finding.Errorf(finding.CodeOutOfRange,
				"The image in record %d is %d x %d pixels, and the limit is %d x %d. Crop it around the print.",
				i+1, size.X, size.Y, limit.X, limit.Y)))...)
		}
	}
	return found
}

func (p *Profile) checkPrintSize(record *an2k.Record, position finger.Position) finding.List {
	limit, size := atStatedScale(p.MaxImageSize(position), record), statedSize(record)
	if size.X <= limit.X && size.Y <= limit.Y {
		return nil
	}
	return p.oversize(record, limit, finding.Errorf(finding.CodeOutOfRange,
		"The image of the %s is %d x %d pixels, and the limit is %d x %d. Crop it around the print.",
		position.Name(), size.X, size.Y, limit.X, limit.Y))
}

// oversize gives a finding the profile's severity, and the field of the side that is too long.
func (p *Profile) oversize(record *an2k.Record, limit image.Point, f finding.Finding) finding.List {
	if !p.spec.Prints.RefuseLarger {
		f.Severity = finding.Warning
	}
	if statedSize(record).X > limit.X {
		return inField(an2k.Tag(record.Type, fieldWidth), f)
	}
	return inField(an2k.Tag(record.Type, fieldHeight), f)
}

func statedSize(record *an2k.Record) (size image.Point) {
	size.X, _ = record.Int(fieldWidth)
	size.Y, _ = record.Int(fieldHeight)
	return size
}

// atStatedScale turns a size at 500 ppi into the pixels of a tagged record, each axis by its own scale.
func atStatedScale(size image.Point, record *an2k.Record) image.Point {
	const perInch, perCentimeter, nominalPPI = 1, 2, 500
	units, _ := record.Int(fieldScaleUnits)
	scaled := func(pixels, field int) int {
		switch scale, ok := record.Int(field); {
		case !ok || record.Layout() != an2k.Tagged:
		case units == perInch:
			return pixels * scale / nominalPPI
		case units == perCentimeter:
			return pixels * round(float64(scale)*centimetersPerInch) / nominalPPI
		}
		return pixels
	}
	return image.Pt(scaled(size.X, fieldScaleX), scaled(size.Y, fieldScaleY))
}
