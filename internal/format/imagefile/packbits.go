package imagefile

import (
	"bufio"
	"bytes"
	"io"
)

// writePackBits decompresses the run lengths of TIFF and PDF.
func writePackBits(w io.Writer, data []byte) error {
	out := bufio.NewWriter(w) // which keeps the first error
	for len(data) >= 2 {
		switch count := int(int8(data[0])); {
		case count >= 0:
			end := min(2+count, len(data))
			_, _ = out.Write(data[1:end])
			data = data[end:]
		case count == -128:
			data = data[1:]
		default:
			_, _ = out.Write(bytes.Repeat(data[1:2], 1-count))
			data = data[2:]
		}
	}
	return out.Flush()
}
