// Package rollfiles makes a rolled print of frames that were saved as image files.
package rollfiles

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"livescan/capture/roll"
	"livescan/internal/format/imagefile"
	"livescan/internal/sys/lazy"
	"livescan/nistbuild/finding"
)

// maxFrames is half a minute of the fastest scanners.
const maxFrames = 2000

// Join joins the frames of one roll that were saved as image files. paths are the files, or one folder.
func Join(ctx context.Context, paths []string) (imagefile.Image, finding.List, error) {
	paths, err := framePaths(paths)
	if err != nil {
		return imagefile.Image{}, nil, err
	}
	var mosaic roll.Mosaic
	for i, path := range paths {
		frame, err := imagefile.Read(path)
		if err = cmp.Or(ctx.Err(), err); err != nil {
			return imagefile.Image{}, nil, err
		}
		if i == 0 && !imagefile.IsPlaceholderPPI(frame.PPI) {
			mosaic.PPI = frame.PPI
		}
		if err := mosaic.Add(frame.Gray); err != nil {
			return imagefile.Image{}, nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	rolled, findings := mosaic.Finish()
	return imagefile.Image{Gray: rolled, PPI: mosaic.PPI}, findings, nil
}

// framePaths returns the frames in the order of the roll.
func framePaths(paths []string) ([]string, error) {
	if len(paths) == 1 {
		if entries, err := os.ReadDir(paths[0]); err == nil {
			dir := paths[0]
			if paths = imagesAmong(dir, entries); len(paths) == 0 {
				return nil, fmt.Errorf("The folder %s holds no image. Give the frames of a roll, or their folder.", dir)
			}
		}
	}
	if len(paths) > maxFrames {
		return nil, fmt.Errorf("%d frames are more than one roll has. Give at most %d.", len(paths), maxFrames)
	}
	// A wildcard sorts by bytes or, depending on the locale, without case or punctuation. Any other order is meant.
	if ascending(paths, func(path string) string { return path }) || ascending(paths, strings.ToLower) ||
		ascending(paths, withoutPunctuation) {
		paths = slices.Clone(paths)
		slices.SortStableFunc(paths, func(a, b string) int { return strings.Compare(padNumbers(a), padNumbers(b)) })
	}
	return paths, nil
}

func imagesAmong(dir string, entries []os.DirEntry) []string {
	var paths []string
	for _, entry := range entries {
		if name := entry.Name(); !entry.IsDir() && !strings.HasPrefix(name, ".") && imagefile.HasImageExtension(name) {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths
}

func ascending(paths []string, key func(string) string) bool {
	return slices.IsSortedFunc(paths, func(a, b string) int { return strings.Compare(key(a), key(b)) })
}

var (
	number      = lazy.Regexp(`[0-9]+`)
	punctuation = lazy.Regexp(`[^\pL\pN]`)
)

func withoutPunctuation(path string) string {
	return strings.ToLower(punctuation().ReplaceAllString(path, ""))
}

// padNumbers returns a path in which numbers sort by their value.
func padNumbers(path string) string {
	return number().ReplaceAllStringFunc(strings.ToLower(path), func(digits string) string {
		return fmt.Sprintf("%020s", digits)
	})
}
