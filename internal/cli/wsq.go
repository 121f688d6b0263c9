package cli

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"livescan/internal/imagefile"
	"livescan/wsq"
)

func init() {
	register(func(e *env) *cobra.Command {
		return group("wsq", "Compress prints to WSQ, or expand them", wsqEncodeCommand(e), wsqDecodeCommand(e))
	})
}

func wsqEncodeCommand(e *env) *cobra.Command {
	var dir string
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
				return fmt.Errorf("--bitrate %g is out of range. Use a rate above 0 and up to %d; 0.75 is usual.", options.Bitrate, wsq.MaxBitrate)
			}
			if options.PPI < 0 {
				return fmt.Errorf("--ppi %d is negative. Give the images' resolution, such as 500.", options.PPI)
			}
			return e.convertFiles(cmd.Context(), paths, dir, ".wsq", func(path string) ([]byte, error) {
				return compressFile(path, options)
			})
		},
	}
	command.Flags().StringVarP(&dir, "output", "o", "", "the folder to write to; it is made if need be")
	command.Flags().Float64Var(&options.Bitrate, "bitrate", wsq.DefaultBitrate, "target bits for each pixel: 0.75 shrinks a print about 15 times, 2.25 about 5 times")
	command.Flags().IntVar(&options.PPI, "ppi", 0, "the resolution to record for images that state none")
	return command
}

func compressFile(path string, options wsq.Options) ([]byte, error) {
	img, err := imagefile.Read(path)
	if err != nil {
		return nil, err
	}
	if img.PPI > 0 && !imagefile.IsPlaceholderPPI(img.PPI) {
		options.PPI = int(math.Round(img.PPI))
	}
	var file bytes.Buffer
	if err := wsq.Encode(&file, img.Gray, &options); err != nil {
		return nil, refusal{fmt.Errorf("%s: %w", path, err)}
	}
	return file.Bytes(), nil
}

func wsqDecodeCommand(e *env) *cobra.Command {
	var dir, format string
	command := &cobra.Command{
		Use:   "decode -o DIR [--format png|pgm] FILE...",
		Short: "Expand WSQ files to PNG or PGM",
		Long: `Writes DIR/<name>.png for each WSQ file, on all cores. A PNG keeps the resolution
that the file states; PGM has no place for it, and is much faster to write.
A file that fails is named; the others are written.`,
		Example: "  livescan wsq decode -o prints compressed/*.wsq",
		RunE: func(cmd *cobra.Command, paths []string) error {
			format = strings.ToLower(format)
			if format != "png" && format != "pgm" {
				return fmt.Errorf("--format %q is unknown. Use png or pgm.", format)
			}
			return e.convertFiles(cmd.Context(), paths, dir, "."+format, func(path string) ([]byte, error) {
				return expandFile(path, format)
			})
		},
	}
	command.Flags().StringVarP(&dir, "output", "o", "", "the folder to write to; it is made if need be")
	command.Flags().StringVar(&format, "format", "png", "the image format to write: png or pgm")
	return command
}

func expandFile(path, format string) ([]byte, error) {
	data, header, err := readWSQ(path)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("Cannot read %s: %w. Check the name, and that you may open it.", path, pathErr.Err)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	img, err := wsq.DecodeGray(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if format == "pgm" {
		return imagefile.EncodePGM(img), nil
	}
	return imagefile.EncodePNG(img, float64(header.PPI)), nil
}

// readWSQ reads a whole file only if its header is acceptable, so that naming a film by mistake costs nothing.
func readWSQ(path string) ([]byte, wsq.Header, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, wsq.Header{}, err
	}
	defer file.Close()
	var data bytes.Buffer
	if _, err := wsq.DecodeConfig(io.TeeReader(file, &data)); err != nil {
		return nil, wsq.Header{}, err
	}
	if info, err := file.Stat(); err == nil {
		data.Grow(int(min(info.Size(), wsq.MaxFileSize)) + bytes.MinRead)
	}
	if _, err := data.ReadFrom(io.LimitReader(file, int64(wsq.MaxFileSize+1-data.Len()))); err != nil {
		return nil, wsq.Header{}, err
	}
	header, err := wsq.ReadHeader(data.Bytes())
	return data.Bytes(), header, err
}
