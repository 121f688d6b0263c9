package extract

import (
	"math/bits"

	"livescan/quality/sequence/internal/tuning"
)

const (
	flowBits           = 8
	neighborDirections = 6
)

// Descriptor is what surrounds a minutia, seen from its own direction.
// Bit n of every word speaks of the same sample point.
type Descriptor struct {
	clear uint64
	// flow codes the ridge direction so that the number of words that differ grows with the angle between two.
	flow [flowBits]uint64
	// nearby marks the samples that have another minutia close by, for each direction it may point in.
	nearby [neighborDirections]uint64
}

var ringSizes = [...]int{7, 13, 19, 25}

var samplePoints = func() (points []Vec) {
	for ring, size := range ringSizes {
		for i := range size {
			points = append(points, Unit(float32(i)/float32(size)).Scale(float32(ring+1)*tuning.RingStep))
		}
	}
	return points
}()

func describe(f *Field, minutiae []Minutia) {
	for i := range minutiae {
		minutiae[i].describeFlow(f)
		for j := range minutiae {
			if j != i {
				minutiae[i].describeNeighbor(&minutiae[j])
			}
		}
	}
}

func (m *Minutia) describeFlow(f *Field) {
	heading := Unit(m.Angle)
	for n, point := range samplePoints {
		cell := f.Nearest(m.At.Add(point.Turned(heading)))
		if cell.Clarity == 0 {
			continue
		}
		m.clear |= 1 << n
		step := Round((cell.Wave.Angle()-m.Angle)*4*flowBits - 0.5)
		for word := range m.flow {
			m.flow[word] |= uint64((step+word)&flowBits/flowBits) << n
		}
	}
}

func (m *Minutia) describeNeighbor(other *Minutia) {
	const reach = float32(len(ringSizes))*tuning.RingStep + tuning.NeighborReach
	offset := other.At.Sub(m.At)
	if offset.Dot(offset) > reach*reach {
		return
	}
	offset = offset.Turned(Unit(-m.Angle))
	var near uint64
	first, distance := 0, offset.Len()
	for ring, size := range ringSizes {
		const slack = 0.01 // for rounding
		if Abs(distance-float32(ring+1)*tuning.RingStep) < tuning.NeighborReach+slack {
			for n, point := range samplePoints[first:][:size] {
				gap := point.Sub(offset)
				near |= oneIf(gap.Dot(gap) < tuning.NeighborReach*tuning.NeighborReach) << ((first + n) & 63)
			}
		}
		first += size
	}
	for direction := range m.nearby {
		turn := Abs(Wrap(other.Angle - m.Angle - float32(direction)/neighborDirections))
		m.nearby[direction] |= near * oneIf(turn < tuning.NeighborSpread)
	}
}

func oneIf(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}

// Similarity is 0 for unlike surroundings, and up to 2 where both flow and minutiae agree.
func (d *Descriptor) Similarity(other *Descriptor) float32 {
	common := d.clear & other.clear
	samples := bits.OnesCount64(common)
	if samples < tuning.MinCommonSamples {
		return 0
	}
	differing := 0
	for word, mine := range &d.flow {
		differing += bits.OnesCount64((mine ^ other.flow[word]) & common)
	}
	flow := 1 - float32(differing)/(float32(samples)*tuning.FlowMismatch)
	if flow <= 0 {
		return 0
	}
	shared, marked := 0, 0
	for direction, mine := range &d.nearby {
		shared += bits.OnesCount64(mine & other.nearby[direction] & common)
		marked += bits.OnesCount64((mine | other.nearby[direction]) & common)
	}
	// The added constants make agreement over few samples count for less.
	return flow*float32(samples)/float32(samples+8) + 2*float32(shared)/float32(marked+shared+8)
}
