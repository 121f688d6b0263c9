package entropy

import (
	"encoding/binary"
	"slices"
)

// MaxCodeLen is the length of the longest Huffman code, in bits.
const MaxCodeLen = 16

// Table is a canonical Huffman code as a file states it.
type Table struct {
	Counts  [MaxCodeLen]uint8 // the number of codes of each length, from one bit up
	Symbols [256]byte         // in code order
}

// Len returns the number of symbols.
func (t *Table) Len() (n int) {
	for _, count := range t.Counts {
		n += int(count)
	}
	return n
}

// Valid reports whether the codes fit their lengths.
func (t *Table) Valid() bool {
	room := 1
	for _, count := range t.Counts {
		if room = 2*room - int(count); room < 0 {
			return false
		}
	}
	return t.Len() <= len(t.Symbols)
}

// code is a Huffman code in the low bits of value.
type code struct {
	value  uint16
	length uint8
}

// codes yields each symbol with its code, shortest first.
func (t *Table) codes(yield func(byte, code) bool) {
	value, next := 0, 0
	for i, count := range t.Counts {
		for range count {
			if !yield(t.Symbols[next], code{uint16(value), uint8(i + 1)}) {
				return
			}
			value, next = value+1, next+1
		}
		value *= 2
	}
}

// reserved is a symbol that is never written. It takes the code of all ones, which padding could imitate.
const reserved = 256

// NewTable builds the code for the blocks' tokens, by the procedure of JPEG (ITU-T T.81, annex K.2).
func NewTable(blocks []Block) Table {
	var frequencies [reserved + 1]int
	for i := range blocks {
		blocks[i].count(&frequencies)
	}
	frequencies[reserved] = 1
	lengths := codeLengths(&frequencies)

	var table Table
	var counts [reserved + 1]int // by length
	symbols := table.Symbols[:0]
	for symbol, length := range lengths[:reserved] {
		if length > 0 {
			symbols = append(symbols, byte(symbol))
			counts[length]++
		}
	}
	if len(symbols) == 0 {
		return table
	}
	slices.SortStableFunc(symbols, func(a, b byte) int { return lengths[a] - lengths[b] })
	counts[lengths[reserved]]++
	limitLengths(counts[:])
	longest := MaxCodeLen
	for counts[longest] == 0 {
		longest--
	}
	counts[longest]--
	for i := range table.Counts {
		table.Counts[i] = uint8(counts[i+1])
	}
	return table
}

func (b *Block) count(frequencies *[reserved + 1]int) {
	var counts [4][256]uint32 // in turn, so that a common symbol does not wait for its own last count
	for tokens := b.tokens; len(tokens) > 0; {
		for len(tokens) > 8 && !eight(binary.LittleEndian.Uint64(tokens)).hasEscape() {
			counts[0][tokens[0]]++
			counts[1][tokens[1]]++
			counts[2][tokens[2]]++
			counts[3][tokens[3]]++
			counts[0][tokens[4]]++
			counts[1][tokens[5]]++
			counts[2][tokens[6]]++
			counts[3][tokens[7]]++
			tokens = tokens[8:]
		}
		for escaped := false; !escaped && len(tokens) > 0; {
			symbol := tokens[0]
			counts[0][symbol]++
			tokens, escaped = tokens[1+rawBytes(symbol):], isEscape(symbol)
		}
	}
	for symbol := range counts[0] {
		frequencies[symbol] += int(counts[0][symbol] + counts[1][symbol] + counts[2][symbol] + counts[3][symbol])
	}
}

// codeLengths merges the two rarest groups of symbols until one is left. Ties go to the higher symbol.
func codeLengths(frequencies *[reserved + 1]int) (lengths [reserved + 1]int) {
	// A group is one number, which orders by frequency and then by symbol, and ends in its node.
	const fieldBits, fieldMask = 10, 1<<10 - 1
	var room [len(frequencies)]uint64
	groups := room[:0]
	for symbol, frequency := range frequencies {
		if frequency > 0 {
			groups = append(groups, (uint64(frequency)<<fieldBits|uint64(reserved-symbol))<<fieldBits|uint64(symbol))
		}
	}
	slices.Sort(groups)

	var parents [2 * len(frequencies)]int // the symbols, then a node for each merge
	for node := len(frequencies); len(groups) > 1; node++ {
		first, second := groups[0], groups[1]
		parents[first&fieldMask], parents[second&fieldMask] = node, node
		merged := first&^fieldMask + second&^(1<<(2*fieldBits)-1) + uint64(node)
		at, _ := slices.BinarySearch(groups, merged)
		copy(groups[1:], groups[2:at])
		groups[at-1] = merged
		groups = groups[1:]
	}
	for symbol := range lengths {
		for node := parents[symbol]; node != 0; node = parents[node] {
			lengths[symbol]++
		}
	}
	return lengths
}

// limitLengths shortens the codes beyond MaxCodeLen, a pair at a time, by lengthening a shorter one.
func limitLengths(counts []int) {
	for length := len(counts) - 1; length > MaxCodeLen; length-- {
		for counts[length] > 0 {
			shorter := length - 2
			for counts[shorter] == 0 {
				shorter--
			}
			counts[length] -= 2
			counts[length-1]++
			counts[shorter+1] += 2
			counts[shorter]--
		}
	}
}
