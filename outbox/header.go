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
	// Also in the description: the page that lists free pages, the number of pages, and the transaction's number.
	freeListOffset  = 32
	pageCountOffset = 40
	txNumberOffset  = 48
	// overflowOffset is where a page's own header counts the further pages that it covers.
	overflowOffset = 12
)

var (
	errCutShort  = errors.New("it is cut short")
	errBadHeader = errors.New("its header is unreadable")
	errFreeList  = errors.New("its list of free pages is unreadable")
)

// checkHeaders demands both headers. Given one, bbolt would silently go back a
// transaction: an acknowledged booking would vanish, or a TCN be used again.
// A header lies within one disk sector, so a crash does not tear it.
func checkHeaders(file *os.File, oneWillDo bool) error {
	var offset int64
	newest := make([]byte, headerLength)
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
		if binary.NativeEndian.Uint64(header[txNumberOffset:]) >= binary.NativeEndian.Uint64(newest[txNumberOffset:]) {
			newest = header
		}
	}
	return checkFreeList(file, newest, offset)
}

// checkFreeList refuses a list that claims to run past the file, which bbolt would follow until memory ran out.
func checkFreeList(file *os.File, header []byte, pageSize int64) error {
	first, page := binary.NativeEndian.Uint64(header[freeListOffset:]), make([]byte, headerStart)
	if _, err := file.ReadAt(page, int64(first)*pageSize); err != nil {
		return errCutShort
	}
	last := first + uint64(binary.NativeEndian.Uint32(page[overflowOffset:]))
	if last >= binary.NativeEndian.Uint64(header[pageCountOffset:]) {
		return errFreeList
	}
	return nil
}
