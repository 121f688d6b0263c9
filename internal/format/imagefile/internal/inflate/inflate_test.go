package inflate

import (
	"bytes"
	"compress/zlib"
	"errors"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
)

// sample mixes skewed literals, which need long codes, with runs and far repeats.
func sample(random *rand.Rand, size int) []byte {
	data := []byte{0}
	for len(data) < size {
		if random.IntN(40) > 0 {
			data = append(data, byte(random.ExpFloat64()*9))
			continue
		}
		distance := 1 + random.IntN(min(len(data), 1<<random.IntN(16)))
		for range random.IntN(1 << random.IntN(10)) {
			data = append(data, data[len(data)-distance])
		}
	}
	return data[:size]
}

func compress(data []byte, level int) []byte {
	var packed bytes.Buffer
	writer, _ := zlib.NewWriterLevel(&packed, level)
	_, _ = writer.Write(data)
	_ = writer.Close()
	return packed.Bytes()
}

func TestUndoesTheStandardCompressorHoweverTheStreamIsSplit(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{0, 1, 40, 5000, 600_000} {
		data := sample(random, size)
		for _, level := range []int{zlib.HuffmanOnly, zlib.NoCompression, zlib.BestSpeed, zlib.DefaultCompression} {
			packed := compress(data, level)
			for _, piece := range []int{1, 13, 8192, len(packed)} {
				var got bytes.Buffer
				if err := Zlib(&got, slices.Collect(slices.Chunk(packed, piece))...); err != nil ||
					!bytes.Equal(got.Bytes(), data) {
					t.Fatalf("size %d, level %d, pieces of %d: %v", size, level, piece, err)
				}
			}
		}
	}
}

func TestRefusesEveryCutAndEveryFlippedByte(t *testing.T) {
	data := sample(rand.New(rand.NewPCG(3, 4)), 3000)
	packed := compress(data, zlib.DefaultCompression)
	for i := range len(packed) - 4 {
		if err := Zlib(io.Discard, packed[:i]); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Fatalf("cut at %d: %v", i, err)
		}
		damaged := bytes.Clone(packed)
		damaged[i] ^= 0x10
		var got bytes.Buffer
		if err := Zlib(&got, damaged); err == nil && !bytes.Equal(got.Bytes(), data) {
			t.Fatalf("damage at %d went unnoticed", i)
		}
	}
}

func FuzzAgreesWithTheStandardReader(f *testing.F) {
	for _, size := range []int{10, 900} {
		f.Add(compress(sample(rand.New(rand.NewPCG(5, 6)), size), zlib.BestCompression))
	}
	f.Fuzz(func(t *testing.T, packed []byte) {
		var got bytes.Buffer
		err := Zlib(&got, packed)
		reader, headerErr := zlib.NewReader(bytes.NewReader(packed))
		if headerErr != nil || packed[1]&0x20 != 0 {
			return
		}
		if want, wantErr := io.ReadAll(reader); wantErr == nil && (err != nil || !bytes.Equal(got.Bytes(), want)) {
			t.Errorf("differs from compress/zlib: %v", err)
		}
	})
}
