package gray

import (
	"math"
	"slices"
)

const (
	phases       = 64 // fractions of a pixel
	weightBits   = 14
	fractionBits = 32 // of a place on a line
	unit         = 1 << fractionBits
	groupTaps    = 8
)

// tapGroup holds, for each phase, as many weights as fill half a vector register, from the first tap on.
type tapGroup struct {
	weights [phases][groupTaps]int16
	first   int
}

// Kernel is a Lanczos filter tabulated for each fraction of a pixel, with any stretch folded in.
type Kernel struct {
	taps    int
	weights []int32
	bias    int32
	// groups holds the weights again, followed by zeros. One that a stretch makes too large is a sum of several.
	groups []tapGroup
}

// NewKernel returns the filter for a reduction of at least 1, which also stretches the levels black and white
// to 0 and 255.
func NewKernel(reduction, black, white float64) Kernel {
	gain := 255 / (white - black)
	// The outermost sliver of the filter has no weight worth a tap.
	k := Kernel{
		taps: 2 * max(lobes, int(math.Ceil(lobes*reduction-0.1))), bias: int32((0.5 - gain*black) * (1 << weightBits)),
	}
	exact := make([]float64, k.taps)
	for phase := range phases {
		total := 0.0
		for i := range exact {
			exact[i] = lanczos((float64(i-k.taps/2+1) - float64(phase)/phases) / reduction)
			total += exact[i]
		}
		for _, share := range exact {
			k.weights = append(k.weights, int32(math.Round(share/total*gain*(1<<weightBits))))
		}
	}
	k.groups = inGroups(slices.Clone(k.weights), k.taps)
	return k
}

// inGroups uses the weights up.
func inGroups(weights []int32, taps int) (groups []tapGroup) {
	for first := 0; first < taps; {
		group, done := tapGroup{first: first}, true
		for phase := range phases {
			left := weights[phase*taps:][first:min(first+groupTaps, taps)]
			for i := range left {
				taken := min(max(left[i], math.MinInt16), math.MaxInt16)
				group.weights[phase][i], left[i], done = int16(taken), left[i]-taken, done && taken == left[i]
			}
		}
		if groups = append(groups, group); done {
			first += groupTaps
		}
	}
	return groups
}

// Sample fills out with values of line, taken from start onwards at intervals of step. Beyond its ends it is white.
func (k Kernel) Sample(out, line []uint8, start, step float64) {
	position, advance := int64((start+0.5/phases-float64(k.taps/2-1))*unit), int64(step*unit)
	done := 0
	if position < 0 && advance > 0 {
		done = int(min(int64(len(out)), (advance-1-position)/advance))
		k.samplePlain(out[:done], line, position, advance)
	}
	done += k.sampleFast(out[done:], line, position+int64(done)*advance, advance)
	k.samplePlain(out[done:], line, position+int64(done)*advance, advance)
}

func (k Kernel) samplePlain(out, line []uint8, position, advance int64) {
	for x := range out {
		first, phase := int(position>>fractionBits), int(position&(unit-1)/(unit/phases))
		weights, sum := k.weights[phase*k.taps:][:k.taps], k.bias
		if first >= 0 && first+k.taps <= len(line) {
			// Every kernel has at least six taps, and those for 500 and 600 ppi have few more.
			levels := line[first:][:len(weights)]
			w, l := (*[2 * lobes]int32)(weights), (*[2 * lobes]uint8)(levels)
			sum += w[0]*int32(l[0]) + w[1]*int32(l[1]) + w[2]*int32(l[2]) + w[3]*int32(l[3]) + w[4]*int32(l[4]) +
				w[5]*int32(l[5])
			for i := 2*lobes + 1; i < len(weights); i += 2 {
				sum += weights[i-1]*int32(levels[i-1]) + weights[i]*int32(levels[i])
			}
		} else {
			sum += weighAtEdge(weights, line, first)
		}
		out[x] = uint8(min(max(sum>>weightBits, 0), 255))
		position += advance
	}
}

func weighAtEdge(weights []int32, line []uint8, first int) (sum int32) {
	for i, weight := range weights {
		level := uint8(255)
		if first+i >= 0 && first+i < len(line) {
			level = line[first+i]
		}
		sum += weight * int32(level)
	}
	return sum
}

// Taps returns how many pixels go into one sample.
func (k Kernel) Taps() int { return k.taps }
