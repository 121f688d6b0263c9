package booking

import (
	"bytes"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/internal/format/imagefile"
	"livescan/internal/format/recordimage"
	"livescan/internal/testkit/filetest"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

func scanBarcode(d *kittest.Desk, family string) {
	for _, line := range []string{"@", "", "ANSI 636002090001DL00310100DLDAQ1", "DCS" + family,
		"DACALEX", "DBB04121985", "DAU070 in"} {
		d.Type(line)
		d.Press(fyne.KeyReturn)
	}
}

func TestScanningALicenseIntoAnyFieldFillsTheForm(t *testing.T) {
	d, b := atField(t, "2.047")
	scanBarcode(d, "SAMPLE")
	waitForSaved(d, b, "NAM", profile.Plain("SAMPLE,ALEX"))
	waitForSaved(d, b, "HGT", profile.Plain("510"))
	if charges := b.View().Form["ASL"]; charges != nil {
		t.Errorf("the barcode reached a field: %v", charges)
	}
	scanBarcode(d, "OTHER")
	d.See("the form has SAMPLE,ALEX, the license has OTHER, ALEX")
	d.Fits("license-differs")
	d.Press(fyne.KeyF5)
	waitForSaved(d, b, "NAM", profile.Plain("OTHER,ALEX"))
}

func TestAPhotoASignatureAndAPalmGoIntoTheFile(t *testing.T) {
	palm := filetest.Save(t, "palm.png", imagefile.EncodePNG(printtest.Print(t, finger.RightFour), imagefile.PrintPPI))
	var encoded bytes.Buffer
	face := filepath.Join(t.TempDir(), "face.png")
	if png.Encode(&encoded, image.NewGray(image.Rect(0, 0, 480, 600))) != nil ||
		os.WriteFile(face, encoded.Bytes(), 0o600) != nil {
		t.Fatal("no photo")
	}
	d := kittest.Open(t)
	if err := d.Shell.Station.UseProfile("int-i"); err != nil {
		t.Fatal(err)
	}
	b := filledIn(t, d, profile.Form{"TOT": profile.Plain("UPR"), "CRN": profile.Plain("FR/123456")})
	d.Shell.Open(newFlow(d.Shell, b).reviewPage())
	d.Press(fyne.KeyF11)
	for key, path := range map[fyne.KeyName]string{fyne.Key1: face, fyne.Key4: palm} {
		had := len(b.View().Attachments)
		d.Press(key, fyne.KeyReturn)
		d.Type(path)
		d.Press(fyne.KeyReturn)
		d.Until(path+" attached", func() bool { return len(b.View().Attachments) > had })
	}
	d.Press(fyne.Key3, fyne.KeyReturn)
	for _, object := range kittest.All[fyne.Widget](d) {
		if pad, ok := object.(fyne.Draggable); ok {
			pad.Dragged(&fyne.DragEvent{
				PointEvent: fyne.PointEvent{Position: fyne.NewPos(350, 140)}, Dragged: fyne.NewDelta(280, 70),
			})
		}
	}
	d.Fits("signature")
	d.Press(fyne.KeyReturn)
	d.See("Signature: Subject")
	d.Until("all three", func() bool { return len(b.View().Attachments) == 3 })
	d.Fits("attachments")

	built, err := b.Finish()
	if err != nil || built.File == nil {
		t.Fatal(err, built.Findings)
	}
	tx, err := an2k.Parse(built.File)
	if err != nil || len(tx.Records) != 5 || tx.Records[2].Type != 7 || tx.Records[4].Type != 10 {
		t.Fatalf("want records of Types 7, 8 and 10: %v", err)
	}
	signed, err := recordimage.DecodeGray(tx.Records[3])
	if err != nil || signed.GrayAt(499, 199).Y != 0 || signed.GrayAt(499, 100).Y != 255 {
		t.Errorf("the signature is not as it was drawn: %v", err)
	}
}

func TestAFootACardPartAndALiftCanBeAttached(t *testing.T) {
	d := kittest.Open(t)
	if err := d.Shell.Station.UseProfile("int-i"); err != nil {
		t.Fatal(err)
	}
	b := filledIn(t, d, profile.Form{"TOT": profile.Plain("UPR"), "CRN": profile.Plain("FR/123456")})
	d.Shell.Open(newFlow(d.Shell, b).reviewPage())
	d.Press(fyne.KeyF11)
	for i, c := range []struct {
		key          fyne.KeyName
		button, want string
	}{
		{fyne.Key4, "Left sole", "Left sole"}, {fyne.Key6, "Card, part 2", "Card, part 2"},
		{fyne.Key5, "Finger unknown", "Lifted latent: Finger unknown"},
	} {
		d.Press(c.key)
		for _, choice := range kittest.All[*kit.Choice](d) {
			choice.SetSelectedIndex(int(nistbuild.LatentLift))
		}
		d.Fits("attach-" + string(c.key))
		d.Tap(c.button)
		skin := printtest.Place(printtest.Print(t, finger.RightIndex), 700+i, 700, image.Point{})
		d.Type(filetest.Save(t, "image.png", imagefile.EncodePNG(skin, 500)))
		d.Press(fyne.KeyReturn)
		d.Until(c.want, func() bool { return len(b.View().Attachments) > i })
		d.See(c.want)
	}
}
