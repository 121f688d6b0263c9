package imagefile

import (
	"io"
	"math/bits"
	"slices"
	"sync"
)

const (
	lzwClear, lzwEnd, lzwFirstString = 256, 257, 258
	lzwWidest                        = 12
	lzwStrings                       = 1<<lzwWidest - lzwFirstString
)

// lzwRun decodes the codes from one clear code to the next. Each string of the table is
// a code's output and the byte after it, so it is copied from there, not built a byte at a time.
type lzwRun struct {
	out    []byte
	starts [lzwStrings + 1]int
}

var lzwRuns = sync.Pool{New: func() any { return &lzwRun{out: make([]byte, 1<<15)} }}

// writeLZW decompresses the LZW of TIFF and PDF. Some writers leave out the end code; missing rows are noticed anyway.
// With x/image/tiff/lzw in its place, a color page takes nearly twice as long to read.
func writeLZW(w io.Writer, data []byte) error {
	run := lzwRuns.Get().(*lzwRun)
	defer lzwRuns.Put(run)
	for at := uint(0); at < 8*uint(len(data)); {
		var err error
		if at, err = run.decode(w, data, at); err != nil {
			return err
		}
	}
	return nil
}

// lzwCode returns the code of a width at a bit of data, or the end code if there is none.
func lzwCode(data []byte, at, width uint) int {
	if at+width > 8*uint(len(data)) {
		return lzwEnd
	}
	i, last := at>>3, uint(len(data)-1)
	three := uint(data[i])<<16 | uint(data[i+1])<<8 | uint(data[min(i+2, last)])
	return int(three >> ((24 - width - at&7) & 31) & (1<<(width&31) - 1))
}

// decode returns the bit at which the next run begins.
func (r *lzwRun) decode(w io.Writer, data []byte, at uint) (next uint, err error) {
	const shortString = 8
	out, used := r.out, 0
	for count := 0; ; count++ {
		width := uint(min(bits.Len(uint(lzwFirstString+count)), lzwWidest))
		code := lzwCode(data, at, width)
		if at += width; code == lzwEnd {
			at = 8 * uint(len(data))
		}
		if count <= lzwStrings {
			r.starts[count] = used
		} else { // the table is full, so only the output that it points into is kept
			kept := r.starts[lzwStrings] + 1
			if _, err := w.Write(out[r.written(count):used]); err != nil {
				return at, err
			}
			used = kept
		}
		if used+lzwStrings+2*shortString > len(out) {
			r.out = slices.Grow(out, len(out))[:2*len(out)]
			out = r.out
		}
		switch index := code - lzwFirstString; {
		case code < lzwClear:
			out[used] = byte(code)
			used++
		case index < 0 && count > lzwStrings:
			return at, nil
		case index < 0:
			_, err = w.Write(out[:used])
			return at, err
		case index >= count:
			return at, errCorrupt
		default:
			from, length := r.starts[index], r.starts[index+1]-r.starts[index]
			if length <= shortString {
				*(*[shortString]byte)(out[used:]) = [shortString]byte(out[from:])
			} else {
				copy(out[used:], out[from:from+length])
			}
			out[used+length] = out[from+length] // which may be the first byte just copied
			used += length + 1
		}
	}
}

// written returns how much of the kept output has been handed on before a code that follows a full table.
func (r *lzwRun) written(count int) int {
	if count == lzwStrings+1 {
		return 0
	}
	return r.starts[lzwStrings] + 1
}
