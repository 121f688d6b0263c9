package imagefile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"io"
	"slices"

	"livescan/internal/pixel/gray"
)

// decodeJPEGBlock reads a strip or tile that is a JPEG stream, whose tables may be shared with the others.
func (d directory) decodeJPEGBlock(out *image.Gray, block []byte) error {
	if len(block) < len(jpegStart) {
		return io.ErrUnexpectedEOF
	}
	photometric, colorSpace := d.whole(tagPhotometric, blackIsZero), ""
	if photometric == rgb && d.planes() == 1 {
		colorSpace = jpegAsStored
	}
	tables, _ := d.value(tagJPEGTables)
	tables = bytes.TrimSuffix(bytes.TrimPrefix(tables, []byte(jpegStart)), []byte(jpegEnd))
	stream := slices.Concat([]byte(jpegStart+colorSpace), tables, block[len(jpegStart):])
	return fillFromJPEG(out, stream, photometric == whiteIsZero && d.planes() == 1)
}

func fillFromJPEG(out *image.Gray, stream []byte, inverted bool) error {
	pixels, err := embeddedJPEG(stream, out.Rect.Dy(), inverted)
	if err != nil {
		return err
	}
	if pixels.Rect.Dx() < out.Rect.Dx() || pixels.Rect.Dy() < out.Rect.Dy() {
		return errors.New("a strip has the wrong size")
	}
	for y := range out.Rect.Dy() {
		copy(gray.Row(out, y), gray.Row(pixels, y))
	}
	return nil
}

// decodeOldJPEGBlock reads the JPEG coding of TIFF 6.0. Writers put the headers in the first strip, in a stream of
// their own or in tags; each strip is made a whole stream with them.
func (d directory) decodeOldJPEGBlock(out *image.Gray, block []byte) error {
	header, _ := splitJPEG(block)
	for _, tag := range []uint16{tagOldJPEGStream, tagStripOffsets} {
		if at := d.whole(tag, 0); header == nil && at > 0 && at < len(d.file) {
			header, _ = splitJPEG(d.file[at:])
		}
	}
	if header == nil {
		header = d.oldJPEGHeader(out.Rect.Dx())
	}
	if !bytes.Contains(header, []byte{0xff, jpegScanStart}) {
		header = append(slices.Clip(header), oldJPEGScanHeader(header)...)
	}
	_, coded := splitJPEG(block)
	if n := len(coded); n >= 2 && coded[n-2] == 0xff && coded[n-1] >= 0xd0 && coded[n-1] <= jpegEnd[1] {
		coded = coded[:n-2] // a restart, or the end
	}
	f, err := parseJPEG(slices.Concat(header, coded, []byte(jpegEnd)))
	if err != nil {
		return err
	}
	f.setHeight(out.Rect.Dy())
	return fillFromJPEG(out, f.data, d.whole(tagPhotometric, blackIsZero) == whiteIsZero)
}

// splitJPEG parts a stream's headers, if it begins with them, from its coded data.
func splitJPEG(stream []byte) (header, coded []byte) {
	whole := bytes.HasPrefix(stream, []byte(jpegStart))
	if !whole && !bytes.HasPrefix(stream, []byte{0xff, jpegScanStart}) {
		return nil, stream
	}
	end := 0
	for s := range jpegSegments(stream) {
		if s.at-4 > max(end, len(jpegStart)) { // the headers ended without a scan's
			break
		}
		end = s.end()
	}
	if !whole {
		return nil, stream[end:]
	}
	return stream[:end], stream[end:]
}

func appendJPEGSegment(stream []byte, marker byte, body ...byte) []byte {
	return append(binary.BigEndian.AppendUint16(append(stream, 0xff, marker), uint16(2+len(body))), body...)
}

// oldJPEGHeader builds the headers, but for the height, from tags that point to each component's tables.
func (d directory) oldJPEGHeader(width int) []byte {
	const steps, codeLengths = 64, 16
	components := min(d.whole(tagSamplesPerPixel, 1), 3)
	header, frame := []byte(jpegStart), []byte{8, 0, 0, byte(width >> 8), byte(width), byte(components)}
	if d.whole(tagPhotometric, 0) == rgb {
		header = append(header, jpegAsStored...)
	}
	for c := range components {
		table := func(tag uint16) uint64 { return uint64(d.number(tag, c, d.number(tag, 0, 0))) }
		header = appendJPEGSegment(header, jpegQuant,
			append([]byte{byte(c)}, d.span(table(tagOldJPEGQuant), steps)...)...)
		for class, tag := range []uint16{tagOldJPEGDC, tagOldJPEGAC} {
			size := uint64(codeLengths)
			for _, count := range d.span(table(tag), codeLengths) {
				size += uint64(count)
			}
			header = appendJPEGSegment(header, jpegHuffman,
				append([]byte{byte(class<<4 | c)}, d.span(table(tag), size)...)...)
		}
		sampling := byte(0x11)
		if c == 0 && components > 1 && d.whole(tagPhotometric, 0) == yCbCr {
			sampling = byte(d.number(tagSubsampling, 0, 2))<<4 | byte(d.number(tagSubsampling, 1, 2))
		}
		frame = append(frame, byte(c+1), sampling, byte(c))
	}
	if interval := d.whole(tagOldJPEGRestarts, 0); interval > 0 {
		header = appendJPEGSegment(header, jpegRestarts, byte(interval>>8), byte(interval))
	}
	const extendedFrame = jpegBaseline + 1 // which may have a pair of tables for each component
	return appendJPEGSegment(header, extendedFrame, frame...)
}

// oldJPEGScanHeader gives each component of a header's frame the codes numbered as its quantization table is.
func oldJPEGScanHeader(header []byte) []byte {
	f, _ := parseJPEG(header)
	body := []byte{byte(f.components)}
	for c := range f.components {
		body = append(body, f.frame.body[6+3*c], f.frame.body[8+3*c]*0x11)
	}
	return appendJPEGSegment(nil, jpegScanStart, append(body, 0, 63, 0)...)
}
