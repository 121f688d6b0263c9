package ibscan

import (
	"errors"
	"image"
	"strconv"

	"livescan/devices"
	"livescan/devices/internal/sdk"
	"livescan/nistbuild/finger"
)

// The types of image.
const roll, oneFlat, twoFlat, fourFlat, threeFlat = 1, 2, 3, 4, 5

// events are the callbacks of a device, by the library's numbers.
var events = [...]sdk.Event{
	1: sdk.LinkLost, 2: sdk.Preview, 3: sdk.Taking, 4: sdk.Taken, 6: sdk.Quality, 7: sdk.Count, 9: sdk.Platen,
	11: sdk.Warning, 12: sdk.Result, 13: sdk.Keys,
}

// device is one open scanner.
type device struct {
	*library
	handle int32
	// lights is the mask of the lights that show which fingers are wanted; 0 on a device without them.
	lights uint32
}

func (l *library) Open(index int32, box *sdk.Mailbox) (sdk.Device, sdk.About, error) {
	d := &device{library: l}
	if err := l.Failure(l.openDevice(index, &d.handle)); err != nil {
		return nil, sdk.About{}, err
	}
	for number, event := range events {
		if event == sdk.Arrival {
			continue
		}
		// A device without buttons may refuse that event.
		err := l.Failure(l.registerCallbacks(d.handle, int32(number), sdk.Callback(event), box.Token))
		if err != nil && !errors.Is(err, devices.ErrUnsupported) {
			return d, sdk.About{}, err
		}
	}
	// A device that cannot give one of these warnings refuses its property.
	const width, height, smear, edge, wet, fake = 10, 11, 19, 32, 33, 41
	l.setProperty(d.handle, smear, "1")
	for _, warning := range []int32{edge, wet, fake} {
		l.setProperty(d.handle, warning, "TRUE")
	}
	const fourFingerLights = 2
	var kind, count int32
	var mask uint32
	if l.getOperableLEDs(d.handle, &kind, &count, &mask) >= 0 && kind == fourFingerLights {
		d.lights = mask
	}
	const leftButton, rightButton = 1, 2
	return d, sdk.About{TakeKeys: leftButton, StopKeys: rightButton, Can: devices.Capabilities{
		Platen: image.Pt(d.number(width), d.number(height)),
		Rolls:  d.offers(roll), Slaps: d.offers(fourFlat), TwoThumbs: d.offers(twoFlat),
	}}, nil
}

func (d *device) offers(imageType int32) bool {
	var yes int32
	return d.isCaptureAvailable(d.handle, imageType, sdk.PPI, &yes) >= 0 && yes != 0
}

// number returns a numeric property, or 0 if the device has none.
func (d *device) number(id int32) int {
	var value sdk.Record
	d.getProperty(d.handle, id, &value)
	n, _ := strconv.Atoi(value.Text(0, textSize))
	return n
}

// modeFor chooses the type that counts as many fingers as the subject has, where there is one. A hand
// with one finger keeps the slap's type, since that for one finger sees only a part of the platen.
func (d *device) modeFor(request devices.Request) sdk.Mode {
	switch kind, fingers := request.Impression(), request.Fingers(); {
	case kind == devices.Roll:
		return sdk.Mode{Type: roll}
	case kind == devices.Flat:
		return sdk.Mode{Type: oneFlat}
	case kind == devices.TwoThumbs:
		return sdk.Mode{Type: twoFlat, Miscounts: fingers < 2}
	case fingers == 3 && d.offers(threeFlat):
		return sdk.Mode{Type: threeFlat}
	case fingers == 2 && d.offers(twoFlat):
		return sdk.Mode{Type: twoFlat}
	default:
		return sdk.Mode{Type: fourFlat, Miscounts: fingers < 4}
	}
}

func (d *device) Begin(request devices.Request) (sdk.Mode, error) {
	const autoContrast, autoCapture, ignoreCount = 1, 2, 4
	mode, options := d.modeFor(request), uint32(autoContrast|autoCapture)
	if mode.Miscounts {
		options |= ignoreCount
	}
	d.light(guides(request))
	return mode, d.Failure(d.beginCaptureImage(d.handle, mode.Type, sdk.PPI, options))
}

// greenLights are those of the fingers, from the right thumb to the left little finger.
var greenLights = [...]uint32{
	finger.RightThumb: 0x40000, 0x1000, 0x4000, 0x100, 0x400, 0x10000, 0x400000, 0x100000, 0x4000000, 0x1000000,
}

// guides returns the lights for a request: each finger, its hand or the thumbs, and the sign for rolling.
func guides(request devices.Request) (mask uint32) {
	const rolling, leftHand, thumbs, rightHand = 0x10, 0x20, 0x40, 0x80
	for _, f := range request.Absent.Present(request.Position) {
		switch mask |= greenLights[f]; {
		case f == finger.RightThumb || f == finger.LeftThumb:
			mask |= thumbs
		case f.IsLeft():
			mask |= leftHand
		default:
			mask |= rightHand
		}
	}
	if request.Position.IsRolled() {
		mask |= rolling
	}
	return mask
}

// light sets the lights. They only help, so a failure is left for the capture to meet.
func (d *device) light(mask uint32) {
	if d.lights != 0 {
		d.setLEDs(d.handle, mask&d.lights)
	}
}

func (d *device) Active() (bool, error) {
	var yes int32
	err := d.Failure(d.isCaptureActive(d.handle, &yes))
	return err == nil && yes != 0, err
}

// beeps are each a tone from 0 (low) to 2, and its length in steps of 25 ms.
var beeps = map[devices.Cue][2]uint32{devices.CueTaken: {1, 2}, devices.CueGood: {2, 4}, devices.CueBad: {0, 20}}

func (d *device) Beep(cue devices.Cue) error {
	return d.Failure(d.setBeeper(d.handle, 0, beeps[cue][0], beeps[cue][1], 0, 0))
}

func (d *device) Take()        { d.takeResultImageManually(d.handle) }
func (d *device) Cancel()      { d.cancelCaptureImage(d.handle) }
func (d *device) Rest()        { d.light(0) }
func (d *device) Close() error { return d.Failure(d.closeDevice(d.handle)) }
