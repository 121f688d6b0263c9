package wsq

import (
	"bytes"
	"encoding/binary"
)

// scanner walks the markers of a file.
type scanner struct{ rest []byte }

func newScanner(data []byte) (scanner, error) {
	rest, found := bytes.CutPrefix(data, []byte(signature))
	if !found || len(rest) > 0 && rest[0] != 0xFF {
		return scanner{}, errNotWSQ
	}
	return scanner{rest}, nil
}

func isRestart(marker byte) bool { return marker >= markerFirstRestart && marker <= markerLastRestart }

// next reads a marker and, if it has one, its segment's body.
func (s *scanner) next() (marker byte, body []byte, err error) {
	rest := s.rest
	for len(rest) > 0 && rest[0] == 0xFF { // any number may stand before a marker
		rest = rest[1:]
	}
	if len(rest) == 0 {
		return 0, nil, errCutShort
	}
	if len(rest) == len(s.rest) {
		return 0, nil, errMarker
	}
	marker, rest = rest[0], rest[1:]
	if marker == markerEnd || isRestart(marker) {
		s.rest = rest
		return marker, nil, nil
	}
	if marker < markerFrame || marker > markerComment {
		return 0, nil, errMarker
	}
	if len(rest) < 2 {
		return 0, nil, errCutShort
	}
	length := int(binary.BigEndian.Uint16(rest))
	if length < 2 {
		return 0, nil, errMarker
	}
	if length > len(rest) {
		return 0, nil, errCutShort
	}
	s.rest = rest[length:]
	return marker, rest[2:length], nil
}

// coded reads the data that follows a block header or a restart marker. In it, a zero follows every FF.
func (s *scanner) coded() ([]byte, error) {
	for end := 0; ; end += 2 {
		found := bytes.IndexByte(s.rest[end:], 0xFF)
		if end += found; found < 0 || end+1 == len(s.rest) {
			return nil, errCutShort
		}
		if s.rest[end+1] != 0 {
			data := s.rest[:end]
			s.rest = s.rest[end:]
			return data, nil
		}
	}
}

// appendUnstuffed appends coded data without the zero that follows each FF.
func appendUnstuffed(dst, data []byte) []byte {
	for {
		end := bytes.IndexByte(data, 0xFF)
		if end < 0 {
			return append(dst, data...)
		}
		dst, data = append(dst, data[:end+1]...), data[end+2:]
	}
}

// appendStuffed appends data with a zero after each FF, so that it cannot be taken for a marker.
func appendStuffed(dst, data []byte) []byte {
	for {
		end := bytes.IndexByte(data, 0xFF)
		if end < 0 {
			return append(dst, data...)
		}
		dst, data = append(append(dst, data[:end+1]...), 0), data[end+1:]
	}
}

// appendSegment appends a marker, a length and the body that appendBody adds.
func appendSegment(dst []byte, marker byte, appendBody func([]byte) []byte) []byte {
	start := len(dst) + 2
	dst = appendBody(append(dst, 0xFF, marker, 0, 0))
	binary.BigEndian.PutUint16(dst[start:], uint16(len(dst)-start))
	return dst
}
