package realscan

import (
	"cmp"
	"errors"
	"image"

	"livescan/devices"
	"livescan/devices/internal/sdk"
	"livescan/nistbuild/finger"
)

// The capture modes.
const off, roll, oneFlat, twoFlat, leftFour, rightFour, otherTwoFlat = 0, 1, 2, 3, 4, 5, 0x13

// device is one open scanner.
type device struct {
	*library
	handle int32
	box    *sdk.Mailbox
	// thumbs is the mode in which this model takes two thumbs.
	thumbs int32
	// mode is that of the capture that runs.
	mode int32
}

func (l *library) Open(index int32, box *sdk.Mailbox) (sdk.Device, sdk.About, error) {
	d := &device{library: l, box: box}
	if err := l.Failure(l.initDevice(index, &d.handle)); err != nil {
		return nil, sdk.About{}, err
	}
	box.AnswerTo(d.handle)
	const product, serial, textSize, play, stop, pedal = 4, 20, 16, 0x20, 0x40, 0x80
	var info sdk.Record
	err := cmp.Or(
		l.Failure(l.getDeviceInfo(d.handle, &info)),
		l.Failure(l.onPreview(d.handle, sdk.Callback(sdk.HandlePreview))),
		l.Failure(l.onResult(d.handle, sdk.Callback(sdk.HandleResult))))
	// Only some models have keys, and only one has a pedal.
	if l.onKey(d.handle, sdk.Callback(sdk.HandleKeys)) >= 0 && l.setActiveKey(d.handle, play|stop|pedal) < 0 {
		l.setActiveKey(d.handle, play|stop)
	}
	can, noModes := d.findModes()
	return d, sdk.About{
		Model: info.Text(product, textSize), Serial: info.Text(serial, textSize), Can: can,
		TakeKeys: play | pedal, StopKeys: stop,
	}, cmp.Or(err, noModes)
}

// findModes tries each mode, since the library has no other way to tell which a model offers.
func (d *device) findModes() (devices.Capabilities, error) {
	defer d.Rest()
	var platen image.Rectangle
	offered := map[int32]bool{}
	for _, mode := range []int32{roll, oneFlat, otherTwoFlat, twoFlat, leftFour, rightFour} {
		err := d.Failure(d.setCaptureMode(d.handle, mode, 0, 0))
		if errors.Is(err, devices.ErrUnsupported) {
			continue
		} else if err != nil {
			return devices.Capabilities{}, err
		}
		var width, height int32
		d.getImageSize(d.handle, &width, &height)
		offered[mode], platen = true, platen.Union(image.Rect(0, 0, int(width), int(height)))
		if mode == twoFlat || mode == otherTwoFlat {
			d.thumbs = mode
		}
	}
	return devices.Capabilities{
		Platen: platen.Max, Rolls: offered[roll], Slaps: offered[leftFour] && offered[rightFour],
		TwoThumbs: d.thumbs != off,
	}, nil
}

func (d *device) Begin(request devices.Request) (sdk.Mode, error) {
	const normalSensitivity, withLamp, automatic, noTimeout, green = 0, 1, 1, 0, 1
	mode := map[devices.Impression]int32{
		devices.Roll: roll, devices.Flat: oneFlat, devices.Slap: rightFour, devices.TwoThumbs: d.thumbs,
	}[request.Impression()]
	if request.Position == finger.LeftFour {
		mode = leftFour
	}
	err := d.Failure(d.setCaptureMode(d.handle, mode, normalSensitivity, withLamp))
	if err == nil && mode != roll && mode != oneFlat {
		err = d.Failure(d.setMinimumFinger(d.handle, int32(request.Fingers())))
	}
	if err != nil {
		return sdk.Mode{}, err
	}
	for _, f := range request.Absent.Present(request.Position) {
		d.setFingerLED(d.handle, lightOf(f), green)
	}
	d.mode = mode
	return sdk.Mode{Mute: true}, d.Failure(d.startCapture(d.handle, automatic, noTimeout))
}

// lightOf returns a finger's light. They are numbered as both hands lie, from the left little finger.
func lightOf(f finger.Position) int32 {
	if f.IsLeft() {
		return int32(finger.LeftLittle-f) + 1
	}
	return int32(f) + 5
}

// Take takes a flat as it lies. A roll cannot be hurried: what lies on the platen is only a part of it.
func (d *device) Take() {
	if d.mode == roll {
		return
	}
	var pixels *byte
	var width, height int32
	if status := d.takeCurrentImageData(d.handle, 2000, &pixels, &width, &height); status >= 0 && pixels != nil {
		d.box.PostPrint(status, pixels, width, height)
		d.freeImageData(pixels)
	}
}

func (d *device) Cancel() {
	d.abortCapture(d.handle)
	d.mode = off
}

func (d *device) Active() (bool, error) {
	if d.isCapturing == nil { // then any call shows whether the scanner is still there
		var info sdk.Record
		return d.mode != off, d.Failure(d.getDeviceInfo(d.handle, &info))
	}
	var yes int32
	err := d.Failure(d.isCapturing(d.handle, &yes))
	return err == nil && yes != 0, err
}

func (d *device) Rest() {
	const all = 0
	d.setFingerLED(d.handle, all, 0)
	d.setModeLED(d.handle, all, 0)
	d.setCaptureMode(d.handle, off, 0, 0)
}

func (d *device) Beep(cue devices.Cue) error {
	if cue == devices.CueBad {
		return d.Failure(d.beep(d.handle, 2))
	}
	return d.Failure(d.beep(d.handle, 1))
}

func (d *device) Close() error { return d.Failure(d.exitDevice(d.handle)) }
