package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"livescan/internal/format/imagefile"
)

// A sample is one image, copied to the work folder in each form that a program wants.
type sample struct {
	source        string
	stem          string // with .pgm or .raw, the copy's path
	width, height int
}

// samples copies the PNG files of dir.
func (b *bench) samples(dir string) ([]sample, error) {
	paths, _ := filepath.Glob(filepath.Join(dir, "*.png"))
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s holds no PNG file", dir)
	}
	var all []sample
	for _, path := range paths {
		img, err := imagefile.Read(path)
		if err != nil {
			return nil, err
		}
		s := sample{path, filepath.Join(b.work, strings.TrimSuffix(filepath.Base(path), ".png")),
			img.Gray.Rect.Dx(), img.Gray.Rect.Dy()}
		err = cmp.Or(os.WriteFile(s.stem+".pgm", imagefile.EncodePGM(img.Gray), 0o600),
			os.WriteFile(s.stem+".raw", img.Gray.Pix, 0o600))
		if err != nil {
			return nil, err
		}
		all = append(all, s)
	}
	return all, nil
}

// writeIHead copies the sample in NIST's IHead format, and returns the path.
func (s sample) writeIHead() (string, error) {
	pixels, err := os.ReadFile(s.stem + ".raw")
	if err != nil {
		return "", err
	}
	const headerBytes, widthAt, fieldBytes = 288, 106, 8
	header := make([]byte, fieldBytes+headerBytes)
	copy(header, fmt.Sprint(headerBytes))
	// After the size come the depth, resolution, compression, compressed length, alignment and unit.
	for i, value := range []int{s.width, s.height, 8, 500, 0, 0, 8, 8} {
		copy(header[fieldBytes+widthAt+i*fieldBytes:], fmt.Sprint(value))
	}
	return s.stem + ".pct", os.WriteFile(s.stem+".pct", append(header, pixels...), 0o600)
}

// cwsq returns NBIS's command that writes stem.wsq. It reads no PGM, so it gets the bare pixels.
func (s sample) cwsq() []string {
	return []string{"cwsq", "0.75", "wsq", s.stem + ".raw", "-raw_in", fmt.Sprintf("%d,%d,8,500", s.width, s.height)}
}

func paths(samples []sample, extension string) (all []string) {
	for _, s := range samples {
		all = append(all, s.stem+extension)
	}
	return all
}

func megapixels(samples ...sample) (total float64) {
	for _, s := range samples {
		total += float64(s.width*s.height) / 1e6
	}
	return total
}
