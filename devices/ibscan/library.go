package ibscan

import (
	"bytes"
	"errors"

	"livescan/devices"
	"livescan/devices/internal/dynlib"
	"livescan/internal/sys/message"
)

// library is the functions of IBScanUltimate that we use, each without its prefix.
// All return 0 for success, less for an error and more for a warning.
type library struct {
	getDeviceCount          func(count *int32) int32
	getDeviceDescription    func(index int32, out *description) int32
	openDevice              func(index int32, handle *int32) int32
	closeDevice             func(handle int32) int32
	registerCallbacks       func(handle int32, event eventKind, callback, context uintptr) int32
	getProperty             func(handle, id int32, out *text) int32
	setProperty             func(handle, id int32, value string) int32
	isCaptureAvailable      func(handle int32, kind captureType, ppi int32, yes *int32) int32
	beginCaptureImage       func(handle int32, kind captureType, ppi int32, options uint32) int32
	cancelCaptureImage      func(handle int32) int32
	isCaptureActive         func(handle int32, yes *int32) int32
	takeResultImageManually func(handle int32) int32
	getOperableLEDs         func(handle int32, kind, count *int32, mask *uint32) int32
	setLEDs                 func(handle int32, mask uint32) int32
	setBeeper               func(handle, pattern int32, tone, length, reserved1, reserved2 uint32) int32
}

// text is a NUL-terminated string of the library's.
type text [128]byte

func (t *text) String() string {
	value, _, _ := bytes.Cut(t[:], []byte{0})
	return string(bytes.TrimSpace(bytes.ToValidUTF8(value, nil)))
}

// description is one attached scanner. It is padded far beyond the 780 bytes
// of release 3.9.2, in case a later release writes more.
type description struct {
	serial, product text
	_               [4096 - 2*len(text{})]byte
}

type captureType int32

var captureTypes = map[devices.Impression]captureType{
	devices.Roll: 1, devices.Flat: 2, devices.TwoThumbs: 3, devices.Slap: 4,
}

const (
	ppi = 500

	optionAutoContrast = 1
	optionAutoCapture  = 2
	optionIgnoreCount  = 4

	propertyWidth        = 10
	propertyHeight       = 11
	propertySmearNotices = 19
)

func loadLibrary(name string) (*library, error) {
	loaded, err := dynlib.Open(name)
	if err != nil {
		return nil, message.Errorf("This scanner needs its maker's library %s, which could not be loaded (%w). "+
			"Install IBScanUltimate from Integrated Biometrics.", name, err)
	}
	l := &library{}
	dynlib.Bind(loaded, "IBSU_GetDeviceCount", &l.getDeviceCount)
	dynlib.Bind(loaded, "IBSU_GetDeviceDescription", &l.getDeviceDescription)
	dynlib.Bind(loaded, "IBSU_OpenDevice", &l.openDevice)
	dynlib.Bind(loaded, "IBSU_CloseDevice", &l.closeDevice)
	dynlib.Bind(loaded, "IBSU_RegisterCallbacks", &l.registerCallbacks)
	dynlib.Bind(loaded, "IBSU_GetProperty", &l.getProperty)
	dynlib.Bind(loaded, "IBSU_SetProperty", &l.setProperty)
	dynlib.Bind(loaded, "IBSU_IsCaptureAvailable", &l.isCaptureAvailable)
	dynlib.Bind(loaded, "IBSU_BeginCaptureImage", &l.beginCaptureImage)
	dynlib.Bind(loaded, "IBSU_CancelCaptureImage", &l.cancelCaptureImage)
	dynlib.Bind(loaded, "IBSU_IsCaptureActive", &l.isCaptureActive)
	dynlib.Bind(loaded, "IBSU_TakeResultImageManually", &l.takeResultImageManually)
	dynlib.Bind(loaded, "IBSU_GetOperableLEDs", &l.getOperableLEDs)
	dynlib.Bind(loaded, "IBSU_SetLEDs", &l.setLEDs)
	dynlib.Bind(loaded, "IBSU_SetBeeper", &l.setBeeper)
	if err := loaded.Err(); err != nil {
		return nil, message.Errorf("The maker's library is too old or damaged (%w). "+
			"Install IBScanUltimate 3.9 or later from Integrated Biometrics.", err)
	}
	return l, nil
}

// The error codes that the driver acts on.
const (
	codeNotSupported = -3
	codeLocked       = -6
)

// failure returns the error for a return code, or nil for success or a warning.
func failure(code int32) error {
	switch code {
	case -100, -101, -102, -103, -104, -105, -106, -107, -200, -201, -204, -205:
		return devices.ErrUnplugged
	case -203, -206, -303:
		return devices.ErrBusy
	case -302:
		return devices.ErrTimeout
	case -300, -306, -307, -308:
		return devices.ErrNoPrint
	case codeNotSupported, -305:
		return devices.ErrUnsupported
	case -7:
		return errors.New("A file of the maker's library is missing. Install IBScanUltimate again.")
	case -208, -220:
		return errors.New("The scanner is locked to another supplier's software. Ask the supplier to unlock it.")
	case -209:
		return errors.New(
			"The scanner needs a faster USB port. Plug it straight into a USB 2.0 or 3.0 port of the computer.")
	case -211:
		return errors.New("The scanner's firmware is too old. Ask Integrated Biometrics for an update.")
	case -214:
		return errors.New("The maker's library is too old for this scanner. Install the current IBScanUltimate.")
	}
	if code < 0 {
		return message.Errorf("The scanner's library reports error %d. Unplug the scanner and plug it in again.", code)
	}
	return nil
}
