package booking

import (
	"context"
	"errors"
	"image"
	"slices"

	"livescan/internal/format/photo"
	"livescan/internal/peripheral/camera"
	"livescan/internal/station"
	"livescan/internal/task/examine"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// Cameras returns the cameras on offer, with the one in the settings first. Synthetic ones are only for training.
func Cameras(ctx context.Context, st *station.Station) ([]camera.Camera, error) {
	cameras, err := camera.List(ctx)
	if err != nil {
		return nil, err
	}
	cameras = slices.DeleteFunc(append(cameras, camera.TestPattern), func(c camera.Camera) bool {
		return c.Synthetic && !st.Training
	})
	if i := slices.IndexFunc(cameras, func(c camera.Camera) bool { return c.ID == st.Settings.Camera }); i > 0 {
		cameras[0], cameras[i] = cameras[i], cameras[0]
	}
	return cameras, nil
}

// PhotoArea returns the part of a camera's picture that a photo of a kind keeps.
func PhotoArea(kind profile.AttachmentKind, picture image.Rectangle) image.Rectangle {
	if kind == profile.Face {
		return photo.Portrait(picture)
	}
	return picture
}

// Photograph returns what, which says what a camera's picture shows, with that picture as its photo.
func Photograph(what nistbuild.Attachment, picture *image.RGBA, from camera.Camera) (nistbuild.Attachment,
	finding.List, error) {
	area := PhotoArea(what.Kind, picture.Rect)
	if isBlank(picture, area) {
		return what, nil, errors.New("The picture is blank. Uncover the lens, switch on the light and take it again.")
	}
	taken, err := photo.Encode(picture.SubImage(area))
	if err != nil {
		return what, nil, err
	}
	var findings finding.List
	if what.Kind == profile.Face && taken.Height < photo.LeastHeight {
		findings = finding.List{finding.Warnf("photo-size", "The photo is %d x %d pixels, and agencies may ask for "+
			"%d x %d. Use a better camera if there is one.", taken.Width, taken.Height, photo.LeastWidth,
			photo.LeastHeight)}
	}
	return withPhoto(what, taken, from.Synthetic), findings, nil
}

// isBlank reports whether nearly all of an area has one brightness, but for a sensor's noise.
func isBlank(picture *image.RGBA, area image.Rectangle) bool {
	const step, leastSpread = 7, 20
	var levels []int
	for y := area.Min.Y; y < area.Max.Y; y += step {
		for x := area.Min.X; x < area.Max.X; x += step {
			levels = append(levels, int(picture.RGBAAt(x, y).G))
		}
	}
	slices.Sort(levels)
	return len(levels) == 0 || levels[len(levels)-1-len(levels)/200]-levels[len(levels)/200] < leastSpread
}

// withPhoto notes in a synthetic photo's own bytes that it is one, so that every station keeps it out of real records.
func withPhoto(what nistbuild.Attachment, taken photo.Photo, synthetic bool) nistbuild.Attachment {
	if synthetic {
		taken.JPEG = examine.NoteAsSimulated(taken.JPEG)
	}
	what.Image = nistbuild.Image{
		Data: taken.JPEG, Format: nistbuild.JPEG, Width: taken.Width, Height: taken.Height, Color: true,
	}
	return what
}
