package match

import (
	"cmp"
	"slices"

	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/tuning"
)

// seed is a guess that a minutia of the probe is one of the gallery.
type seed struct {
	from, to   vec
	turn       float32
	similarity float32
	// support is the similarity of this seed and of those that agree with it.
	support float32
	// heading sums the rotations that the agreeing seeds imply.
	heading vec
}

// findSeeds returns the most promising guesses, best first.
func findSeeds(probe, gallery []extract.Minutia) []seed {
	seeds := similarPairs(probe, gallery)
	for i := range seeds {
		for j := range i {
			if extract.Abs(seeds[i].turn-seeds[j].turn) <= tuning.SupportTurn {
				supportEachOther(&seeds[i], &seeds[j])
			}
		}
	}
	slices.SortFunc(seeds, func(a, b seed) int { return cmp.Compare(b.support, a.support) })
	return seeds[:min(len(seeds), tuning.Seeds)]
}

// similarPairs returns the pairs of minutiae whose surroundings are most alike.
func similarPairs(probe, gallery []extract.Minutia) []seed {
	seeds := make([]seed, 0, 2*tuning.Candidates)
	var least float32
	keepBest := func() {
		if len(seeds) > tuning.Candidates {
			slices.SortFunc(seeds, func(a, b seed) int { return cmp.Compare(b.similarity, a.similarity) })
			seeds = seeds[:tuning.Candidates]
			least = seeds[len(seeds)-1].similarity
		}
	}
	for i := range probe {
		for j := range gallery {
			a, b := &probe[i], &gallery[j]
			turn := extract.Wrap(b.Angle - a.Angle)
			if extract.Abs(turn) > tuning.MaxRotation {
				continue
			}
			if similarity := a.Similarity(&b.Descriptor); similarity > least {
				seeds = append(seeds, seed{a.At, b.At, turn, similarity, similarity, extract.Unit(turn)})
			}
			if len(seeds) == cap(seeds) {
				keepBest()
			}
		}
	}
	keepBest()
	return seeds
}

// supportEachOther credits two seeds of a like turn if one nearly rigid motion explains both.
func supportEachOther(a, b *seed) {
	if a.from == b.from || a.to == b.to {
		return
	}
	from, to := b.from.Sub(a.from), b.to.Sub(a.to)
	distance := from.Len()
	if distance > tuning.SupportReach {
		return
	}
	miss := from.Turned(extract.Unit((a.turn + b.turn) / 2)).Sub(to).Len()
	agreement := 1 - miss/(tuning.SupportSlack+tuning.SupportStretch*distance)
	if agreement <= 0 {
		return
	}
	heading := to.Turned(vec{X: from.X, Y: -from.Y})
	heading = heading.Scale(agreement / heading.Len())
	a.support, a.heading = a.support+tuning.SupportWeight*agreement*b.similarity, a.heading.Add(heading)
	b.support, b.heading = b.support+tuning.SupportWeight*agreement*a.similarity, b.heading.Add(heading)
}
