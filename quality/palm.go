package quality

import (
	"image"

	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/ridge"
	"livescan/nistbuild/finding"
)

// CheckPalm says whether a 500 ppi image of a palm is blank, too dark or too light. It judges nothing else, so no
// finding does not mean a good palm. paper says that the palm is inked on a card.
func CheckPalm(img *image.Gray, paper bool) finding.List {
	if img == nil {
		img = &image.Gray{}
	}
	m := ridge.Analyze(img)
	e := &examination{Print: Print{Image: img, Paper: paper}, ridges: m, skin: m.Contact, clarity: rateClarity(m)}
	trouble, severity := e.palmTrouble()
	if severity == "" {
		return nil
	}
	a := palmAdvices[trouble]
	return finding.List{{Severity: severity, Code: a.code, Message: a.wording(paper)}}
}

var palmAdvices = map[problem]advice{
	blank: {code: finding.CodePatternArea,
		live:  "Blank: no palm is seen. Take the palm again.",
		paper: "Blank: no palm is seen. Check the card and scan it again."},
	tooDark: {code: finding.CodeLowQuality,
		live:  "The palm is too dark or too wet: dry it and press less.",
		paper: "The palm is too dark: scan lighter, or take it again with less ink."},
	tooLight: {code: finding.CodeLowQuality,
		live:  "The palm is too light: moisten it and press harder.",
		paper: "The palm is too light: scan darker, or take it again with more ink."},
}

// palmTrouble returns no severity for a palm that is none of the three.
func (e *examination) palmTrouble() (problem, finding.Severity) {
	m, cells := e.ridges, grid.All(e.skin)
	switch {
	case len(m.Tone.Cells) > 0 && m.Paper <= darkMean:
		return tooDark, finding.Error
	case len(cells) < minPalmCells:
		return blank, finding.Error
	}
	if e.grays = countLevels(e.Image, m, e.skin); e.grays.Levels < minLevels {
		if trouble := e.whyNarrow(); trouble == tooDark || trouble == tooLight {
			return trouble, finding.Error
		}
	}
	fault, bad := mainFault(e.markFaults(), cells)
	trouble, named := map[Fault]problem{TooDark: tooDark, TooLight: tooLight}[fault]
	switch {
	case named && bad >= rejectPalmBad:
		return trouble, finding.Error
	case cells.Count(m.Ridged) < minRidgeCells:
		return blank, finding.Error
	case named && bad >= warnPalmBad:
		return trouble, finding.Warning
	}
	return 0, ""
}
