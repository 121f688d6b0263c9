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
	tagResolutionUnit  = 296
	tagPredictor       = 317
	tagExtraSamples    = 338
	tagSampleFormat    = 339
	tagJPEGTables      = 347
)

const (
	exifPrefix    = "Exif\x00\x00"
	tiffEntrySize = 12
)

// directory is one TIFF image file directory: the tags of one page.
type directory struct {
	file    []byte
	order   binary.ByteOrder
	offset  uint32
	entries []byte
}

func firstDirectory(file []byte) (directory, bool) {
	if len(file) < 8 {
		return directory{}, false
	}
	d := directory{file: file, order: binary.BigEndian}
	if file[0] == 'I' {
		d.order = binary.LittleEndian
	}
	return d.at(d.order.Uint32(file[4:]))
}

// at returns the directory at another offset of the same file.
func (d directory) at(offset uint32) (directory, bool) {
	count := d.span(offset, 2)
	if offset < 8 || count == nil {
		return directory{}, false
	}
	d.offset, d.entries = offset, d.span(offset+2, tiffEntrySize*uint64(d.order.Uint16(count)))
	return d, d.entries != nil
}

// span returns part of the file, or nil if the file does not hold it.
func (d directory) span(offset uint32, length uint64) []byte {
	if uint64(offset)+length > uint64(len(d.file)) {
		return nil
	}
	return d.file[offset:][:length]
}

// value returns a tag's bytes and the size of each of its numbers.
func (d directory) value(tag uint16) (raw []byte, size int) {
	sizes := [...]int{1: 1, 3: 2, 4: 4, 5: 8, 7: 1}
	for rest := d.entries; len(rest) > 0; rest = rest[tiffEntrySize:] {
		kind := int(d.order.Uint16(rest[2:]))
		if d.order.Uint16(rest) != tag || kind >= len(sizes) {
			continue
		}
		length := uint64(sizes[kind]) * uint64(d.order.Uint32(rest[4:]))
		if length <= 4 {
			return rest[8:][:length], sizes[kind]
		}
		return d.span(d.order.Uint32(rest[8:]), length), sizes[kind]
	}
	return nil, 0
}

// number returns a tag's value at index, or fallback if there is none.
func (d directory) number(tag uint16, index int, fallback float64) float64 {
	raw, size := d.value(tag)
	if size == 0 || len(raw) < (index+1)*size {
		return fallback
	}
	switch raw = raw[index*size:]; size {
	case 1:
		return float64(raw[0])
	case 2:
		return float64(d.order.Uint16(raw))
	case 4:
		return float64(d.order.Uint32(raw))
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

// nextOffset returns where the next directory is, or 0 after the last.
func (d directory) nextOffset() uint32 {
	link := d.span(d.offset+2+uint32(len(d.entries)), 4)
	if link == nil {
		return 0
	}
	return d.order.Uint32(link)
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

// IsBlackIsZeroFax reports whether a TIFF file's first page has fax coding and says that its white runs are black.
func IsBlackIsZeroFax(file []byte) bool {
	const group3, group4 = 3, 4
	d, ok := firstDirectory(file)
	compression := d.whole(tagCompression, tiffRaw)
	return ok && (compression == group3 || compression == group4) && d.whole(tagPhotometric, 0) == blackIsZero
}
