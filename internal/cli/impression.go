package cli

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"livescan/internal/format/imagefile"
	"livescan/internal/sys/atomicfile"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// impressionFlags say what an image shows, for the quality and slap commands.
type impressionFlags struct {
	position int
	missing  []int
}

// impression is a print read from a file.
type impression struct {
	imagefile.Image
	position finger.Position
	// notes are the findings on the file itself, but for too low a resolution, which the checks report.
	notes finding.List
}

func (f *impressionFlags) declare(command *cobra.Command) {
	command.Flags().IntVar(&f.position, "position", 0,
		"the finger position, 1 to 15 (default: from a name such as 03.png, else guessed)")
	command.Flags().IntSliceVar(&f.missing, "missing", nil,
		"the `fingers` (1 to 10) that are amputated or could not be printed")
}

func (f *impressionFlags) validate() error {
	if f.position < 0 || f.position > int(finger.BothThumbs) {
		return fmt.Errorf("--position is %d: give a finger position from 1 to 15", f.position)
	}
	for _, number := range f.missing {
		if !finger.Position(number).IsRolled() {
			return fmt.Errorf("--missing holds %d: give fingers from 1 (right thumb) to 10 (left little finger)",
				number)
		}
	}
	return nil
}

func (f *impressionFlags) absences() finger.Absences {
	absent := finger.Absences{}
	for _, number := range f.missing {
		absent[finger.Position(number)] = finger.UnableToPrint
	}
	return absent
}

// read brings a file to 500 ppi as build would. One that is coarser keeps its resolution, for the caller to refuse.
func (f *impressionFlags) read(path string) (impression, error) {
	file, notes, err := imagefile.ReadPrint(path)
	if err != nil {
		return impression{}, err
	}
	notes = notes.Where(func(note finding.Finding) bool { return note.Code != imagefile.CodeLowResolution })
	if file.ReducedFrom != 0 {
		notes = append(notes,
			finding.Warnf("resolution-reduced", "The image is %.0f ppi, and was reduced to 500 ppi for this check.",
				file.ReducedFrom))
	}
	position := finger.Position(f.position)
	if position == 0 {
		position = imagefile.NamedPosition(path)
	}
	return impression{file.Image, position, notes.At(position)}, nil
}

// overlaid returns a color copy of img with overlay drawn on it.
func overlaid(img *image.Gray, overlay image.Image) *image.RGBA {
	out := image.NewRGBA(img.Rect)
	draw.Draw(out, out.Rect, img, img.Rect.Min, draw.Src)
	draw.Draw(out, out.Rect, overlay, img.Rect.Min, draw.Over)
	return out
}

// writePictures writes PNG files by name into dir: all of them or, on an error, none.
// They show fingerprints, so only this user may read them.
func writePictures(dir string, pictures map[string]image.Image) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", dir, err)
	}
	var written []string
	for name, picture := range pictures {
		path := filepath.Join(dir, name)
		if err := writePicture(path, picture); err != nil {
			for _, done := range written {
				os.Remove(done)
			}
			return fmt.Errorf("cannot write %s: %w", path, err)
		}
		written = append(written, path)
	}
	return nil
}

func writePicture(path string, picture image.Image) error {
	if plane, isGray := picture.(*image.Gray); isGray {
		return atomicfile.Write(path, imagefile.EncodePNG(plane, imagefile.PrintPPI), atomicfile.Private)
	}
	var encoded bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, picture); err != nil {
		return err
	}
	return atomicfile.Write(path, encoded.Bytes(), atomicfile.Private)
}
