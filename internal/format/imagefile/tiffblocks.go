package imagefile

import (
	"bytes"
	"errors"
	"image"
	"io"
	"math/bits"

	"golang.org/x/image/ccitt"

	"livescan/internal/pixel/gray"
	"livescan/internal/sys/parallel"
)

// blockDecoder fills out, which may be a part of a larger image, from one strip or tile.
type blockDecoder func(out *image.Gray, block []byte) error

// blockGrid is how a page is divided. A strip is a tile as wide as the page, but is not padded.
type blockGrid struct {
	width, height, across, down int
	offsets, counts             uint16
}

func (d directory) grid() (blockGrid, error) {
	width, height := d.size()
	g := blockGrid{
		width: width, height: max(1, min(d.whole(tagRowsPerStrip, height), height)),
		offsets: tagStripOffsets, counts: tagStripByteCounts,
	}
	if d.whole(tagTileWidth, 0) > 0 {
		g.width, g.height = d.whole(tagTileWidth, 0), d.whole(tagTileHeight, 0)
		const usualTile = 1024
		if g.height < 1 || g.width > max(2*width, usualTile) || g.height > max(2*height, usualTile) {
			return g, errors.New("its tiles are of no possible size")
		}
		if d.whole(tagTileOffsets, 0) > 0 {
			g.offsets, g.counts = tagTileOffsets, tagTileByteCounts
		}
	}
	if d.whole(g.offsets, 0) == 0 && d.whole(tagOldJPEGStream, 0) > 0 {
		g.height, g.offsets, g.counts = height, tagOldJPEGStream, 0
	}
	g.across, g.down = (width+g.width-1)/g.width, (height+g.height-1)/g.height
	if raw, size := d.value(g.offsets); size == 0 || len(raw)/size < g.across*g.down*d.planes() {
		return g, io.ErrUnexpectedEOF
	}
	return g, nil
}

// block returns a strip or tile. Some writers give no length for a page's only one.
func (d directory) block(g blockGrid, index int) []byte {
	offset, length := uint64(d.number(g.offsets, index, 0)), uint64(d.number(g.counts, index, 0))
	if length == 0 && g.across*g.down == 1 {
		length = uint64(len(d.file)) - offset
	}
	return d.span(offset, length)
}

// decodeBlocks reads a page on all cores. If its colors are in separate planes, merge says how they combine.
func (d directory) decodeBlocks(decode blockDecoder, merge pixelFormat) (*image.Gray, error) {
	g, err := d.grid()
	if err != nil {
		return nil, err
	}
	width, height := d.size()
	held := len(d.file)
	if d.isFax() {
		held *= MaxSide // a blank row takes one bit
	}
	out, err := blank(width, height, held)
	if err != nil {
		return nil, err
	}
	return out, parallel.For(g.across*g.down, func(i int) error {
		corner := image.Pt(i%g.across*g.width, i/g.across*g.height)
		part := out.SubImage(image.Rectangle{corner, corner.Add(image.Pt(g.width, g.height))}).(*image.Gray)
		if d.planes() == 1 && g.width == part.Rect.Dx() {
			return decode(part, d.block(g, i))
		}
		planes := make([]*image.Gray, min(d.planes(), merge.channels))
		for p := range planes {
			var err error
			if planes[p], err = newGray(g.width, part.Rect.Dy()); err != nil {
				return err
			}
			if err := decode(planes[p], d.block(g, p*g.across*g.down+i)); err != nil {
				return err
			}
		}
		mergePlanes(part, planes, merge)
		return nil
	})
}

func mergePlanes(out *image.Gray, planes []*image.Gray, format pixelFormat) {
	format.bits = 8
	samples := make([]uint16, out.Rect.Dx()*len(planes))
	for y := range out.Rect.Dy() {
		if len(planes) == 1 {
			copy(gray.Row(out, y), gray.Row(planes[0], y))
			continue
		}
		for p, plane := range planes {
			for x, level := range gray.Row(plane, y)[:out.Rect.Dx()] {
				samples[x*len(planes)+p] = uint16(level)
			}
		}
		format.toGray(gray.Row(out, y), samples)
	}
}

var tiffDecompressors = map[int]func(io.Writer, []byte) error{
	tiffRaw: writeRaw, tiffLZW: writeLZW, tiffDeflate: writeInflated, tiffOldDeflate: writeInflated,
	tiffPackBits: writePackBits,
}

func writeRaw(w io.Writer, data []byte) error {
	_, err := w.Write(data)
	return err
}

func (d directory) isFax() bool {
	compression := d.whole(tagCompression, tiffRaw)
	return compression == tiffGroup3 || compression == tiffGroup4
}

// blockDecoder returns nil for a compression that is left to libtiff.
func (d directory) blockDecoder(format pixelFormat) blockDecoder {
	compression := d.whole(tagCompression, tiffRaw)
	prediction, known := map[int]predictor{1: noPredictor, 2: leftPredictor}[d.whole(tagPredictor, 1)]
	decompress := tiffDecompressors[compression]
	switch {
	case compression == tiffJPEG && format.palette == nil:
		return d.decodeJPEGBlock
	case compression == tiffOldJPEG && d.planes() == 1:
		return d.decodeOldJPEGBlock
	case !known || decompress == nil && !d.isFax() || d.whole(tagGroup3Options, 0) != 0:
		return nil
	case compression == tiffRaw || compression == tiffPackBits:
		prediction = noPredictor // whatever the tag says
	}
	if d.planes() > 1 {
		format = pixelFormat{channels: 1, bits: format.bits, littleEndian: format.littleEndian}
	}
	return func(out *image.Gray, block []byte) error {
		if d.whole(tagFillOrder, 1) == 2 {
			block = bytes.Clone(block)
			for i, b := range block {
				block[i] = bits.Reverse8(b)
			}
		}
		return format.rows(prediction).fill(out, func(w io.Writer) error {
			if decompress != nil {
				return decompress(w, block)
			}
			// A fax's white runs are zeros, and the photometric interpretation says what those show.
			coding := map[int]ccitt.SubFormat{tiffGroup3: ccitt.Group3, tiffGroup4: ccitt.Group4}[compression]
			_, err := io.Copy(w, ccitt.NewReader(bytes.NewReader(block), ccitt.MSB, coding, out.Rect.Dx(),
				out.Rect.Dy(), &ccitt.Options{Invert: true}))
			return err
		})
	}
}
