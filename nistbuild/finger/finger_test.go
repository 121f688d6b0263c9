package finger

import (
	"slices"
	"testing"
)

func TestEveryRollIsInItsPlainImageOfTheSameHand(t *testing.T) {
	for _, p := range Rolls() {
		plain := p.Plain()
		if plain.IsRolled() || plain.IsLeft() != p.IsLeft() || !slices.Contains(plain.Fingers(), p) {
			t.Errorf("%s maps to %s", p.Name(), plain.Name())
		}
	}
}

func TestASlapIsExplainedOnlyWhenAllItsFingersAreAbsent(t *testing.T) {
	absent := Absences{LeftIndex: Amputated, LeftMiddle: Amputated, LeftRing: UnableToPrint}
	if absent.Explains(LeftFour) || !slices.Equal(absent.Present(LeftFour), []Position{LeftLittle}) {
		t.Error("the little finger can still be printed")
	}
	absent[LeftLittle] = UnableToPrint
	if !absent.Explains(LeftFour) || absent.Explains(PlainLeftThumb) || absent.Explains(0) {
		t.Error("four absent fingers explain their slap and nothing else")
	}
}
