package recordimage

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/draw"
	"image/png"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"livescan/internal/format/imagefile"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
)

// Saved is one file that Extract wrote.
type Saved struct {
	Record int // index in the transaction
	Name   string
	// Undecoded says why the file holds the record's bytes as they are; it is nil for a PNG.
	Undecoded error
}

// Damaged reports whether the image is broken or beyond the limits, not merely of an unknown kind.
func (s Saved) Damaged() bool {
	_, unknownKind := errors.AsType[UnsupportedError](s.Undecoded)
	return s.Undecoded != nil && !unknownKind
}

// Prints returns the record that stands for each finger position: the first
// that has an image, with full-resolution gray records before the older types.
func Prints(t *an2k.Transaction) map[finger.Position]*an2k.Record {
	older := func(r *an2k.Record) bool { return r.Type != 4 && r.Type != 14 }
	prints := map[finger.Position]*an2k.Record{}
	for _, r := range t.Records {
		if p := Position(r); p != 0 && Has(r) && (prints[p] == nil || older(prints[p]) && !older(r)) {
			prints[p] = r
		}
	}
	return prints
}

// File returns a record's image as a PNG file. If it does not decode, File
// returns the record's bytes as they are, their extension and the reason.
func File(t *an2k.Transaction, r *an2k.Record) (data []byte, extension string, undecoded error) {
	img, err := Decode(r)
	if err != nil {
		return r.Data, Extension(r.Data), err
	}
	if plane, ok := img.(*image.Gray); ok {
		return imagefile.EncodePNG(plane, PPI(t, r)), ".png", nil
	}
	var file bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.BestSpeed}
	if err := encoder.Encode(&file, eightBitColor(img)); err != nil {
		return r.Data, Extension(r.Data), err
	}
	return file.Bytes(), ".png", nil
}

// Name returns a file name, without extension, for the record at an index. It is never that of a print.
func Name(t *an2k.Transaction, index int) string {
	return fmt.Sprintf("record-%02d-type-%d", index+1, t.Records[index].Type)
}

// Extract writes a prints folder of PNGs, and every other image beside them. It refuses
// a folder in which prints of another file would remain. On an error it adds no file.
func Extract(t *an2k.Transaction, dir string) ([]Saved, error) {
	if err := CheckTotal(t); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, cannotWrite(dir, err)
	}
	staging, err := os.MkdirTemp(dir, ".extract-")
	if err != nil {
		return nil, cannotWrite(dir, err)
	}
	defer os.RemoveAll(staging)
	saved, err := stage(t, staging)
	if err != nil {
		return nil, err
	}
	if err := refuseOtherPrints(dir, saved); err != nil {
		return nil, err
	}
	for i, file := range saved {
		if err := os.Rename(filepath.Join(staging, file.Name), filepath.Join(dir, file.Name)); err != nil {
			for _, moved := range saved[:i] {
				os.Remove(filepath.Join(dir, moved.Name))
			}
			return nil, cannotWrite(dir, err)
		}
	}
	return saved, atomicfile.SyncDir(dir)
}

func stage(t *an2k.Transaction, dir string) ([]Saved, error) {
	prints := Prints(t)
	var saved []Saved
	for i, r := range t.Records {
		if Has(r) {
			saved = append(saved, Saved{Record: i})
		}
	}
	return saved, parallel.For(len(saved), func(i int) error {
		r := t.Records[saved[i].Record]
		data, extension, undecoded := File(t, r)
		name := Name(t, saved[i].Record)
		if p := Position(r); prints[p] == r && undecoded == nil {
			name = fmt.Sprintf("%02d", int(p))
		}
		saved[i].Name, saved[i].Undecoded = name+extension, undecoded
		return atomicfile.Write(filepath.Join(dir, saved[i].Name), data, 0o600)
	})
}

// refuseOtherPrints keeps two people's fingers out of one prints folder.
func refuseOtherPrints(dir string, saved []Saved) error {
	existing, _ := imagefile.ListPrintsFolder(dir)
	for _, p := range slices.Sorted(maps.Keys(existing)) {
		name := filepath.Base(existing[p])
		if !slices.ContainsFunc(saved, func(s Saved) bool { return s.Name == name }) {
			return message.Errorf("The folder %s holds the print %s, which is not from this transaction. "+
				"Choose an empty folder, so that two people's prints are not mixed.", dir, name)
		}
	}
	return nil
}

func cannotWrite(dir string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return message.Errorf("Cannot write to the folder %s: %w. Choose another folder.", dir, err)
}

// eightBitColor spares the PNG encoder its slow 16-bit path for a decoded JPEG.
func eightBitColor(img image.Image) image.Image {
	if _, ok := img.(*image.YCbCr); !ok {
		return img
	}
	out := image.NewRGBA(img.Bounds())
	draw.Draw(out, out.Rect, img, out.Rect.Min, draw.Src)
	return out
}
