package card

import (
	"math"

	"livescan/internal/format/imagefile"
	"livescan/nistbuild/finding"
)

// CodeGridResolution is the code of the warning that the grid overruled the file.
const CodeGridResolution = "resolution-from-grid"

// resolution settles a scan's pixels per inch from what its file states, if anything, and what the grid measures.
func resolution(stated, measured float64) (ppi float64, findings finding.List) {
	off := math.Abs(measured/stated - 1)
	switch {
	case off <= formError:
		ppi = stated
	case off <= fitToPageError:
		// No scanner is this far out, so the paper is. Whether the prints shrank with the form, only a person can say.
		ppi = stated
		findings = append(findings, finding.Errorf(CodeScale,
			"The card's boxes are %.0f%% of their proper size. If this is a photocopy, its prints are the wrong "+
				"size too: scan the original card.", 100*measured/stated))
	case stated == 0:
		ppi = usualResolution(measured)
		findings = append(findings, finding.Warnf(CodeGridResolution,
			"The file does not state its resolution. The card's boxes show it to be %.0f ppi, which is right unless "+
				"the card is a reduced or enlarged copy.", ppi))
	default:
		ppi = usualResolution(measured)
		findings = append(findings, finding.Warnf(CodeGridResolution,
			"The file states %.0f ppi, but the card's boxes show it to be %.0f ppi, which is used instead. "+
				"Check the scanner's settings.", stated, ppi))
	}
	if ppi < PPI*(1-gridError) {
		return ppi, finding.List{finding.Errorf(imagefile.CodeLowResolution,
			"The card was scanned at %.0f ppi, and prints need at least 500 ppi. Scan it again at 500 or 600 ppi; "+
				"enlarging this scan would not bring back the detail.", ppi)}
	}
	return ppi, findings
}

// usualResolution takes a measurement close to a setting that scanners offer as that setting.
func usualResolution(measured float64) float64 {
	if hundreds := 100 * math.Round(measured/100); math.Abs(measured/hundreds-1) <= gridError {
		return hundreds
	}
	return measured
}
