package pdfscan

import (
	"bytes"
	"compress/zlib"
	"encoding/ascii85"
	"io"

	"livescan/internal/sys/message"
)

// The filters that an Image may be left in.
const (
	Flate     = "FlateDecode"
	LZW       = "LZWDecode"
	JPEG      = "DCTDecode"
	JPEG2000  = "JPXDecode"
	RunLength = "RunLengthDecode"
)

// Limits on what is unpacked here: a page's instructions, and an image's outer wrapping.
const (
	maxPlainBytes   = 8 << 20
	maxWrappedBytes = 64 << 20
)

// streamData returns a stream as stored, by its stated length if that is right.
func (f *file) streamData(stream object) []byte {
	end := []byte("endstream")
	if length := f.whole(stream, "Length"); length > 0 && length <= len(stream.stream) {
		after := stream.stream[length:]
		if bytes.Contains(after[:min(len(after), 2*len(end))], end) {
			return stream.stream[:length]
		}
	}
	data, _, _ := bytes.Cut(stream.stream, end)
	return data
}

// plainData returns a stream with all its filters undone.
func (f *file) plainData(stream object) ([]byte, error) {
	return undo(f.streamData(stream), f.list(stream, "Filter"), maxPlainBytes)
}

func undo(data []byte, filters []object, limit int) (_ []byte, err error) {
	for _, filter := range filters {
		var reader io.Reader
		switch filter.word {
		case Flate:
			if reader, err = zlib.NewReader(bytes.NewReader(data)); err != nil {
				return nil, err
			}
		case "ASCII85Decode":
			data, _, _ = bytes.Cut(data, []byte("~"))
			reader = ascii85.NewDecoder(bytes.NewReader(data))
		default:
			return nil, message.Errorf("it uses the filter %q", filter.word)
		}
		if data, err = io.ReadAll(io.LimitReader(reader, int64(limit)+1)); err != nil {
			return nil, err
		}
		if len(data) > limit {
			return nil, errTooComplex
		}
	}
	return data, nil
}
