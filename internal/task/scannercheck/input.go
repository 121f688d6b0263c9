package scannercheck

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"

	"livescan/devices"
	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/message"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finger"
	"livescan/quality"
	"livescan/quality/iqs"
)

// maxPrints bounds a set of prints.
const maxPrints = 10_000

// ReadScan reads an image of a target with its pixels as they are.
func ReadScan(path string) (iqs.Scan, error) {
	img, err := imagefile.ReadUnscaled(path)
	return iqs.Scan{Gray: img.Gray, PPI: img.PPI}, err
}

// TakeScan returns a frame of the scanner's largest field, untouched by the
// checks and cropping of a booking. It asks wanted about each frame until it agrees.
func TakeScan(ctx context.Context, scanner devices.Scanner, wanted func(devices.Frame) bool) (iqs.Scan, error) {
	can := scanner.Capabilities()
	var request devices.Request
	if can.Slaps {
		request.Position = finger.RightFour
	}
	scan := iqs.Scan{PPI: can.PPI}
	err := scanner.Capture(ctx, request, func(frame devices.Frame) devices.Action {
		take := wanted(frame)
		// A device that finishes its own images shows only previews, or a blank, until then.
		if frame.State == devices.Finished || take && !can.Finishes {
			scan.Gray = gray.Crop(frame.Image, frame.Image.Rect)
			return devices.Stop
		}
		if take {
			return devices.Take
		}
		return devices.Continue
	})
	if err == nil && scan.Gray == nil {
		err = devices.ErrShortFrame
	}
	return scan, err
}

// PrintLevels counts the gray levels of each print, as it would be submitted. A folder stands for
// the images in it and in its folders.
func PrintLevels(paths []string) ([]int, error) {
	var files []string
	for _, path := range paths {
		found, err := imagesAt(path, 2)
		if err != nil {
			return nil, err
		}
		if files = append(files, found...); len(files) > maxPrints {
			return nil, message.Errorf("There are more than %d prints. Choose a sample of them.", maxPrints)
		}
	}
	levels := make([]int, len(files))
	return levels, parallel.For(len(files), func(i int) error {
		one, _, err := imagefile.ReadPrint(files[i])
		if err == nil {
			levels[i] = quality.GrayRange(one.Gray).Levels
		}
		return err
	})
}

// imagesAt returns path if it is a file, and else the images down to depth folders.
func imagesAt(path string, depth int) ([]string, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
		return []string{path}, nil // reading it says what is wrong
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return nil, message.Errorf("Cannot read %s: %w. Check that you may open it.", path, errors.Unwrap(err))
	}
	var files []string
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), ".") || entry.IsDir() && depth == 1 ||
			!entry.IsDir() && !imagefile.HasImageExtension(entry.Name()) {
			continue
		}
		found, err := imagesAt(filepath.Join(path, entry.Name()), depth-1)
		if err != nil {
			return nil, err
		}
		files = append(files, found...)
	}
	return files, nil
}
