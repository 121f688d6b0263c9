// Package lscan drives HID Crossmatch scanners (Guardian, Patrol) through the maker's L SCAN Essentials
// library, which the customer installs and which is loaded at run time. The library exists only for Windows.
package lscan

import (
	"errors"

	"livescan/devices"
	"livescan/devices/internal/sdk"
	"livescan/devices/internal/usb"
	"livescan/nistbuild/finding"
)

// LibraryVariable is the environment variable that gives the library's path,
// where it is not in the system's library folders.
const LibraryVariable = "LIVESCAN_LSCAN_LIBRARY"

// New returns the driver. It loads the library into this process; package pipe can give it one of its own.
func New() devices.Driver { return sdk.New(&family) }

var family = sdk.Family{
	Driver: "lscan", Maker: "Crossmatch", Product: "L SCAN Essentials", Variable: LibraryVariable,
	Files:  map[string][]string{"windows": {"LScanEssentials.dll"}},
	Prefix: "LSCAN_", Bind: bind, Occupied: 0,
	Model: func(id usb.ID) (string, bool) { return "", id.Vendor == 0x080b },
	Qualities: map[devices.Advice][]int32{
		devices.PoorContact: {2}, devices.OffPlaten: append(sdk.Span(8, 14), 5),
	},
	Errors: map[error][]int32{
		devices.ErrUnplugged:   {-600, -601, -603, -604, -606, -608},
		devices.ErrBusy:        {-605, -609, -625},
		devices.ErrTimeout:     {-602, -628},
		devices.ErrNoPrint:     {-627, -660, -661, -662, -663},
		devices.ErrUnsupported: {-3, -610, -633},
		sdk.ErrInCallback:      {-6},
		sdk.ErrFileMissing:     {-7},
		sdk.ErrSlowPort:        {-618},
		errors.New("The scanner's license file is damaged or another scanner's. " +
			"Ask the supplier for the license of this scanner."): {-617},
	},
	Warnings: map[finding.Finding][]int32{
		sdk.NoFinger: {604}, sdk.Poor: {605, 801}, sdk.Fake: {704},
		finding.Warnf("dirty-platen",
			"The platen is dirty, and the marks may show in the print. Wipe it with a soft cloth."): {dirtyPlaten},
		// Which fault each of these codes stands for is not certain.
		finding.Errorf("slip", "The scanner found a fault in the roll. Roll again in one even movement, without "+
			"sliding, lifting or reaching the edge."): append(sdk.Span(608, 639), sdk.Span(664, 667)...),
	},
	Notices: []int32{600, 603},
}

const dirtyPlaten = 601
