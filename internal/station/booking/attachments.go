package booking

import (
	"bytes"
	"image"
	"image/jpeg"

	"livescan/internal/format/imagefile"
	"livescan/internal/format/photo"
	"livescan/internal/format/signature"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/quality"
	"livescan/wsq"
)

// ReadAttachment returns what, which says what a file shows, with the file's image in the form that
// its kind is sent in.
func ReadAttachment(what nistbuild.Attachment, path string) (nistbuild.Attachment, finding.List, error) {
	if what.Kind == profile.Face || what.Kind == profile.Mark || what.Kind == profile.OtherImage {
		read, err := photo.Read(path)
		what.Image = nistbuild.Image{
			Data: read.JPEG, Format: nistbuild.JPEG, Width: read.Width, Height: read.Height, Color: true,
		}
		return what, nil, err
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
	if what.Kind == profile.Palm {
		width, height := what.Palm.MaxSize()
		if area := quality.FitWithin(file.Gray, width, height); area != file.Gray.Rect {
			file.Gray, file.WSQ = gray.Crop(file.Gray, area), nil
			findings = append(findings,
				finding.Warnf("cropped",
					"The palm was over the size limit, so it was cropped around the print. Check that it is whole."))
		}
	}
	what.Image, err = ridgeImage(file, what.Kind != profile.Latent)
	return what, findings, err
}

// ridgeImage keeps a file that came as WSQ. A latent has no detail to spare, so it is not compressed.
func ridgeImage(file imagefile.Print, compress bool) (img nistbuild.Image, err error) {
	img = nistbuild.Image{
		Data: file.WSQ, Format: nistbuild.WSQ, Width: file.Gray.Rect.Dx(), Height: file.Gray.Rect.Dy(),
		PPI: imagefile.PrintPPI,
	}
	switch {
	case file.WSQ != nil:
	case compress:
		var encoded bytes.Buffer
		err = wsq.Encode(&encoded, file.Gray, &wsq.Options{PPI: imagefile.PrintPPI})
		img.Data = encoded.Bytes()
	default:
		img.Data, img.Format = gray.Crop(file.Gray, file.Gray.Rect).Pix, nistbuild.Raw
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
