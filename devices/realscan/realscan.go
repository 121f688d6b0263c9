// Package realscan drives Suprema (now Xperix) RealScan scanners through the maker's
// library, which the customer installs and which is loaded at run time.
package realscan

import (
	"errors"

	"livescan/devices"
	"livescan/devices/internal/sdk"
	"livescan/devices/internal/usb"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// LibraryVariable is the environment variable that gives the library's path,
// where it is not in the system's library folders.
const LibraryVariable = "LIVESCAN_REALSCAN_LIBRARY"

// New returns the driver. It loads the library into this process; package pipe can give it one of its own.
func New() devices.Driver { return sdk.New(&family) }

var family = sdk.Family{
	Driver: "realscan", Maker: "Suprema", Product: "RealScan SDK", Variable: LibraryVariable,
	Files:  map[string][]string{"linux": {"libRS_SDK.so"}, "windows": {"RS_SDK.dll", "RS_SDK_64.dll"}},
	Prefix: "RS_", Model: model, Bind: bind,
	Errors: map[error][]int32{
		devices.ErrUnplugged:   {-100, -101, -102, -105, -108, -109, -110, -111, -124},
		devices.ErrBusy:        {-106, -107, -212},
		devices.ErrNoPrint:     {-207, -221, -228, -230},
		devices.ErrUnsupported: {-2, -200},
		sdk.ErrDirty:           {-115},
		sdk.ErrUncleared:       {-116},
		sdk.ErrWaited:          {-202},
		sdk.ErrCanceled:        {-203},
		errors.New("The maker's library does not support this scanner. Install the current RealScan SDK."): {-104},
		errors.New("Too much light falls on the scanner. Shade it from the sun and from lamps."):           {-117},
		sdk.NoPrint(message.Sprintf("The scanner refused the roll. Roll again in one slow, even movement " +
			"from nail to nail, without sliding or lifting.")): {-206, -208, -209, -211, -214},
		sdk.NoPrint(message.Sprintf("The print is too faint or too small. " +
			"Moisten the finger and press it flatter.")): {-210, -224, -225},
		sdk.NoPrint(message.Sprintf("The print is too dark. Dry the finger and press more lightly.")): {-226, -227},
		sdk.NoPrint(message.Sprintf("The fingers moved. Hold them still.")):                           {-222},
		sdk.NoPrint(message.Of(sdk.WrongCount.Err())):                                                 {-223},
	},
	Warnings: map[finding.Finding][]int32{
		sdk.Fake: {133}, sdk.Poor: append(sdk.Span(701, 709), 134, 601),
		finding.Warnf("outside-light",
			"Too much light falls on the scanner. Shade it from the sun and from lamps."): {117},
	},
}

// model claims all of the maker's devices but the BioMini readers, since only the G10's id is known.
func model(id usb.ID) (string, bool) {
	name := "RealScan"
	if id.Product == 0x1026 {
		name = "RealScan-G10"
	}
	return name, id.Vendor == 0x16d1 && id.Product>>8 != 0x04
}
