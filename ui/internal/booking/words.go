package booking

import (
	"strings"

	"livescan/capture"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/ui/internal/kit"
)

// maxAdvice is how many findings a verdict gives: nobody reads more with a hand in theirs.
const maxAdvice = 2

func toneOf(state capture.State) kit.Tone {
	switch state {
	case capture.Good:
		return kit.Good
	case capture.Usable, capture.Overridden:
		return kit.Warning
	case capture.Failed:
		return kit.Bad
	}
	return kit.Info
}

func stateWord(state capture.State) string {
	switch state {
	case capture.Good:
		return kit.T("Good")
	case capture.Usable:
		return kit.T("Usable")
	case capture.Failed:
		return kit.T("Failed")
	case capture.Overridden:
		return kit.T("Accepted")
	}
	return kit.T("Not taken")
}

// describe returns a position's state in a word.
func describe(prints *capture.Booking, p finger.Position) (kit.Tone, string) {
	state := prints.State(p)
	switch {
	case state != capture.Absent:
		return toneOf(state), stateWord(state)
	case prints.Absences[p.Fingers()[0]] == finger.Amputated:
		return kit.Info, kit.T("Amputated")
	}
	return kit.Info, kit.T("Unable")
}

// shortName fits a thumbnail.
func shortName(p finger.Position) string {
	return [...]string{
		kit.T("R thumb"), kit.T("R index"), kit.T("R middle"), kit.T("R ring"), kit.T("R little"),
		kit.T("L thumb"), kit.T("L index"), kit.T("L middle"), kit.T("L ring"), kit.T("L little"),
		kit.T("R th. flat"), kit.T("L th. flat"), kit.T("R four fingers"), kit.T("L four fingers"),
		kit.T("Both thumbs"),
	}[p-1]
}

// instruction says how the finger that is asked for goes on the platen.
func instruction(p finger.Position) string {
	if p.IsRolled() {
		return kit.T("Roll")
	}
	return kit.T("Press flat")
}

// advice returns the first few findings, a line each.
func advice(findings finding.List) string {
	if findings.HasErrors() {
		findings = findings.Errors()
	}
	var lines []string
	for _, found := range findings[:min(len(findings), maxAdvice)] {
		lines = append(lines, kit.FindingMessage(found))
	}
	return strings.Join(lines, "\n")
}
