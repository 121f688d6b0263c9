package outbox

import (
	"encoding/binary"
	"errors"
	"hash/fnv"
	"os"
)

// A bbolt file begins with two pages that each hold a 16-byte page header, 56
// bytes of description and their FNV-1a checksum, in the machine's byte order.
const (
	headerStart    = 16
	headerLength   = 56
	pageSizeOffset = 8
)

var (
	errCutShort  = errors.New("it is cut short")
	errBadHeader = errors.New("its header is unreadable")
)

// checkHeaders demands both headers. Given one, bbolt would silently go back a
// transaction: an acknowledged booking would vanish, or a TCN be used again.
// A header lies within one disk sector, so a crash does not tear it.
func checkHeaders(file *os.File, oneWillDo bool) error {
	var offset int64
	for range 2 {
		header := make([]byte, headerLength+8)
		if _, err := file.ReadAt(header, offset+headerStart); err != nil {
			return errCutShort
		}
		if oneWillDo {
			return nil
		}
		sum := fnv.New64a()
		sum.Write(header[:headerLength])
		if sum.Sum64() != binary.NativeEndian.Uint64(header[headerLength:]) {
			return errBadHeader
		}
		offset = int64(binary.NativeEndian.Uint32(header[pageSizeOffset:]))
	}
	return nil
}
