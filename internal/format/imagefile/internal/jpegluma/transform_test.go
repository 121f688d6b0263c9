package jpegluma

import (
	"math/rand/v2"
	"testing"
)

func TestTheFastTransformGivesThePixelsOfThePlainOne(t *testing.T) {
	const stride = 11
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 5000 {
		var fast block
		for range round % 100 {
			fast[random.IntN(8)][random.IntN(8)] = float32(random.NormFloat64() * float64(int(1)<<(round%17)))
		}
		plain := fast
		var got, want [8 * stride]uint8
		fast.transform(got[:], stride)
		if plain.transformPlain(want[:], stride); got != want {
			t.Fatalf("round %d:\n%v\n%v", round, got, want)
		}
	}
}
