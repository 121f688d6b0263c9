package imagefile

import (
	"bytes"
	"encoding/binary"
)

// The TIFF 6.0 tags that are read here. Exif uses the same ones.
const (
	tagSubfileType     = 254
	tagWidth           = 256
	tagHeight          = 257
	tagBitsPerSample   = 258
	tagCompression     = 259
	tagPhotometric     = 262
	tagFillOrder       = 266
	tagStripOffsets    = 273
	tagOrientation     = 274
	tagSamplesPerPixel = 277
	tagRowsPerStrip    = 278
	tagStripByteCounts = 279
	tagXResolution     = 282
	tagYResolution     = 283
	tagPlanar          = 284
	tagGroup3Options   = 292
	tagResolutionUnit  = 296
	tagPredictor       = 317
	tagColorMap        = 320
	tagTileWidth       = 322
	tagTileHeight      = 323
	tagTileOffsets     = 324
	tagTileByteCounts  = 325
	tagInkSet          = 332
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
	tagOldJPEGStream   = 513
	tagOldJPEGRestarts = 515
	tagOldJPEGQuant    = 519
	tagOldJPEGDC       = 520
	tagOldJPEGAC       = 521
	tagSubsampling     = 530
)

const exifPrefix = "Exif\x00\x00"

// directory is one TIFF image file directory: the tags of one page.
type directory struct {
	file  []byte
	order binary.ByteOrder
	// word is the size of an offset: 4, or 8 in a BigTIFF file.
	word int
	// index counts the file's directories from 0.
	index   int
	offset  uint64
	entries []byte
	next    uint64
}

func firstDirectory(file []byte) (directory, bool) {
	const bigTIFF = 43
	if len(file) < 16 {
		return directory{}, false
	}
	d := directory{file: file, order: binary.BigEndian, word: 4}
	if file[0] == 'I' {
		d.order = binary.LittleEndian
	}
	if d.order.Uint16(file[2:]) == bigTIFF {
		d.word = 8
	}
	return d.at(d.unsigned(file[d.word:][:d.word]))
}

// unsigned returns a number of 1, 2, 4 or 8 bytes, or 0 for none.
func (d directory) unsigned(raw []byte) uint64 {
	switch len(raw) {
	case 1:
		return uint64(raw[0])
	case 2:
		return uint64(d.order.Uint16(raw))
	case 4:
		return uint64(d.order.Uint32(raw))
	case 8:
		return d.order.Uint64(raw)
	}
	return 0
}

func (d directory) entrySize() int { return 4 + 2*d.word }

// at returns the directory at another offset of the same file.
func (d directory) at(offset uint64) (directory, bool) {
	const mostEntries = 4096 // each strip's look-up goes through them
	countSize := uint64(2)
	if d.word == 8 {
		countSize = 8
	}
	count := d.unsigned(d.span(offset, countSize))
	if offset < 8 || count == 0 || count > mostEntries {
		return directory{}, false
	}
	d.offset, d.entries = offset, d.span(offset+countSize, uint64(d.entrySize())*count)
	d.next = d.unsigned(d.span(offset+countSize+uint64(len(d.entries)), uint64(d.word)))
	return d, d.entries != nil
}

// span returns part of the file, or nil if the file does not hold it.
func (d directory) span(offset, length uint64) []byte {
	if size := uint64(len(d.file)); offset > size || length > size-offset {
		return nil
	}
	return d.file[offset:][:length]
}

const tiffRational = 5

func (d directory) entry(tag uint16) []byte {
	for rest := d.entries; len(rest) > 0; rest = rest[d.entrySize():] {
		if d.order.Uint16(rest) == tag {
			return rest[:d.entrySize()]
		}
	}
	return nil
}

// value returns a tag's bytes and the size of each of its numbers.
func (d directory) value(tag uint16) (raw []byte, size int) {
	sizes := [...]int{1: 1, 3: 2, 4: 4, tiffRational: 8, 7: 1, 16: 8}
	entry := d.entry(tag)
	if entry == nil || int(d.order.Uint16(entry[2:])) >= len(sizes) {
		return nil, 0
	}
	size, inline := sizes[d.order.Uint16(entry[2:])], entry[4+d.word:]
	length := uint64(size) * min(d.unsigned(entry[4:][:d.word]), MaxFileBytes)
	if length <= uint64(d.word) {
		return inline[:length], size
	}
	return d.span(d.unsigned(inline), length), size
}

// number returns a tag's value at index, or fallback if there is none.
func (d directory) number(tag uint16, index int, fallback float64) float64 {
	raw, size := d.value(tag)
	if size == 0 || len(raw) < (index+1)*size {
		return fallback
	}
	if raw = raw[index*size:][:size]; size < 8 || d.order.Uint16(d.entry(tag)[2:]) != tiffRational {
		return float64(min(d.unsigned(raw), 1<<40))
	}
	if denominator := d.order.Uint32(raw[4:]); denominator != 0 {
		return float64(d.order.Uint32(raw)) / float64(denominator)
	}
	return fallback
}

// whole returns a tag's first value, or fallback if there is none.
func (d directory) whole(tag uint16, fallback int) int {
	return int(d.number(tag, 0, float64(fallback)))
}

func (d directory) metadata() metadata {
	const inch, centimeter = 2, 3
	perInch := map[float64]float64{inch: 1, centimeter: centimetersPerInch}[d.number(tagResolutionUnit, 0, inch)]
	x := d.number(tagXResolution, 0, 0)
	return metadata{
		xPPI:        x * perInch,
		yPPI:        d.number(tagYResolution, 0, x) * perInch,
		orientation: d.whole(tagOrientation, 0),
	}
}

func exifMetadata(exif []byte) metadata {
	d, ok := firstDirectory(bytes.TrimPrefix(exif, []byte(exifPrefix)))
	if !ok {
		return metadata{}
	}
	return d.metadata()
}
