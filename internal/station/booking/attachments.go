package booking

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"io"
	"math"
	"os"

	"livescan/internal/format/imagefile"
	"livescan/internal/format/photo"
	"livescan/internal/format/signature"
	"livescan/internal/pixel/gray"
	"livescan/internal/task/examine"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/quality"
	"livescan/wsq"
)

// ReadAttachment returns what, which says what a file shows, with the file's image in the form that
// its kind is sent in.
func ReadAttachment(what nistbuild.Attachment, path string) (nistbuild.Attachment, finding.List, error) {
	switch what.Kind {
	case profile.Face, profile.Mark:
		return readPhoto(what, path)
	case profile.OtherImage:
		return readOther(what, path)
	}
	if isSyntheticPhoto(path) { // the note that says so would be lost
		return what, nil, errors.New("This file is a photo of the camera's test pattern. Choose another.")
	}
	if what.Kind == profile.Latent {
		return readLatent(what, path)
	}
	file, findings, err := imagefile.ReadPrint(path)
	if err != nil {
		return what, nil, err
	}
	if what.Kind == profile.Signature {
		return Signature(file.Gray, what.ByOfficial), nil, nil
	}
	if findings.HasErrors() {
		return what, nil, findings.Errors()[0].Err()
	}
	if what.Kind == profile.Palm && what.Region == 0 {
		width, height := what.Palm.MaxSize()
		if area := quality.FitWithin(file.Gray, width, height); area != file.Gray.Rect {
			file.Gray, file.WSQ = gray.Crop(file.Gray, area), nil
			findings = append(findings,
				finding.Warnf("cropped",
					"The palm was over the size limit, so it was cropped around the print. Check that it is whole."))
		}
	}
	if what.Kind == profile.Palm {
		faults := quality.CheckPalm(file.Gray, what.Paper)
		if faults.HasErrors() {
			return what, nil, faults[0].Err()
		}
		findings = append(findings, faults...)
	}
	what.Image, err = ridgeImage(file)
	return what, findings, err
}

func readPhoto(what nistbuild.Attachment, path string) (nistbuild.Attachment, finding.List, error) {
	read, err := photo.Read(path)
	if err != nil {
		return what, nil, err
	}
	return withPhoto(what, read, isSyntheticPhoto(path)), nil, nil
}

func isSyntheticPhoto(path string) bool {
	start := fileStart(path)
	return imagefile.FormatName(start) == "JPEG" && examine.NotedAsSimulated(start)
}

// readLatent keeps every pixel: a latent has no detail to spare, so it is neither reduced nor compressed.
func readLatent(what nistbuild.Attachment, path string) (nistbuild.Attachment, finding.List, error) {
	img, err := imagefile.Read(path)
	if err != nil {
		return what, nil, err
	}
	var findings finding.List
	if !isFinerThanAPrint(img) {
		if img, findings = img.AsPrint(); findings.HasErrors() {
			return what, nil, findings.Errors()[0].Err()
		}
	}
	if format := imagefile.FormatName(fileStart(path)); format == "WSQ" || format == "JPEG" {
		findings = append(findings, finding.Warnf("lossy", "The latent's file is %s, which has already lost "+
			"detail. If you have the original as PNG or TIFF, attach that instead.", format))
	}
	what.Image = uncompressed(img)
	return what, findings, nil
}

// readOther takes a file of 500 ppi or more for a scan in which ridges may be measured, such as a whole
// lift, and any other file for a photo.
func readOther(what nistbuild.Attachment, path string) (nistbuild.Attachment, finding.List, error) {
	img, err := imagefile.Read(path)
	if err != nil || img.PPI < imagefile.PrintPPI*(1-ppiTolerance) {
		return readPhoto(what, path)
	}
	what.Image = uncompressed(img)
	if config, _, err := image.DecodeConfig(bytes.NewReader(fileStart(path))); err == nil &&
		config.ColorModel != color.GrayModel && config.ColorModel != color.Gray16Model {
		return what, finding.List{finding.Warnf("gray", "The image is sent in gray at its %d ppi, as a scan of "+
			"ridges is. To send it in color as a photo, save it at 300 ppi.", what.PPI)}, nil
	}
	return what, nil, nil
}

// ppiTolerance is that of ANSI/NIST section 6.1.
const ppiTolerance = 0.01

func isFinerThanAPrint(img imagefile.Image) bool {
	return img.PPI > imagefile.PrintPPI*(1+ppiTolerance)
}

// fileStart returns enough of a file for its header, or nothing.
func fileStart(path string) []byte {
	const enough = 1 << 20
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, enough))
	return start
}

func uncompressed(img imagefile.Image) nistbuild.Image {
	ppi := imagefile.PrintPPI
	if isFinerThanAPrint(img) {
		ppi = int(math.Round(img.PPI))
	}
	return nistbuild.Image{
		Data: gray.Crop(img.Gray, img.Gray.Rect).Pix, Format: nistbuild.Raw,
		Width: img.Gray.Rect.Dx(), Height: img.Gray.Rect.Dy(), PPI: ppi,
	}
}

// ridgeImage keeps a file that came as WSQ.
func ridgeImage(file imagefile.Print) (img nistbuild.Image, err error) {
	img = nistbuild.Image{
		Data: file.WSQ, Format: nistbuild.WSQ, Width: file.Gray.Rect.Dx(), Height: file.Gray.Rect.Dy(),
		PPI: imagefile.PrintPPI,
	}
	if file.WSQ == nil {
		var encoded bytes.Buffer
		err = wsq.Encode(&encoded, file.Gray, &wsq.Options{PPI: imagefile.PrintPPI})
		img.Data = encoded.Bytes()
	}
	return img, err
}

// Signature returns dark writing on a light ground as the subject's or the official's signature.
func Signature(writing *image.Gray, byOfficial bool) nistbuild.Attachment {
	bits, width := signature.Pack(writing)
	return nistbuild.Attachment{Kind: profile.Signature, ByOfficial: byOfficial, Image: nistbuild.Image{
		Data: bits, Format: nistbuild.Bilevel, Width: width, Height: writing.Rect.Dy(), PPI: signature.PPI,
	}}
}

// Picture decodes an attachment for showing.
func (a Attachment) Picture() (image.Image, error) {
	switch a.Format {
	case nistbuild.JPEG:
		return jpeg.Decode(bytes.NewReader(a.Data))
	case nistbuild.Bilevel:
		return signature.Unpack(a.Data, a.Width, a.Height), nil
	case nistbuild.Raw:
		return &image.Gray{Pix: a.Data, Stride: a.Width, Rect: image.Rect(0, 0, a.Width, a.Height)}, nil
	}
	return wsq.DecodeGray(a.Data)
}
