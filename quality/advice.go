package quality

import (
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// problem is something wrong with a print that has its own remedy.
type problem int

const (
	blank problem = iota
	black
	tooSmall
	noRidges
	tooLight
	tooDry
	tooDark
	smeared
	unclear
	lowContrast
	fewGrays
	cluttered
	tipOnly
	offCenter
	underRolled
	coreMissing
	fingersMissing
)

// advice words a problem for a live scan and for an inked card, and for one finger of a slap of either.
type advice struct{ code, live, paper, liveFinger, paperFinger string }

var advices = map[problem]advice{
	blank: {code: finding.CodePatternArea,
		live:  "Blank: no print is seen. Place the finger on the glass.",
		paper: "Blank: no print is seen in this box. Check the card."},
	black: {code: finding.CodeLowQuality,
		live:  "Too dark: the image is black. Clean the glass and check the scanner.",
		paper: "Too dark: the image is black. Check the scanner and scan again."},
	tooSmall: {finding.CodePatternArea,
		"Too small: lay the whole fingertip flat.",
		"Too small: too little of the finger is inked. Take the print again.",
		"The %s is too small: press it flat.",
		"The %s is too small: take the print again."},
	noRidges: {finding.CodePatternUnclear,
		"No clear ridges: clean the finger and the glass, and hold still.",
		"No clear ridges: take the print again.",
		"The %s shows no clear ridges: clean it and hold still.",
		"The %s shows no clear ridges: take the print again."},
	tooLight: {finding.CodeLowQuality,
		"Too light: press harder.",
		"Too light: scan darker, or take the print again with more ink.",
		"The %s is too light: press it harder.",
		"The %s is too light: it needs more ink."},
	tooDry: {finding.CodeLowQuality,
		"Too dry: moisten the finger and press harder.",
		"Patchy ink: ink the finger evenly.",
		"The %s is too dry: moisten it.",
		"The %s is patchy: ink it evenly."},
	tooDark: {finding.CodeLowQuality,
		"Too dark or too wet: dry the finger and press less.",
		"Too dark: scan lighter, or take the print again with less ink.",
		"The %s is too dark or too wet: dry it and press less.",
		"The %s is too dark: it needs less ink."},
	smeared: {finding.CodePatternUnclear,
		"Smeared: do not let the finger slide.",
		"Smeared: take the print again without sliding.",
		"The %s is smeared: hold it still.",
		"The %s is smeared: take the print again without sliding."},
	unclear: {finding.CodePatternUnclear,
		"Unclear: wipe the finger and take it again with even pressure.",
		"Unclear: the ridges are hard to follow. Use a better card if there is one.",
		"The %s is unclear: wipe it and press evenly.",
		"The %s is unclear: use a better card if there is one."},
	lowContrast: {code: finding.CodeLowQuality,
		live:  "Low contrast: clean the glass and try again.",
		paper: "Low contrast: scan again with more contrast."},
	fewGrays: {code: finding.CodeLowQuality,
		live:  "Too few grays: set the scanner to 8-bit gray.",
		paper: "Too few grays: scan again in 8-bit gray or better."},
	cluttered: {code: finding.CodeLowQuality,
		live:  "Smudges lie around the print: clean the glass.",
		paper: "Smudges or writing lie around the print: use a cleaner card if there is one."},
	tipOnly: {finding.CodePatternArea,
		"Tip only: lay the finger flat, down to the first joint.",
		"Tip only: the print must reach the first joint.",
		"Only the tip of the %s shows: lay it flat.",
		"Only the tip of the %s shows: it must reach the first joint."},
	offCenter: {finding.CodePatternArea,
		"Off center: move to the middle of the glass.",
		"Off center: the print runs out of its box.",
		"The %s runs off the edge: move the hand to the middle.",
		"The %s runs out of the box: check that enough of it shows."},
	underRolled: {code: finding.CodePatternArea,
		live:  "Not rolled far enough: roll from nail to nail.",
		paper: "Not rolled far enough: the print must run from nail to nail."},
	fingersMissing: {code: finding.CodePatternArea,
		live:  "Too few fingers show: press them all flat, or mark those that are missing.",
		paper: "Too few fingers show: check the card, and mark those that are missing."},
	coreMissing: {finding.CodePatternArea,
		"Off center: put the middle of the fingertip on the glass.",
		"Off center: the middle of the pattern must show.",
		"The middle of the %s does not show: lay it flat.",
		"The middle of the %s does not show: take the print again."},
}

func (a advice) wording(paper bool) string {
	if paper {
		return a.paper
	}
	return a.live
}

func (e *examination) advise(p problem, severity finding.Severity) finding.Finding {
	return finding.Finding{Severity: severity, Code: advices[p].code, Message: advices[p].wording(e.Paper)}
}

// adviseFinger warns of one finger of a slap, by name if it has one.
func (e *examination) adviseFinger(p problem, position finger.Position) finding.Finding {
	a := advices[p]
	format := a.liveFinger
	if e.Paper {
		format = a.paperFinger
	}
	if position == 0 || format == "" {
		return e.advise(p, finding.Warning)
	}
	return finding.Warnf(a.code, format, position.Name())
}
