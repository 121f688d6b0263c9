package booking

import (
	"image"
	"image/color"
	"image/draw"
	"testing"

	"livescan/internal/peripheral/camera"
	"livescan/internal/task/examine"
	"livescan/nistbuild"
	"livescan/nistbuild/profile"
)

func TestAFacePhotoIsTheMiddleOfThePictureUnmirrored(t *testing.T) {
	picture, face := image.NewRGBA(image.Rect(0, 0, 640, 480)), nistbuild.Attachment{Kind: profile.Face}
	draw.Draw(picture, picture.Rect, image.Black, image.Point{}, draw.Src)
	if _, _, err := Photograph(face, picture, camera.Camera{}); err == nil {
		t.Error("a covered lens gave a photo")
	}
	draw.Draw(picture, image.Rect(0, 0, 228, 100), image.White, image.Point{}, draw.Src)
	got, findings, err := Photograph(face, picture, camera.Camera{})
	if err != nil || got.Width != 384 || got.Height != 480 || len(findings) != 1 || examine.NotedAsSimulated(got.Data) {
		t.Fatal(got.Width, got.Height, findings, err)
	}
	stored, err := Attachment{Attachment: got}.Picture()
	if err != nil {
		t.Fatal(err)
	}
	for at, white := range map[image.Point]bool{{95, 50}: true, {105, 50}: false, {340, 50}: false, {50, 430}: false} {
		if level := color.GrayModel.Convert(stored.At(at.X, at.Y)).(color.Gray).Y; level > 128 != white {
			t.Errorf("level %d at %v", level, at)
		}
	}
}
