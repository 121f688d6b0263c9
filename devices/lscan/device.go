package lscan

import (
	"errors"
	"image"
	"strings"

	"livescan/devices"
	"livescan/devices/internal/sdk"
	"livescan/nistbuild/finger"
)

const (
	noImage, roll, oneFlat, rightFour, leftFour, twoThumbs = 0, 1, 2, 3, 4, 5

	autoCapture, autoContrast, fakeCheck = 1, 2, 8
	topDown                              = 2
)

// device is one open scanner.
type device struct {
	*library
	handle int32
	// options holds the best options that are licensed, for each type of image that is offered.
	options map[int32]uint32
	// lights is the mask of the lights that show which fingers are wanted; 0 on a device without them.
	lights                    uint32
	previews, beeps, guardian bool
}

func (l *library) Open(index int32, box *sdk.Mailbox) (sdk.Device, sdk.About, error) {
	d := &device{library: l, previews: true, guardian: strings.Contains(l.describe(index).Model, "GUARDIAN")}
	code := l.initialize(index, l.reset, &d.handle)
	if err := l.Failure(code); err != nil {
		return nil, sdk.About{}, err
	}
	// The dirt would otherwise be calibrated into every print.
	if l.reset = 0; code == dirtyPlaten {
		l.reset = 1
		return d, sdk.About{}, sdk.ErrDirty
	}
	for i, callback := range callbacks {
		// A device may lack the keys, or the license, for an event.
		err := l.Failure(l.register[i](d.handle, sdk.Callback(callback.event), box.Token))
		if err != nil && (!errors.Is(err, devices.ErrUnsupported) || callback.event == sdk.ShortImageResult) {
			return d, sdk.About{}, err
		}
		d.previews = d.previews && (err == nil || callback.event != sdk.ShortImagePreview)
	}
	about := d.findControls()
	var err error
	about.Can, err = d.findModes()
	return d, about, err
}

// findControls finds the beeper and lights, and turns the keys on.
func (d *device) findControls() (about sdk.About) {
	const fingerLights, fiveKeys, twoKeys, pedal = 2, 1, 2, 0x80
	var kind, count int32
	var mask uint32
	d.beeps = d.getBeeper(d.handle, &kind) >= 0 && kind != 0
	if d.getLEDs(d.handle, &kind, &count, &mask) >= 0 && kind == fingerLights {
		d.lights = mask
	}
	if d.getKeys(d.handle, &kind, &count, &mask) < 0 {
		return about
	}
	about.TakeKeys = pedal
	switch kind {
	case fiveKeys:
		about.TakeKeys |= 4
	case twoKeys:
		about.TakeKeys, about.StopKeys = pedal|1, 2
	}
	d.setActiveKeys(d.handle, mask&uint32(about.TakeKeys|about.StopKeys))
	return about
}

// findModes tries each type of image, since only setting a mode shows what is licensed.
func (d *device) findModes() (devices.Capabilities, error) {
	defer d.Rest()
	d.options = map[int32]uint32{}
	var platen image.Rectangle
	for imageType := int32(roll); imageType <= twoThumbs; imageType++ {
		var offered, width, height int32
		d.isModeAvailable(d.handle, imageType, sdk.PPI, &offered)
		for _, options := range []uint32{
			autoCapture | autoContrast | fakeCheck, autoCapture | autoContrast, autoCapture, autoContrast, 0,
		} {
			// Without a preview, an earlier capture's result could not be told from this one's.
			if offered == 0 || !d.previews && options&autoCapture != 0 {
				continue
			}
			err := d.Failure(d.setMode(d.handle, imageType, sdk.PPI, topDown, options, &width, &height, nil, nil))
			if err == nil {
				d.options[imageType], platen = options, platen.Union(image.Rect(0, 0, int(width), int(height)))
				break
			} else if !errors.Is(err, devices.ErrUnsupported) {
				return devices.Capabilities{}, err
			}
		}
	}
	offers := func(imageType int32) bool { _, ok := d.options[imageType]; return ok }
	return devices.Capabilities{
		Platen: platen.Max, Rolls: offers(roll), Slaps: offers(rightFour) && offers(leftFour),
		TwoThumbs: offers(twoThumbs),
	}, nil
}

// Begin leaves the mode's Type empty: a result's is that of the hand which the device believes it saw.
func (d *device) Begin(request devices.Request) (sdk.Mode, error) {
	imageType := map[devices.Impression]int32{
		devices.Roll: roll, devices.Flat: oneFlat, devices.Slap: rightFour, devices.TwoThumbs: twoThumbs,
	}[request.Impression()]
	if request.Position == finger.LeftFour {
		imageType = leftFour
	}
	options := d.options[imageType]
	if err := d.Failure(d.setMode(d.handle, imageType, sdk.PPI, topDown, options, nil, nil, nil, nil)); err != nil {
		return sdk.Mode{}, err
	}
	d.light(d.guides(request))
	return sdk.Mode{Manual: options&autoCapture == 0}, d.Failure(d.start(d.handle, int32(request.Fingers())))
}

// guides returns the green lights for a request: the sign of the hand or thumb, and a light for each finger.
func (d *device) guides(request devices.Request) (mask uint32) {
	const leftHand, leftThumb, leftmostFinger = 0x30, 0xc0, 0xc00000
	rightHand, rightThumb := uint32(0x03), uint32(0x0c)
	if d.guardian {
		rightHand, rightThumb = rightThumb, rightHand
	}
	for _, f := range request.Absent.Present(request.Position) {
		switch {
		case f == finger.RightThumb:
			mask |= rightThumb
		case f == finger.LeftThumb:
			mask |= leftThumb
		case f.IsLeft():
			mask |= leftHand | leftmostFinger>>(2*(finger.LeftLittle-f))
		default:
			mask |= rightHand | leftmostFinger>>(2*(f-finger.RightIndex))
		}
	}
	return mask
}

// light sets the lights. They only help, so a failure is left for the capture to meet.
func (d *device) light(mask uint32) {
	if d.lights != 0 {
		d.setActiveLEDs(d.handle, mask&d.lights)
	}
}

// Rest also leaves the mode, in which the device would go on streaming.
func (d *device) Rest() {
	d.light(0)
	d.setMode(d.handle, noImage, sdk.PPI, topDown, 0, nil, nil, nil, nil)
}

func (d *device) Active() (bool, error) {
	var yes int32
	err := d.Failure(d.isActive(d.handle, &yes))
	return err == nil && yes != 0, err
}

// Beep gives each cue a pattern of its own. How they sound is not known.
func (d *device) Beep(cue devices.Cue) error {
	if !d.beeps {
		return nil
	}
	pattern := map[devices.Cue]int32{devices.CueTaken: 0, devices.CueGood: 1, devices.CueBad: 3}[cue]
	return d.Failure(d.beeper(d.handle, pattern, 100))
}

func (d *device) Take()        { d.takeResultImage(d.handle) }
func (d *device) Cancel()      { d.abort(d.handle) }
func (d *device) Close() error { return d.Failure(d.release(d.handle, 0)) }
