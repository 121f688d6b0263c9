package ibscan

import (
	"encoding/binary"

	"livescan/devices/internal/sdk"
)

// library is the functions of IBScanUltimate that we use.
// All return 0 for success, less for an error and more for a warning.
type library struct {
	*sdk.Library
	watching bool

	getDeviceCount          func(count *int32) int32
	getDeviceDescription    func(index int32, out *sdk.Record) int32
	openDevice              func(index int32, handle *int32) int32
	closeDevice             func(handle int32) int32
	registerCallbacks       func(handle, event int32, callback, context uintptr) int32
	getProperty             func(handle, id int32, out *sdk.Record) int32
	setProperty             func(handle, id int32, value string) int32
	isCaptureAvailable      func(handle, imageType, ppi int32, yes *int32) int32
	beginCaptureImage       func(handle, imageType, ppi int32, options uint32) int32
	cancelCaptureImage      func(handle int32) int32
	isCaptureActive         func(handle int32, yes *int32) int32
	takeResultImageManually func(handle int32) int32
	getOperableLEDs         func(handle int32, kind, count *int32, mask *uint32) int32
	setLEDs                 func(handle int32, mask uint32) int32
	setBeeper               func(handle, pattern int32, tone, length, reserved1, reserved2 uint32) int32
}

func bind(loaded *sdk.Library) sdk.API {
	l := &library{Library: loaded}
	sdk.Bind(loaded, "GetDeviceCount", &l.getDeviceCount)
	sdk.Bind(loaded, "GetDeviceDescription", &l.getDeviceDescription)
	sdk.Bind(loaded, "OpenDevice", &l.openDevice)
	sdk.Bind(loaded, "CloseDevice", &l.closeDevice)
	sdk.Bind(loaded, "RegisterCallbacks", &l.registerCallbacks)
	sdk.Bind(loaded, "GetProperty", &l.getProperty)
	sdk.Bind(loaded, "SetProperty", &l.setProperty)
	sdk.Bind(loaded, "IsCaptureAvailable", &l.isCaptureAvailable)
	sdk.Bind(loaded, "BeginCaptureImage", &l.beginCaptureImage)
	sdk.Bind(loaded, "CancelCaptureImage", &l.cancelCaptureImage)
	sdk.Bind(loaded, "IsCaptureActive", &l.isCaptureActive)
	sdk.Bind(loaded, "TakeResultImageManually", &l.takeResultImageManually)
	sdk.Bind(loaded, "GetOperableLEDs", &l.getOperableLEDs)
	sdk.Bind(loaded, "SetLEDs", &l.setLEDs)
	sdk.Bind(loaded, "SetBeeper", &l.setBeeper)
	return l
}

// textSize is the size of each of the library's texts.
const textSize = 128

func (l *library) List() ([]sdk.Unit, error) {
	if !l.watching {
		l.registerCallbacks(0, 0, sdk.Callback(sdk.Arrival), 0)
		l.watching = true
	}
	var count int32
	if err := l.Failure(l.getDeviceCount(&count)); err != nil {
		return nil, err
	}
	var units []sdk.Unit
	for index := range count {
		const serial, product, isLocked = 0, 128, 648
		var about sdk.Record
		err := l.Failure(l.getDeviceDescription(index, &about))
		if binary.NativeEndian.Uint32(about[isLocked:]) != 0 {
			err = errLocked
		}
		units = append(units,
			sdk.Unit{Model: about.Text(product, textSize), Serial: about.Text(serial, textSize), Err: err})
	}
	return units, nil
}
