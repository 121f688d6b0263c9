package imagefile

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/sys/message"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

var imageExtensions = []string{".png", ".jpg", ".jpeg", ".jpe", ".jfif", ".bmp", ".tif", ".tiff",
	".pgm", ".ppm", ".pnm", ".wsq"}

// HasImageExtension reports whether a file's name ends like that of an image that Read reads.
func HasImageExtension(name string) bool {
	return slices.Contains(imageExtensions, strings.ToLower(filepath.Ext(name)))
}

// ListPrintsFolder returns the path of each position's image: 01.png to 15.png,
// with or without the zero, and with any image extension or none. Other files are ignored.
func ListPrintsFolder(dir string) (map[finger.Position]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, cannotRead(dir, err)
	}
	paths := map[finger.Position]string{}
	for _, entry := range entries {
		position, ok := positionOf(entry.Name())
		if !ok || entry.IsDir() {
			continue
		}
		if other, taken := paths[position]; taken {
			return nil, message.Errorf(
				"The folder %s has two images for position %02d: %s and %s. Remove the one that is not wanted.",
				dir, int(position), filepath.Base(other), entry.Name())
		}
		paths[position] = filepath.Join(dir, entry.Name())
	}
	return paths, nil
}

func positionOf(name string) (finger.Position, bool) {
	stem := name
	if HasImageExtension(name) {
		stem = strings.TrimSuffix(name, filepath.Ext(name))
	}
	number, err := strconv.ParseUint(stem, 10, 8)
	position := finger.Position(number)
	return position, err == nil && len(stem) <= 2 && position >= finger.RightThumb && position <= finger.BothThumbs
}

// ReadPrintsFolder reads every print of a folder as ReadPrint does, on all cores.
// Findings carry their position. A folder with no print is an error.
func ReadPrintsFolder(dir string) (map[finger.Position]Print, finding.List, error) {
	paths, err := ListPrintsFolder(dir)
	if err != nil {
		return nil, nil, err
	}
	if len(paths) == 0 {
		return nil, nil, message.Errorf(
			"The folder %s holds no prints. Name each image by its finger position, from 01.png to 14.png.", dir)
	}
	positions := slices.Sorted(maps.Keys(paths))
	read, findings := make([]Print, len(positions)), make([]finding.List, len(positions))
	err = parallel.For(len(positions), func(i int) (err error) {
		read[i], findings[i], err = ReadPrint(paths[positions[i]])
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	prints := make(map[finger.Position]Print, len(positions))
	var all finding.List
	for i, position := range positions {
		prints[position] = read[i]
		all = append(all, findings[i].At(position)...)
	}
	return prints, all, nil
}
