package gray

import (
	"math/rand/v2"
	"testing"
)

func TestHalveRoundsEachBlockAtAnyLength(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for length := range 40 {
		upper, lower, out := make([]uint8, 2*length), make([]uint8, 2*length), make([]uint8, length)
		_, _ = random.Read(upper)
		_, _ = random.Read(lower)
		Halve(out, upper, lower)
		for x, got := range out {
			if sum := int(upper[2*x]) + int(upper[2*x+1]) + int(lower[2*x]) + int(lower[2*x+1]); int(got) != (sum+2)/4 {
				t.Fatalf("block %d of %d sums to %d and gives %d", x, length, sum, got)
			}
		}
	}
}
