package deflate

import (
	"bytes"
	"compress/zlib"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func drawn(n int, next func() byte) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = next()
	}
	return data
}

func TestTheStandardLibraryReadsWhatIsWritten(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, next := range map[string]func() byte{
		"one value": func() byte { return 7 },
		"noise":     func() byte { return byte(random.Uint32()) },
		"halving":   func() byte { return byte(bits.TrailingZeros64(random.Uint64())) }, // wants codes beyond the limit
	} {
		for _, sizes := range [][]int{{}, {0}, {1}, {2, 3, 4, 5, 0, 6, 7, 8, 9}, {1000, 1001}, {1 << 20}} {
			var blocks [][]byte
			for _, size := range sizes {
				blocks = append(blocks, drawn(size, next))
			}
			stream, kept := bytes.CutPrefix(AppendZlib([]byte("before"), slices.Values(blocks)), []byte("before"))
			reader, err := zlib.NewReader(bytes.NewReader(stream))
			if err != nil || !kept {
				t.Fatal(name, sizes, kept, err)
			}
			if got, err := io.ReadAll(reader); err != nil || !bytes.Equal(got, slices.Concat(blocks...)) {
				t.Errorf("%s in blocks of %v: came back changed, error %v", name, sizes, err)
			}
		}
	}
}

func TestBytesThatTheSampleMissesAreCoded(t *testing.T) {
	data := drawn(100_000, func() byte { return 255 })
	for i := 0; i < len(data); i += sampling {
		data[i] = 0
	}
	reader, err := zlib.NewReader(bytes.NewReader(AppendZlib(nil, slices.Values([][]byte{data}))))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := io.ReadAll(reader); err != nil || !bytes.Equal(got, data) {
		t.Errorf("came back changed, error %v", err)
	}
}

func TestSizeIsNearTheStandardLibrarys(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	data := drawn(1<<17, func() byte { return byte(int(12 * random.NormFloat64())) })
	var want bytes.Buffer
	writer, _ := zlib.NewWriterLevel(&want, zlib.HuffmanOnly)
	_, _ = writer.Write(data)
	_ = writer.Close()
	if got := len(AppendZlib(nil, slices.Values([][]byte{data}))); got > want.Len()*101/100 {
		t.Errorf("%d bytes, against %d", got, want.Len())
	}
}
