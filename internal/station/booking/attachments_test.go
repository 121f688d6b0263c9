package booking

import (
	"bytes"
	"image"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/testkit/filetest"
	"livescan/nistbuild"
	"livescan/nistbuild/profile"
)

func TestALatentOrALiftKeepsEveryPixel(t *testing.T) {
	img := image.NewGray(image.Rect(0, 0, 120, 90))
	for i := range img.Pix {
		img.Pix[i] = byte(i * 7)
	}
	for _, kind := range []profile.AttachmentKind{profile.Latent, profile.OtherImage} {
		for _, ppi := range []int{500, 1000, 1200} {
			path := filetest.Save(t, "latent.png", imagefile.EncodePNG(img, float64(ppi)))
			got, findings, err := ReadAttachment(nistbuild.Attachment{Kind: kind}, path)
			if err != nil || findings != nil || got.PPI != ppi || !bytes.Equal(got.Data, img.Pix) {
				t.Errorf("%s at %d ppi: %s at %d ppi, %v, %v", kind, ppi, got.Format, got.PPI, findings, err)
			}
		}
	}
	coarse := filetest.Save(t, "coarse.png", imagefile.EncodePNG(img, 300))
	if _, _, err := ReadAttachment(nistbuild.Attachment{Kind: profile.Latent}, coarse); err == nil {
		t.Error("a latent of 300 ppi is taken")
	}
	if got, _, _ := ReadAttachment(nistbuild.Attachment{Kind: profile.OtherImage},
		coarse); got.Format != nistbuild.JPEG {
		t.Errorf("a photo is sent as %s", got.Format)
	}
}
