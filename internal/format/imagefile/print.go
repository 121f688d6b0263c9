package imagefile

import (
	"image"
	"slices"

	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
)

// PrintPPI is the resolution of every print that is checked or submitted.
const PrintPPI = 500

// Codes of the findings about a print's resolution.
const (
	CodeLowResolution     = "resolution"
	CodeAssumedResolution = "resolution-assumed"
)

const codeCoarseWSQ, codeOtherFinger = "wsq-incomplete", "position-differs"

// Print is one fingerprint image. Its PPI is 500, unless a finding refuses it as lower.
type Print struct {
	Image
	// WSQ is the file's own WSQ image if that is whole and was not resampled, so that a print is compressed only once.
	WSQ []byte
	// FromCard is true of a file that MarkFromCard made.
	FromCard bool
	// ReducedFrom is the resolution of a file that was resampled down, or 0.
	ReducedFrom float64
}

// ReadPrint reads an image and brings it to 500 ppi. A finer one is resampled
// down, a coarser one comes back as it is with an error finding, and one of no
// stated resolution is taken as 500 ppi with a warning.
func ReadPrint(path string) (Print, finding.List, error) {
	data, err := readFile(path)
	if err != nil {
		return Print{}, nil, err
	}
	picture, err := decodeStored(data)
	if err != nil {
		return Print{}, nil, named(path, err)
	}
	img, err := picture.upright()
	if err != nil {
		return Print{}, nil, named(path, err)
	}
	atPrintPPI, findings := img.AsPrint()
	result := Print{Image: atPrintPPI, FromCard: markedFromCard(data)}
	if atPrintPPI.Gray == picture.gray {
		result.WSQ = picture.wsq
	}
	if atPrintPPI.Gray != img.Gray {
		result.ReducedFrom = img.PPI
		findings = append(findings, checkGraysBeforeReducing(img.Gray)...)
	}
	if picture.coarse {
		findings = append(findings, CoarseWSQ())
	}
	// ISO 19794-4 numbers a plain thumb as it does a rolled one.
	if own, byName := picture.position, NamedPosition(path); own.Fingers() != nil && byName != 0 &&
		!slices.Equal(own.Fingers(), byName.Fingers()) {
		findings = append(findings, finding.Warnf(codeOtherFinger,
			"The file is named for the %s, but says inside that it holds the %s. Check which it is.",
			byName.Name(), own.Name()))
	}
	return result, findings, nil
}

// CoarseWSQ is the warning about a WSQ file that has no third block.
func CoarseWSQ() finding.Finding {
	return finding.Warnf(codeCoarseWSQ,
		"The WSQ file lacks its third block, which holds the finest detail. Use a complete copy if there is one.")
}

// AsPrint brings img to 500 ppi by the rules of ReadPrint.
func (img Image) AsPrint() (Image, finding.List) {
	same := Image{Gray: img.Gray, PPI: PrintPPI}
	switch {
	case img.PPI == 0:
		return same, finding.List{finding.Warnf(CodeAssumedResolution,
			"The image does not state its resolution, so it is taken as 500 ppi. If it was scanned at another, "+
				"save it again with its resolution.")}
	case IsPlaceholderPPI(img.PPI) && !couldBePrint(img.Gray.Rect, img.PPI):
		return same, finding.List{finding.Warnf(CodeAssumedResolution,
			"The image states %.0f ppi, which is a screen setting and cannot be right for its size, "+
				"so it is taken as 500 ppi. If it was scanned at another, save it again with its resolution.", img.PPI)}
	case img.PPI < PrintPPI*(1-ppiTolerance):
		return img, finding.List{finding.Errorf(CodeLowResolution,
			"The image is %.0f ppi, and a print needs at least 500 ppi. Scan it again at 500 ppi or more; "+
				"enlarging it would not bring back the detail.", img.PPI)}
	case img.PPI > PrintPPI*(1+ppiTolerance):
		factor := img.PPI / PrintPPI
		return Image{Gray: gray.Reduce(img.Gray, factor, factor), PPI: PrintPPI}, nil
	}
	return same, nil
}

// couldBePrint reports whether an image at ppi is no larger than four fingers side by side.
func couldBePrint(size image.Rectangle, ppi float64) bool {
	const longestInches = 4
	return float64(max(size.Dx(), size.Dy())) <= longestInches*ppi
}
