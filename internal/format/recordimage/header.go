package recordimage

import (
	"math"
	"strconv"
	"strings"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
)

// HeaderFields gives the numbers of the fields that describe a record's image; 0 means none.
type HeaderFields struct{ Width, Height, Compression, Data int }

// FieldsOf returns where a record describes its image.
func FieldsOf(r *an2k.Record) HeaderFields {
	switch r.Layout() {
	case an2k.Fingerprint:
		return HeaderFields{6, 7, 8, 9}
	case an2k.Interpol:
		return HeaderFields{7, 8, 9, 10}
	case an2k.Signature:
		return HeaderFields{6, 7, 4, 8}
	case an2k.Opaque:
		return HeaderFields{Data: 3}
	}
	// 19 (plantar) and 20 (source) date from the 2011 edition and keep the same numbers.
	if r.Type == 10 || r.Type >= 13 && r.Type <= 17 || r.Type == 19 || r.Type == 20 {
		return HeaderFields{6, 7, 11, an2k.FieldData}
	}
	return HeaderFields{Data: an2k.FieldData}
}

// The compression codes of ANSI/NIST-ITL 1-2007, Tables 1 and 2 and field SRT.
var (
	grayCodes = map[string]Format{
		"0": Raw, "1": WSQ, "2": JPEG, "3": LosslessJPEG, "4": JPEG2000, "5": JPEG2000, "6": PNG,
	}
	oneBitCodes    = map[string]Format{"0": OneBit, "1": Group4}
	signatureCodes = map[string]Format{"0": OneBit, "1": Group4, "2": Vectors}
	taggedCodes    = map[string]Format{
		"NONE": Raw, "WSQ20": WSQ, "WSQ": WSQ, "JPEGB": JPEG, "JPEGL": LosslessJPEG, "JP2": JPEG2000,
		"JP2L": JPEG2000, "PNG": PNG,
	}
)

// Numbers of the fields that all tagged image records share.
const (
	fieldSLC = 8
	fieldHPS = 9
	fieldBPX = 12
)

// Stated returns what a record's header claims about its image.
func Stated(r *an2k.Record) Info {
	fields := FieldsOf(r)
	if fields.Compression == 0 {
		return Info{}
	}
	codes := grayCodes
	switch {
	case r.Layout() == an2k.Tagged:
		codes = taggedCodes
	case r.Layout() == an2k.Signature:
		codes = signatureCodes
	case r.Type == 5 || r.Type == 6:
		codes = oneBitCodes
	}
	info := Info{Format: codes[strings.ToUpper(strings.TrimSpace(r.Text(fields.Compression)))]}
	info.Width, _ = r.Int(fields.Width)
	info.Height, _ = r.Int(fields.Height)
	if info.Format == Raw && bitsPerPixel(r) == 1 {
		info.Format = OneBit
	}
	return info
}

// bitsPerPixel returns field BPX, or 0 where a record has none.
func bitsPerPixel(r *an2k.Record) int {
	if r.Layout() != an2k.Tagged || r.Type == 10 {
		return 0
	}
	bits, _ := r.Int(fieldBPX)
	return bits
}

// PositionField returns the number of the field with a record's finger or palm position, or 0.
func PositionField(r *an2k.Record) int {
	switch {
	case r.Layout() == an2k.Fingerprint && r.Type != 7:
		return 4
	case r.Layout() == an2k.Tagged && r.Type >= 13 && r.Type <= 15:
		return 13
	}
	return 0
}

// Position returns which print of a prints folder (1 to 15) a record holds, or 0.
// A latent print is none of them.
func Position(r *an2k.Record) finger.Position {
	field := PositionField(r)
	if field == 0 || r.Type == 13 || r.Type == 15 {
		return 0
	}
	if position, _ := r.Int(field); position <= int(finger.BothThumbs) {
		return finger.Position(position)
	}
	return 0
}

const (
	standardPPI = 500
	mmPerInch   = 25.4
)

// PPI returns the resolution that the transaction states for a record's image, or 0.
func PPI(t *an2k.Transaction, r *an2k.Record) float64 {
	switch r.Layout() {
	case an2k.Fingerprint, an2k.Signature:
		return binaryPPI(t, r)
	case an2k.Interpol:
		if per100mm, _ := r.Int(6); per100mm > 0 {
			return nominal(float64(per100mm) / 100 * mmPerInch)
		}
		if category, _ := r.Int(3); category == 1 {
			return standardPPI
		}
	case an2k.Tagged:
		if FieldsOf(r).Width == 0 {
			return 0
		}
		scale, _ := r.Int(fieldHPS)
		switch unit, _ := r.Int(fieldSLC); unit {
		case 1:
			return float64(scale)
		case 2:
			return nominal(float64(scale) * mmPerInch / 10)
		}
	}
	return 0
}

// binaryPPI follows field ISR: 0 is 500 ppi, and 1 is the resolution that Type-1 gives.
func binaryPPI(t *an2k.Transaction, r *an2k.Record) float64 {
	const fieldISR, fieldNSR, fieldNTR = 5, 11, 12
	if Stated(r).Format == Vectors {
		return 0
	}
	halved := r.Type == 3 || r.Type == 5
	ppi := float64(standardPPI)
	if native, _ := r.Int(fieldISR); native == 1 {
		// The image is sent at NTR, which may be below the scanner's own NSR.
		if ppi = perMillimeter(t.Text(1, fieldNTR)); ppi == 0 || halved {
			ppi = perMillimeter(t.Text(1, fieldNSR))
		}
	}
	if halved {
		return ppi / 2
	}
	return ppi
}

// perMillimeter converts a value such as "19.69" to ppi, and anything else to 0.
func perMillimeter(text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || !(value > 0 && value < 1000) {
		return 0
	}
	return nominal(value * mmPerInch)
}

// nominal undoes the rounding of a metric value: 197 pixels a centimeter means 500 ppi.
func nominal(ppi float64) float64 {
	if round := math.Round(ppi/250) * 250; math.Abs(ppi-round) < 1.5 {
		return round
	}
	return ppi
}
