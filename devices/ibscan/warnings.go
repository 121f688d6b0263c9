package ibscan

import "livescan/nistbuild/finding"

const (
	codeSlip            = "slip"
	warningWrongFingers = 303
)

// warning returns the finding for one of the library's positive codes, if it concerns the print.
func warning(code int32) (finding.Finding, bool) {
	switch code {
	case 302:
		return finding.Errorf("no-finger",
			"The scanner found no finger in the print. Press the finger flat on the platen."), true
	case warningWrongFingers:
		return finding.Errorf("finger-count",
			"The scanner counted the wrong number of fingers. Put them all down, or mark the missing ones."), true
	case 304, 305, 306, 307, 604:
		return finding.Errorf(codeSlip,
			"The finger slipped and smeared the print. Take it again without sliding or twisting."), true
	case 512, 513, 514, 515:
		return finding.Errorf("off-platen", "A finger lies over the edge of the platen. Move it to the middle."), true
	case 600:
		return finding.Warnf("brightness", "The scanner finds the print too light or too dark. Change the pressure."),
			true
	case 601:
		return finding.Warnf("wet-finger", "The finger is wet. Dry it and the platen."), true
	case 602:
		return finding.Errorf("finger-count",
			"More than one finger touched during the roll. Hold the others off the platen."), true
	case 603:
		return finding.Warnf("fake-finger",
			"The scanner doubts that this is bare skin. Look at the finger for glue or a covering."), true
	}
	if code < 300 { // success, or a notice about the device
		return finding.Finding{}, false
	}
	return finding.Warnf("scanner-warning",
		"The scanner gave warning %d with this print. Look at the print before you keep it.", code), true
}
