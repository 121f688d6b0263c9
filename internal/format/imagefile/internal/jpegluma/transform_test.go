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
		var steps [64]float32
		for range round % 100 {
			at := random.IntN(len(fast))
			fast[at], steps[at] = int32(random.NormFloat64()*float64(int(1)<<(round%17))), 3*random.Float32()
		}
		plain := fast
		var got, want [8 * stride]uint8
		fast.transform(got[:], stride, &steps)
		if plain.transformPlain(want[:], stride, &steps); got != want || fast != (block{}) || plain != fast {
			t.Fatalf("round %d:\n%v\n%v", round, got, want)
		}
	}
}
