package wsqcmd

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"math"
	"os"

	"livescan/internal/format/imagefile"
	"livescan/internal/sys/heap/pages"
	"livescan/wsq"
)

// largestPrint bounds the buffers that are set aside in advance, in bytes.
const largestPrint = 16 << 20

// withRoom returns an empty buffer that can take size bytes: the given one, if that can.
func withRoom(buffer []byte, size int) []byte {
	if cap(buffer) < size {
		buffer = pages.Bytes(size)
	}
	return buffer[:0]
}

func compressFile(path string, s *scratch, options wsq.Options) error {
	img, err := readImageInto(&s.input, path)
	if err != nil {
		return err
	}
	if img.Coarse {
		s.warning = imagefile.CoarseWSQ().Message
	}
	if img.PPI > 0 && !imagefile.IsPlaceholderPPI(img.PPI) {
		options.PPI = int(math.Round(img.PPI))
	}
	file := bytes.NewBuffer(s.output[:0])
	if err := wsq.Encode(file, img.Gray, &options); err != nil {
		return refusal{fmt.Errorf("%s: %w", path, err)}
	}
	s.output = file.Bytes()
	return nil
}

// readImageInto reads a file the size of a print through buffer, whose memory the
// image may share. Anything else, and any failure to read, is left to imagefile.Read.
func readImageInto(buffer *[]byte, path string) (imagefile.Image, error) {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > largestPrint {
		return imagefile.Read(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return imagefile.Read(path)
	}
	defer file.Close()
	*buffer = withRoom(*buffer, int(info.Size()))
	data := (*buffer)[:info.Size()]
	if _, err := io.ReadFull(file, data); err != nil {
		return imagefile.Read(path)
	}
	img, err := imagefile.Decode(data)
	if err != nil {
		return img, fmt.Errorf("%s: %w", path, err)
	}
	return img, nil
}

func expandFile(path string, s *scratch, format string) (err error) {
	if s.input, err = appendWSQFile(s.input[:0], path); err == nil {
		err = s.expand(format)
	}
	if errors.Is(err, wsq.ErrNoThirdBlock) {
		err = s.expandCoarse(format)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("Cannot read %s: %w. Check the name, and that you may open it.", path, pathErr.Err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

// appendWSQFile reads a whole file only if its header is acceptable, so that naming a film by mistake costs nothing.
func appendWSQFile(dst []byte, path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return dst, err
	}
	defer file.Close()
	data := bytes.NewBuffer(dst)
	if _, err := wsq.DecodeConfig(io.TeeReader(file, data)); err != nil {
		return dst, err
	}
	if info, err := file.Stat(); err == nil {
		data.Grow(int(min(info.Size(), wsq.MaxFileSize)) + bytes.MinRead)
	}
	_, err = data.ReadFrom(io.LimitReader(file, int64(wsq.MaxFileSize+1-data.Len())))
	return data.Bytes(), err
}

// expand turns the WSQ file in s.input into an image file in s.output.
func (s *scratch) expand(format string) error {
	header, err := wsq.ReadHeader(s.input)
	if err != nil {
		return err
	}
	const headerBytes = 4 << 10
	size := min(header.Width*header.Height, largestPrint) // the file is not yet checked
	s.output = withRoom(s.output, headerBytes+size)
	if format == "pgm" {
		// Decoding straight into the file's bytes saves copying the image.
		s.output, err = wsq.AppendPixels(fmt.Appendf(s.output, "P5\n%d %d\n255\n", header.Width, header.Height),
			s.input)
		return err
	}
	if s.pixels, err = wsq.AppendPixels(withRoom(s.pixels, size), s.input); err != nil {
		return err
	}
	img := image.Gray{Pix: s.pixels, Stride: header.Width, Rect: image.Rect(0, 0, header.Width, header.Height)}
	s.output = imagefile.AppendPNG(withRoom(s.output, len(s.pixels)), &img, float64(header.PPI))
	return nil
}

func (s *scratch) expandCoarse(format string) error {
	img, err := imagefile.Decode(s.input)
	if err != nil {
		return err
	}
	if s.warning = imagefile.CoarseWSQ().Message; format == "pgm" {
		s.output = imagefile.EncodePGM(img.Gray)
	} else {
		s.output = imagefile.EncodePNG(img.Gray, img.PPI)
	}
	return nil
}
