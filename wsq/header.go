package wsq

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"io"
	"strconv"
)

// Header is what a WSQ file says about its image.
type Header struct {
	Width, Height int
	// PPI is the resolution in pixels per inch, or 0 if the file does not state it.
	PPI int
}

// ReadHeader returns the size and resolution of the image in data without
// decoding it. It refuses a size that DecodeGray would refuse, and does not
// look for damage beyond the frame header.
func ReadHeader(data []byte) (Header, error) {
	var header Header
	s, err := newScanner(data)
	for err == nil && (header.Width == 0 || header.PPI == 0) {
		err = header.readSegment(&s)
	}
	if header.Width == 0 {
		return Header{}, err
	}
	return header, nil
}

// readSegment notes what the next segment says. The end of the image is an error.
func (h *Header) readSegment(s *scanner) error {
	marker, body, err := s.next()
	switch {
	case err != nil:
		return err
	case marker == markerComment && h.PPI == 0:
		h.PPI = commentPPI(body)
	case marker == markerFrame && h.Width == 0:
		f, err := parseFrame(body)
		if err != nil {
			return err
		}
		h.Width, h.Height = f.width, f.height
	case marker == markerBlock || isRestart(marker):
		if h.Width == 0 {
			return errFrame
		}
		_, err = s.coded()
	case marker == markerEnd:
		return errFrame
	}
	return err
}

// DecodeConfig returns the color model and size of a WSQ image, reading little more than its header.
func DecodeConfig(r io.Reader) (image.Config, error) {
	header, err := bufferHeader(new(bytes.Buffer), r)
	if err != nil {
		return image.Config{}, err
	}
	return image.Config{ColorModel: color.GrayModel, Width: header.Width, Height: header.Height}, nil
}

// bufferHeader copies from r to file until that holds the frame header.
func bufferHeader(file *bytes.Buffer, r io.Reader) (Header, error) {
	const usualHeaderLen = 1024
	for file.Len() < MaxFileSize {
		_, readErr := io.CopyN(file, r, int64(max(file.Len(), usualHeaderLen)))
		header, err := ReadHeader(file.Bytes())
		if err != nil && readErr != nil && !errors.Is(readErr, io.EOF) {
			return Header{}, readErr
		}
		if readErr != nil || !errors.Is(err, errCutShort) {
			return header, err
		}
	}
	return Header{}, errFileLength
}

// NIST's comment is a list of "NAME value" lines, and the only place where a file states its resolution.
const nistComment = "NIST_COM"

func appendComment(dst []byte, f *frame, o Options) []byte {
	ppi := o.PPI
	if ppi == 0 {
		ppi = -1 // NBIS refuses a comment with no PPI line
	}
	return fmt.Appendf(dst, nistComment+" 9\nPIX_WIDTH %d\nPIX_HEIGHT %d\nPIX_DEPTH 8\nPPI %d\n"+
		"LOSSY 1\nCOLORSPACE GRAY\nCOMPRESSION WSQ\nWSQ_BITRATE %f", f.width, f.height, ppi, o.Bitrate)
}

// commentPPI returns the resolution that a comment states, or 0.
func commentPPI(comment []byte) int {
	if !bytes.HasPrefix(comment, []byte(nistComment)) {
		return 0
	}
	for line := range bytes.Lines(comment) {
		if value, found := bytes.CutPrefix(line, []byte("PPI ")); found {
			if ppi, err := strconv.Atoi(string(bytes.Trim(value, " \t\r\n\x00"))); err == nil && ppi > 0 {
				return ppi
			}
		}
	}
	return 0
}
