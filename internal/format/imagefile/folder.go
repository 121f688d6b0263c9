package imagefile

import (
	"cmp"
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
	".pgm", ".ppm", ".pnm", ".wsq", ".jp2", ".j2k", ".j2c", ".jpc", ".jpf", ".jpx", ".btf", ".tf8", ".fir"}

// otherImageExtensions are those of pictures that are not read as prints.
var otherImageExtensions = []string{".pdf", ".gif", ".webp", ".heic", ".heif", ".avif", ".jxl"}

// HasImageExtension reports whether a file's name ends like that of an image that Read reads.
func HasImageExtension(name string) bool {
	return slices.Contains(imageExtensions, strings.ToLower(filepath.Ext(name)))
}

// ListPrintsFolder returns the path of the file for each position: 01.png to 15.png, with or without the zero, and
// with any extension or none. A file such as 01.txt is passed over only if it stands beside an image.
func ListPrintsFolder(dir string) (map[finger.Position]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, cannotRead(dir, err)
	}
	paths := map[finger.Position]string{}
	for _, entry := range entries {
		stem, _, _ := strings.Cut(entry.Name(), ".")
		position := positionOf(stem)
		switch other := paths[position]; {
		case position == 0 || entry.IsDir():
		case other == "" || NamedPosition(other) == 0:
			paths[position] = filepath.Join(dir, entry.Name())
		case NamedPosition(entry.Name()) != 0:
			return nil, message.Errorf(
				"The folder %s has two images for position %02d: %s and %s. Remove the one that is not wanted.",
				dir, int(position), filepath.Base(other), entry.Name())
		}
	}
	return paths, nil
}

// NamedPosition returns the position that an image file's name gives it in a prints folder, or 0.
func NamedPosition(path string) finger.Position {
	name, extension := filepath.Base(path), filepath.Ext(path)
	if HasImageExtension(name) || slices.Contains(otherImageExtensions, strings.ToLower(extension)) {
		name = strings.TrimSuffix(name, extension)
	}
	return positionOf(name)
}

func positionOf(stem string) finger.Position {
	number, err := strconv.ParseUint(stem, 10, 8)
	if err != nil || len(stem) > 2 || finger.Position(number) > finger.BothThumbs {
		return 0
	}
	return finger.Position(number)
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
	errs := make([]error, len(positions))
	_ = parallel.For(len(positions), func(job int) error {
		i := len(positions) - 1 - job // the large slaps first, so that the cores finish together
		if path := paths[positions[i]]; NamedPosition(path) == 0 {
			errs[i] = message.Errorf("%s is named for a finger position, but is not named like an image. "+
				"Name it like %s if it is the print, or take it out of the folder.", path, PrintFileName(positions[i]))
		} else {
			read[i], findings[i], errs[i] = ReadPrint(path)
		}
		return nil
	})
	if err := cmp.Or(errs...); err != nil {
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
