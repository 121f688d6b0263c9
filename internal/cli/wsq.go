package cli

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/internal/format/imagefile"
	"livescan/wsq"
)

func init() {
	register(func(e *env) *cobra.Command {
		return group("wsq", "Compress prints to WSQ, or expand them", wsqEncodeCommand(e), wsqDecodeCommand(e))
	})
}

func wsqEncodeCommand(e *env) *cobra.Command {
	var out outputFolder
	var options wsq.Options
	command := &cobra.Command{
		Use:   "encode [--bitrate 0.75] -o DIR IMAGE...",
		Short: "Compress images to WSQ",
		Long: `Writes DIR/<name>.wsq for each PNG, PGM, TIFF, BMP or JPEG image, on all cores.
The pixels are compressed as they are, never resampled, and the resolution that
an image states is recorded. An image that fails is named; the others are written.`,
		Example: "  livescan wsq encode -o compressed prints/*.png",
		RunE: func(cmd *cobra.Command, paths []string) error {
			if inRange := options.Bitrate > 0 && options.Bitrate <= wsq.MaxBitrate; !inRange {
				return fmt.Errorf("--bitrate %g is out of range. Use a rate above 0 and up to %d; 0.75 is usual.",
					options.Bitrate, wsq.MaxBitrate)
			}
			if options.PPI < 0 {
				return fmt.Errorf("--ppi %d is negative. Give the images' resolution, such as 500.", options.PPI)
			}
			return e.convertFiles(cmd.Context(), paths, out, ".wsq", func(path string, s *scratch) error {
				return compressFile(path, s, options)
			})
		},
	}
	out.declare(command)
	command.Flags().Float64Var(&options.Bitrate, "bitrate", wsq.DefaultBitrate,
		"target bits for each pixel: 0.75 shrinks a print about 15 times, 2.25 about 5 times")
	command.Flags().IntVar(&options.PPI, "ppi", 0, "the resolution to record for images that state none")
	return command
}

func compressFile(path string, s *scratch, options wsq.Options) error {
	img, err := readImageInto(&s.input, path)
	if err != nil {
		return err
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
	const largestPrint = 16 << 20
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > largestPrint {
		return imagefile.Read(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return imagefile.Read(path)
	}
	defer file.Close()
	if cap(*buffer) < int(info.Size()) {
		*buffer = make([]byte, info.Size())
	}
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

func wsqDecodeCommand(e *env) *cobra.Command {
	var out outputFolder
	var format string
	command := &cobra.Command{
		Use:   "decode -o DIR [--format png|pgm] FILE...",
		Short: "Expand WSQ files to PNG or PGM",
		Long: `Writes DIR/<name>.png for each WSQ file, on all cores. A PNG keeps the resolution
that the file states; PGM has no place for it, and is faster to write.
A file that fails is named; the others are written.`,
		Example: "  livescan wsq decode -o prints compressed/*.wsq",
		RunE: func(cmd *cobra.Command, paths []string) error {
			format = strings.ToLower(format)
			if format != "png" && format != "pgm" {
				return fmt.Errorf("--format %q is unknown. Use png or pgm.", format)
			}
			return e.convertFiles(cmd.Context(), paths, out, "."+format, func(path string, s *scratch) error {
				return expandFile(path, s, format)
			})
		},
	}
	out.declare(command)
	command.Flags().StringVar(&format, "format", "png", "the image format to write: png or pgm")
	return command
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
	if format == "pgm" {
		// Decoding straight into the file's bytes saves copying the image.
		s.output, err = wsq.AppendPixels(fmt.Appendf(s.output[:0], "P5\n%d %d\n255\n", header.Width, header.Height),
			s.input)
		return err
	}
	if s.pixels, err = wsq.AppendPixels(s.pixels[:0], s.input); err != nil {
		return err
	}
	img := image.Gray{Pix: s.pixels, Stride: header.Width, Rect: image.Rect(0, 0, header.Width, header.Height)}
	s.output = imagefile.AppendPNG(slices.Grow(s.output[:0], len(s.pixels)), &img, float64(header.PPI))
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
