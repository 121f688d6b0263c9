package audit

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"iter"
)

const blockSize = 64 << 10

// linesBackward yields the lines of the first size bytes, last first, without
// their ends. Empty lines are left out, and overlong ones come in pieces.
func linesBackward(file io.ReaderAt, size int64) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		var rest []byte
		for size > 0 {
			block := make([]byte, min(size, blockSize), blockSize+len(rest))
			size -= int64(len(block))
			if _, err := file.ReadAt(block, size); err != nil {
				yield(nil, err)
				return
			}
			for rest = append(block, rest...); len(rest) > 0; {
				start := bytes.LastIndexByte(rest, '\n')
				if start < 0 && size > 0 && len(rest) <= maxLine {
					break
				}
				if text := rest[start+1:]; len(text) > 0 && !yield(text, nil) {
					return
				}
				rest = rest[:max(start, 0)]
			}
		}
	}
}

// linesForward is linesBackward in the order of the file. A line is valid until the next is asked for.
func linesForward(file io.ReaderAt, size int64) iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		reader := bufio.NewReaderSize(io.NewSectionReader(file, 0, size), blockSize)
		for {
			text, err := reader.ReadSlice('\n')
			if text = bytes.TrimSuffix(text, []byte("\n")); len(text) > 0 && !yield(text, nil) ||
				errors.Is(err, io.EOF) {
				return
			}
			if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
				yield(nil, err)
				return
			}
		}
	}
}
