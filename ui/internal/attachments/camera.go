package attachments

import (
	"context"
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/peripheral/camera"
	"livescan/internal/station/booking"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

// sight is one picture from a camera, and how the screen shows it.
type sight struct {
	from           camera.Camera
	picture, shown *image.RGBA
}

// studio is the page that takes one photo.
type studio struct {
	*screen
	what nistbuild.Attachment
	// chosen counts the presses of Other camera.
	chosen int
	stop   context.CancelFunc
	// now is the picture on the screen while the preview runs, and taken the photo that waits to be kept.
	now   sight
	taken *nistbuild.Attachment

	advice               *kit.Banner
	picture              *canvas.Image
	other, again, onward *kit.Button
}

func (s *screen) photograph(what nistbuild.Attachment) {
	c := &studio{
		screen: s, what: what, stop: func() {}, advice: kit.NewBanner(kit.Info, ""), picture: kit.NewPicture(),
	}
	c.other = kit.NewButton(kit.T("Other camera"), theme.MediaVideoIcon(), func() {
		c.chosen++
		c.watch()
	}).WithKey(fyne.KeyC)
	c.other.Disable()
	c.again = kit.NewButton(kit.T("Start again"), theme.ViewRefreshIcon(), c.watch).WithKey(fyne.KeyDelete)
	c.onward = kit.NewButton("", theme.MediaPhotoIcon(), c.goOn).GoesOn().OrEnter()
	s.shell.Open(&kit.Page{
		Title: Describe(what), Content: kit.Inset(6, container.NewBorder(c.advice, nil, nil, nil, c.picture)),
		Actions: []*kit.Button{c.other, c.again, c.onward}, OnHide: func() { c.stop() },
		OnShow: func() {
			if c.taken == nil { // a photo outlasts the screen lock
				c.watch()
			}
		},
	})
}

func (c *studio) instruction() string {
	switch {
	case c.what.Kind != profile.Face:
		return kit.T("Fill the picture with the mark, and enough around it to show where it is.")
	case c.what.Pose == nistbuild.RightProfile:
		return kit.T("The subject turns the RIGHT side of the face to the camera, with the eye on the line.")
	case c.what.Pose == nistbuild.LeftProfile:
		return kit.T("The subject turns the LEFT side of the face to the camera, with the eye on the line.")
	}
	return kit.T("Fill the oval with the head, with the eyes on the line. The subject looks at the camera.")
}

// show says something, and offers what can be done with the picture.
func (c *studio) show(tone kit.Tone, text string) {
	c.advice.Set(tone, text)
	c.onward.SetEnabled(c.taken != nil || c.now.picture != nil)
	if c.onward.SetLabel(kit.T("Take the photo")); c.taken != nil {
		c.onward.SetLabel(kit.T("Keep"))
	}
	c.shell.Redraw()
}

func (c *studio) clear(tone kit.Tone, text string) {
	c.now, c.taken = sight{}, nil
	kit.SetPicture(c.picture, nil)
	c.show(tone, text)
}

func (c *studio) watch() {
	c.stop()
	ctx, stop := context.WithCancel(context.Background())
	c.stop = stop
	c.clear(kit.Info, kit.T("Starting the camera…"))
	sights := kit.NewLatest(c.shell, func(next sight) {
		if ctx.Err() != nil {
			return
		}
		first := c.now.picture == nil
		c.now = next
		if kit.SetPicture(c.picture, next.shown); first {
			c.show(kit.Info, c.instruction())
		}
	})
	chosen := c.chosen
	c.filming.Work(func() error {
		cameras, err := booking.Cameras(ctx, c.shell.Station)
		if err != nil {
			return err
		} else if len(cameras) == 0 {
			return camera.ErrNoCamera
		}
		c.shell.Do(func() { c.other.SetEnabled(len(cameras) > 1) })
		from := cameras[chosen%len(cameras)]
		return from.Watch(ctx, func(picture *image.RGBA) bool {
			if !sights.Waiting() {
				sights.Put(sight{from, picture, withGuide(picture, c.what.Kind)})
			}
			return true
		})
	}, func(err error) {
		if ctx.Err() == nil {
			stop()
			c.clear(kit.Bad, kit.ErrorText(err))
		}
	})
}

func (c *studio) goOn() {
	if taken := c.taken; taken != nil {
		c.shell.Back()
		c.change(func() (finding.List, error) { return nil, c.booking.Attach(*taken) })
		return
	}
	c.stop()
	ctx, stop := context.WithCancel(context.Background())
	seen := c.now
	c.now, c.stop = sight{}, stop
	c.show(kit.Info, c.instruction())
	var taken nistbuild.Attachment
	var findings finding.List
	var shown *image.RGBA
	c.shell.Work(func() (err error) {
		if taken, findings, err = booking.Photograph(c.what, seen.picture, seen.from); err != nil {
			return err
		}
		stored, err := booking.Attachment{Attachment: taken}.Picture()
		if err == nil {
			shown = kit.ColorForDisplay(stored, previewSide)
		}
		return err
	}, func(err error) {
		switch {
		case ctx.Err() != nil:
		case err != nil:
			c.clear(kit.Bad, kit.ErrorText(err))
		default:
			c.taken = &taken
			if kit.SetPicture(c.picture, shown); len(findings) > 0 {
				c.show(kit.Warning, kit.FindingMessage(findings[0]))
			} else {
				c.show(kit.Info,
					kit.T("Keep the photo if it is sharp, and any writing in it reads the right way round."))
			}
		}
	})
}
