package deflate

import (
	"math/bits"
	"slices"
)

const (
	endOfBlock = 256
	symbols    = endOfBlock + 1
	// maxLength lets four codes and seven waiting bits share a word.
	maxLength = 14
	// sampling is the step between the bytes that are counted. A prime follows no column of a usual image.
	sampling = 13
)

// A code's first bit is its value's lowest.
type code struct{ value, length uint16 }

func reversed(value, length uint16) code { return code{bits.Reverse16(value) >> (16 - length), length} }

// codesFor returns a canonical code that suits data and covers every symbol.
func codesFor(data []byte) (codes [symbols]code) {
	var counts [symbols]int
	for i := 0; i < len(data); i += sampling {
		counts[data[i]]++
	}
	var lengths [symbols]uint16
	for least := 1 + len(data)/sampling>>maxLength; ; least *= 2 {
		if lengths = huffmanLengths(&counts, least); slices.Max(lengths[:]) <= maxLength {
			break
		}
	}
	var next uint16
	for length := uint16(1); length <= maxLength; length, next = length+1, 2*next {
		for symbol := range lengths {
			if lengths[symbol] == length {
				codes[symbol], next = reversed(next, length), next+1
			}
		}
	}
	return codes
}

// huffmanLengths treats every count as at least least: the higher that is, the shorter the longest code.
func huffmanLengths(counts *[symbols]int, least int) (lengths [symbols]uint16) {
	const symbolBits, nodes = 9, 2*symbols - 1
	var rarestFirst [symbols]int
	for symbol, count := range counts {
		rarestFirst[symbol] = max(count, least)<<symbolBits | symbol
	}
	slices.Sort(rarestFirst[:])

	// Merged nodes follow the leaves and come in order of weight too, so the lightest heads one of two queues.
	var weights, parents, depths [nodes]int
	for i, key := range rarestFirst {
		weights[i] = key >> symbolBits
	}
	leaf, merged := 0, symbols
	for node := symbols; node < nodes; node++ {
		for range 2 {
			queue := &merged
			if leaf < symbols && (merged == node || weights[leaf] <= weights[merged]) {
				queue = &leaf
			}
			weights[node] += weights[*queue]
			parents[*queue] = node
			*queue++
		}
	}
	for node := nodes - 2; node >= 0; node-- {
		depths[node] = depths[parents[node]] + 1
	}
	for i, key := range rarestFirst {
		lengths[key&(1<<symbolBits-1)] = uint16(depths[i])
	}
	return lengths
}
