package sequence

import (
	"testing"

	"livescan/quality/sequence/internal/match"
)

func TestDraggedSkinIsNotAnotherFinger(t *testing.T) {
	for name, c := range map[string]struct {
		widest, partial, clarity float32
		different                bool
	}{
		"a stranger":                   {16, 4, 0.93, true},
		"a stranger with a like flow":  {50, 4, 0.93, true},
		"dragged":                      {50, 8, 0.93, false},
		"flawless and alike by chance": {50, 8, 0.98, true},
	} {
		pair := comparison{match.Result{Score: 2.5, Widest: c.widest, Partial: c.partial}, c.clarity, 80}
		if pair.isDifferent() != c.different {
			t.Errorf("%s: different is %v", name, !c.different)
		}
	}
}
