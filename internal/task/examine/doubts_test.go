package examine

import (
	"testing"

	"livescan/capture"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence"
)

func TestAPrintThatNothingConfirmsIsNotGood(t *testing.T) {
	wrong := func(p finger.Position) finding.List {
		return finding.List{finding.Errorf(finding.CodeErroneousPrints, "Wrong.").At(p)}
	}
	for name, c := range map[string]struct {
		at     finger.Position
		absent finger.Absences
		result sequence.Result
		want   capture.State
	}{
		"a confirmed roll":          {2, nil, sequence.Result{Confirmed: positions{2}}, capture.Good},
		"a roll under a wrong slap": {2, nil, sequence.Result{Findings: wrong(13)}, capture.Usable},
		"a thumb under a wrong one": {1, nil, sequence.Result{Findings: wrong(11)}, capture.Usable},
		"a slap before its rolls":   {13, nil, sequence.Result{}, capture.Good},
		"a slap over a stranger's":  {13, nil, sequence.Result{Findings: wrong(2)}, capture.Usable},
		"a slap that one roll matches": {13, nil, sequence.Result{Findings: wrong(2), Confirmed: positions{3}},
			capture.Good},
		"a thumb that is not rolled": {11, finger.Absences{1: finger.UnableToPrint}, sequence.Result{},
			capture.Usable},
	} {
		taken := capture.Print{Fingers: c.absent.Present(c.at)}
		if NoteSequence(&taken, c.at, c.result); taken.State() != c.want {
			t.Errorf("%s is %v: %v", name, taken.State(), taken.Sequence)
		}
	}
}
