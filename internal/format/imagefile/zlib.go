package imagefile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"
	"sync"

	"github.com/klauspost/compress/flate"
	"github.com/klauspost/compress/zlib"
)

var errCorrupt = errors.New("its compressed data is corrupt")

// Coders are reused because a TIFF page has thousands of strips, and a booking 14 prints.
var zlibReaders, zlibWriters sync.Pool

// appendZlib compresses with Huffman codes alone, since ridges have next to no repeats to search for.
func appendZlib(file []byte, blocks iter.Seq[[]byte]) []byte {
	out := bytes.NewBuffer(file)
	w, reused := zlibWriters.Get().(*zlib.Writer)
	if !reused {
		w, _ = zlib.NewWriterLevel(nil, zlib.HuffmanOnly) // the level is valid
	}
	defer zlibWriters.Put(w)
	w.Reset(out)
	for block := range blocks {
		_, _ = w.Write(block) // writing to memory cannot fail
	}
	_ = w.Close()
	return out.Bytes()
}

// writeInflated decompresses the zlib stream of a TIFF strip or PDF image, and verifies its checksum.
func writeInflated(w io.Writer, data []byte) (err error) {
	r, reused := zlibReaders.Get().(io.Reader)
	if reused {
		err = r.(zlib.Resetter).Reset(bytes.NewReader(data), nil)
	} else {
		r, err = zlib.NewReader(bytes.NewReader(data))
	}
	if err != nil {
		return asCorrupt(err)
	}
	defer zlibReaders.Put(r)
	if _, err = io.Copy(w, r); errors.Is(err, errSurplus) {
		// Damage can show as a few bytes too many, so read on to the checksum if it is near.
		const near = 128 << 10
		_, err = io.Copy(io.Discard, io.LimitReader(r, near))
	}
	return asCorrupt(err)
}

// writePNGData decompresses the stream that is split over a PNG file's chunks. It passes
// over zlib's header and checksum, since each chunk has a checksum of its own.
func writePNGData(w io.Writer, chunks [][]byte) error {
	const headerBytes = 2
	stream := joined(chunks)
	if _, err := io.ReadFull(stream, make([]byte, headerBytes)); err != nil {
		return err
	}
	_, err := io.Copy(w, flate.NewReader(stream))
	return asCorrupt(err)
}

// joined reads one chunk after another, through a buffer that the decompressor can look ahead in.
func joined(chunks [][]byte) io.Reader {
	pieces := make([]io.Reader, len(chunks))
	for i, chunk := range chunks {
		pieces[i] = bytes.NewReader(chunk)
	}
	return bufio.NewReaderSize(io.MultiReader(pieces...), 32<<10)
}

func asCorrupt(err error) error {
	if _, corrupt := errors.AsType[flate.CorruptInputError](err); corrupt || errors.Is(err, zlib.ErrChecksum) ||
		errors.Is(err, zlib.ErrHeader) || errors.Is(err, zlib.ErrDictionary) {
		return errCorrupt
	}
	return err
}
