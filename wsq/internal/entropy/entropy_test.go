package entropy

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"livescan/wsq/internal/kernel"
)

// roundTrip codes whole numbers with bins of width 1, in subbands of the given length, and decodes them in rows.
func roundTrip(t *testing.T, indices []float32, bandLen, rowLen int) Table {
	t.Helper()
	blocks := make([]Block, 1)
	for band := range slices.Chunk(indices, bandLen) {
		blocks[0].Quantize(band, 1, 1)
	}
	blocks[0].Close()
	table := NewTable(blocks)
	var decoder Decoder
	decoder.Reset(&table)
	tokens, ok := decoder.AppendTokens(nil, blocks[0].AppendBits(nil, &table), math.MaxInt32)
	if !table.Valid() || !ok || !slices.Equal(tokens, blocks[0].tokens) {
		t.Fatalf("the tokens did not survive Huffman coding: valid table %v, decoded %v", table.Valid(), ok)
	}
	cursor := NewCursor(tokens)
	var reader Dequantizer
	for band := range slices.Chunk(indices, bandLen) {
		reader.Reset(cursor, 1, 0)
		if cursor.AtEnd() || !cursor.Skip(len(band)) {
			t.Fatal("the tokens end early")
		}
		for want := range slices.Chunk(band, rowLen) {
			got := make([]float32, len(want))
			if reader.Row(got); !slices.Equal(got, want) {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	}
	if !cursor.AtEnd() {
		t.Fatal("tokens are left over")
	}
	return table
}

func TestRandomIndicesRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 200 {
		var indices []float32
		runBits, sizeBits := 1+random.IntN(10), 1+random.IntN(16)
		for range random.IntN(600) {
			indices = append(indices, make([]float32, random.IntN(1<<random.IntN(runBits)))...)
			indices = append(indices, float32(random.IntN(2<<random.IntN(sizeBits))*(1-2*random.IntN(2))))
		}
		roundTrip(t, indices, 1+random.IntN(9000), 1+random.IntN(300))
	}
}

func TestTwinsMakeTheSameTokens(t *testing.T) {
	defer func(vector bool) { kernel.Vector = vector }(kernel.Vector)
	random := rand.New(rand.NewPCG(7, 8))
	for _, vector := range slices.Repeat([]bool{kernel.Vector}, 300) {
		indices, sparseness, largest := make([]float32, random.IntN(3*stretch)), 1<<random.IntN(8), 70+random.IntN(70)
		for i := range indices {
			if random.IntN(sparseness) == 0 {
				indices[i] = float32(random.IntN(2*largest+1) - largest)
			}
		}
		var plain, twin Block
		kernel.Vector = false
		plain.Quantize(indices, 1, 1)
		kernel.Vector = vector
		if twin.Quantize(indices, 1, 1); !slices.Equal(plain.tokens, twin.tokens) || plain.zeros != twin.zeros {
			t.Fatalf("the tokens differ for %v", indices)
		}
	}
}

func TestEachValueTakesItsShortestForm(t *testing.T) {
	for index, want := range map[float32][]byte{
		1: {181}, 74: {254}, -73: {107}, 75: {101, 75}, -74: {102, 74}, 255: {101, 255}, 256: {103, 1, 0},
		-65535: {104, 255, 255},
	} {
		var b Block
		if b.Quantize([]float32{index}, 1, 1); !slices.Equal(b.tokens, want) {
			t.Errorf("index %v gives %v, want %v", index, b.tokens, want)
		}
	}
	for run, want := range map[int][]byte{
		1: {1}, 100: {100}, 101: {105, 101}, 255: {105, 255}, 256: {106, 1, 0}, 65535: {106, 255, 255},
		65536: {106, 255, 255, 1},
	} {
		var b Block
		b.Quantize(make([]float32, run), 1, 1)
		if b.Close(); !slices.Equal(b.tokens, want) {
			t.Errorf("%d zeros give %v, want %v", run, b.tokens, want)
		}
		roundTrip(t, append(make([]float32, run), 7), 40000, 1000)
	}
}

func TestCodesAreLimitedInLengthAndNeverAllOnes(t *testing.T) {
	var indices []float32
	for index := range 19 { // each twice as common as the last, which asks for codes of up to 19 bits
		indices = append(indices, slices.Repeat([]float32{float32(index + 1)}, 1<<index)...)
	}
	table := roundTrip(t, indices, len(indices), 500)
	if table.Len() != 19 || table.Counts[MaxCodeLen-1] == 0 {
		t.Errorf("the counts are %v", table.Counts)
	}
	for symbol, c := range table.codes {
		if int(c.value) == 1<<c.length-1 {
			t.Errorf("symbol %d has a code of all ones", symbol)
		}
	}
}

func TestDecoderRefusesWhatIsNoToken(t *testing.T) {
	// The codes are 0, 100 and 101; nothing starts with 11.
	table := Table{Counts: [MaxCodeLen]uint8{1, 0, 2}, Symbols: [256]byte{181, 255, run16}}
	var decoder Decoder
	decoder.Reset(&table)
	for name, data := range map[string][]byte{
		"no code": {0b1100_0000, 0}, "symbol 255": {0b1000_0000}, "raw bits cut short": {0b1010_0000, 0},
		"beyond the limit": make([]byte, 100),
	} {
		if _, ok := decoder.AppendTokens(nil, data, 50); ok {
			t.Errorf("%s: accepted", name)
		}
	}
}
