package imagefile

import (
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"io"

	"livescan/internal/sys/message"
)

// TIFF compression schemes.
const (
	tiffRaw, tiffGroup3, tiffGroup4, tiffLZW = 1, 3, 4, 5
	tiffOldJPEG, tiffJPEG                    = 6, 7
	tiffDeflate, tiffOldDeflate              = 8, 32946
	tiffPackBits                             = 32773
)

// TIFF photometric interpretations.
const (
	whiteIsZero, blackIsZero, rgb, paletted = 0, 1, 2, 3
	separated, yCbCr                        = 5, 6
)

func decodeTIFF(data []byte) (stored, error) {
	pages, err := tiffPages(data)
	if err != nil {
		return stored{}, err
	}
	return pages[0].decode()
}

// tiffPages returns the directories that are pages and not thumbnails: at least one, or an error.
func tiffPages(data []byte) ([]directory, error) {
	const thumbnailOrMask = 1 | 4
	var pages []directory
	seen := map[uint64]bool{}
	d, ok := firstDirectory(data)
	for ok && !seen[d.offset] {
		if seen[d.offset] = true; len(seen) > 2*MaxPages {
			return nil, errTooManyPages()
		}
		if d.index = len(seen) - 1; d.whole(tagSubfileType, 0)&thumbnailOrMask == 0 {
			pages = append(pages, d)
		}
		if d.next == 0 && len(pages) > 0 {
			return pages, nil
		}
		d, ok = d.at(d.next)
	}
	return nil, io.ErrUnexpectedEOF
}

func (d directory) size() (width, height int) { return d.whole(tagWidth, 0), d.whole(tagHeight, 0) }

func (d directory) isFirst() bool { return d.index == 0 }

// planes returns the number of parts in which each strip or tile is stored.
func (d directory) planes() int {
	if d.whole(tagPlanar, 1) == 2 {
		return max(1, d.whole(tagSamplesPerPixel, 1))
	}
	return 1
}

func (d directory) decode() (stored, error) {
	if err := checkSize(d.size()); err != nil {
		return stored{}, err
	}
	format, err := d.pixelFormat()
	if err != nil {
		return stored{}, err
	}
	picture := stored{meta: d.metadata()}
	decodeBlock := d.blockDecoder(format)
	if decodeBlock != nil {
		picture.gray, err = d.decodeBlocks(decodeBlock, format)
	}
	if decodeBlock == nil || err != nil && d.isFax() && libtiff.installed() {
		picture.gray, err = d.decodeWithLibtiff(format)
	}
	return picture, err
}

// decodeWithLibtiff has the page copied without compression, and reads that.
func (d directory) decodeWithLibtiff(format pixelFormat) (*image.Gray, error) {
	width, height := d.size()
	if need := width * height * format.channels * format.bits / 8; need > MaxWorkingBytes {
		return nil, errMemory(need, MaxWorkingBytes)
	}
	plain, err := libtiff.convert(fmt.Sprintf("TIFF, compression %d", d.whole(tagCompression, tiffRaw)), d.file,
		"in.tif", "out.tif", "-m", "0", "-c", "none", fmt.Sprintf("in.tif,%d", d.index), "out.tif")
	if err != nil {
		return nil, err
	}
	copied, ok := firstDirectory(plain)
	if w, h := copied.size(); !ok || w != width || h != height {
		return nil, io.ErrUnexpectedEOF
	}
	if format, err = copied.pixelFormat(); err != nil {
		return nil, err
	}
	if decodeBlock := copied.blockDecoder(format); decodeBlock != nil {
		return copied.decodeBlocks(decodeBlock, format)
	}
	return nil, errors.New("its compression is unknown")
}

func (d directory) pixelFormat() (pixelFormat, error) {
	const unsigned, mostChannels = 1, 8
	f := pixelFormat{
		channels: d.whole(tagSamplesPerPixel, 1), bits: d.whole(tagBitsPerSample, 1),
		littleEndian: d.order == binary.ByteOrder(binary.LittleEndian),
	}
	if !supportedBits(f.bits) || d.whole(tagSampleFormat, unsigned) != unsigned {
		return f, message.Errorf("it has %d bits a sample: %w", f.bits, errors.ErrUnsupported)
	}
	compression := d.whole(tagCompression, tiffRaw)
	isJPEG := compression == tiffJPEG || compression == tiffOldJPEG
	// A page that does not say which way its samples run is refused: a guess could make furrows of ridges.
	photometric := d.whole(tagPhotometric, -1)
	switch {
	case photometric == whiteIsZero || photometric < 0 && d.isFax():
		f.inverted = true
	case photometric == blackIsZero || isJPEG && d.planes() == 1 && (photometric == yCbCr || photometric < 0):
	case photometric == rgb:
		f.model = rgbModel
	case photometric == separated && d.whole(tagInkSet, 1) == 1:
		f.model = cmykModel
	case photometric == paletted && f.bits <= 8 && d.planes() == 1 && d.number(tagColorMap, 3<<f.bits-1, -1) >= 0:
		f.palette = d.palette(1 << f.bits)
	default:
		return f, message.Errorf("its color space is number %d: %w", photometric, errors.ErrUnsupported)
	}
	if f.channels < f.model.channels() || f.channels > mostChannels {
		return f, message.Errorf("it has %d samples a pixel", f.channels)
	}
	if f.channels > f.model.channels() {
		f.alpha = alphaKind(d.whole(tagExtraSamples, 0))
	}
	return f, nil
}

// palette returns the level of each color. Some writers give 8 bits where 16 are due.
func (d directory) palette(colors int) *[256]uint8 {
	shift := 0
	for i := range 3 * colors {
		if d.number(tagColorMap, i, 0) > 255 {
			shift = 8
		}
	}
	var levels [256]uint8
	for i := range colors {
		part := func(n int) uint8 { return uint8(int(d.number(tagColorMap, n*colors+i, 0)) >> shift) }
		levels[i] = luma(part(0), part(1), part(2))
	}
	return &levels
}
