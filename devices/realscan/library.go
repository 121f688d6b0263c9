package realscan

import (
	"errors"
	"slices"

	"livescan/devices"
	"livescan/devices/internal/sdk"
)

// library is the functions of the RealScan SDK that we use.
// All return 0 for success, less for an error and more for a warning.
type library struct {
	*sdk.Library
	started bool
	count   int32

	initSDK              func(settings *byte, options int32, count *int32) int32
	getDeviceCount       func(count *int32) int32 // nil in some releases
	initDevice           func(index int32, handle *int32) int32
	exitDevice           func(handle int32) int32
	getDeviceInfo        func(handle int32, out *sdk.Record) int32
	setCaptureMode       func(handle, mode, sensitivity, lamp int32) int32
	setMinimumFinger     func(handle, fingers int32) int32
	getImageSize         func(handle int32, width, height *int32) int32
	startCapture         func(handle, automatic, timeout int32) int32
	takeCurrentImageData func(handle, millis int32, pixels **byte, width, height *int32) int32
	freeImageData        func(pixels *byte) int32 // its result means nothing
	abortCapture         func(handle int32) int32
	isCapturing          func(handle int32, yes *int32) int32 // nil in some releases
	beep                 func(handle, count int32) int32
	setModeLED           func(handle, lamp, on int32) int32
	setFingerLED         func(handle, finger, color int32) int32
	setActiveKey         func(handle int32, mask uint32) int32

	onPreview, onResult, onKey func(handle int32, callback uintptr) int32
}

func bind(loaded *sdk.Library) sdk.API {
	l := &library{Library: loaded}
	sdk.Bind(loaded, "InitSDK", &l.initSDK)
	sdk.BindOptional(loaded, "GetDeviceCount", &l.getDeviceCount)
	sdk.Bind(loaded, "InitDevice", &l.initDevice)
	sdk.Bind(loaded, "ExitDevice", &l.exitDevice)
	sdk.Bind(loaded, "GetDeviceInfo", &l.getDeviceInfo)
	sdk.Bind(loaded, "SetCaptureMode", &l.setCaptureMode)
	sdk.Bind(loaded, "SetMinimumFinger", &l.setMinimumFinger)
	sdk.Bind(loaded, "GetImageSize", &l.getImageSize)
	sdk.Bind(loaded, "StartCapture", &l.startCapture)
	sdk.Bind(loaded, "TakeCurrentImageData", &l.takeCurrentImageData)
	sdk.Bind(loaded, "FreeImageData", &l.freeImageData)
	sdk.Bind(loaded, "AbortCapture", &l.abortCapture)
	sdk.BindOptional(loaded, "IsCapturing", &l.isCapturing)
	sdk.Bind(loaded, "Beep", &l.beep)
	sdk.Bind(loaded, "SetModeLED", &l.setModeLED)
	sdk.Bind(loaded, "SetFingerLED", &l.setFingerLED)
	sdk.Bind(loaded, "SetActiveKey", &l.setActiveKey)
	sdk.Bind(loaded, "RegisterPreviewCallback", &l.onPreview)
	sdk.Bind(loaded, "RegisterCaptureDataCallback", &l.onResult)
	sdk.Bind(loaded, "RegisterKeypadCallback", &l.onKey)
	return l
}

// List can only count: a scanner tells its model and serial once it is open.
func (l *library) List() ([]sdk.Unit, error) {
	const alreadyStarted = -11
	var code int32
	if l.started && l.getDeviceCount != nil {
		code = l.getDeviceCount(&l.count)
	} else if code = l.initSDK(nil, 0, &l.count); code == alreadyStarted {
		code = 0
	}
	if err := l.Failure(code); errors.Is(err, devices.ErrUnplugged) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	l.started = true
	return slices.Repeat([]sdk.Unit{{Model: "RealScan"}}, int(max(0, l.count))), nil
}
