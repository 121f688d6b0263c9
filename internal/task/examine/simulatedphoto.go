package examine

import (
	"encoding/binary"
	"slices"
)

// NoteAsSimulated returns a JPEG photo with the comment that NotedAsSimulated looks for, after its JFIF header.
func NoteAsSimulated(jfif []byte) []byte {
	const lengthAt = 4
	end := lengthAt + int(binary.BigEndian.Uint16(jfif[lengthAt:]))
	comment := binary.BigEndian.AppendUint16([]byte{0xff, 0xfe}, uint16(2+len(simulatedNote)))
	return slices.Concat(jfif[:end], comment, []byte(simulatedNote), jfif[end:])
}
