// Package ibscan drives Integrated Biometrics scanners (Kojak, Five-0, Watson
// Mini, Sherlock and others) through the maker's IBScanUltimate library, which
// the customer installs and which is loaded at run time.
package ibscan

import (
	"errors"
	"slices"

	"livescan/devices"
	"livescan/devices/internal/sdk"
	"livescan/devices/internal/usb"
	"livescan/nistbuild/finding"
)

// LibraryVariable is the environment variable that gives the library's path,
// where it is not in the system's library folders.
const LibraryVariable = "LIVESCAN_IB_LIBRARY"

// New returns the driver. It loads the library into this process; package pipe can give it one of its own.
func New() devices.Driver { return sdk.New(&family) }

var errLocked = errors.New("The scanner is locked to another supplier's software. Ask the supplier to unlock it.")

var family = sdk.Family{
	Driver: "ibscan", Maker: "Integrated Biometrics", Product: "IBScanUltimate", Variable: LibraryVariable,
	Files:  map[string][]string{"linux": {"libIBScanUltimate.so"}, "windows": {"IBScanUltimate.dll"}},
	Prefix: "IBSU_", Model: model, Bind: bind, Occupied: 1, BottomUp: true,
	Qualities: map[devices.Advice][]int32{devices.PoorContact: {3}, devices.OffPlaten: sdk.Span(4, 7)},
	Errors: map[error][]int32{
		devices.ErrUnplugged:   {-100, -101, -102, -105, -106, -107, -200, -201, -202, -204, -205},
		devices.ErrBusy:        {-203, -206, -303},
		devices.ErrTimeout:     {-103, -104, -302},
		devices.ErrNoPrint:     {-300, -306, -307, -308},
		devices.ErrUnsupported: {-3, -207, -305},
		sdk.ErrInCallback:      {-6},
		sdk.ErrFileMissing:     {-7},
		sdk.ErrSlowPort:        {-209},
		errLocked:              {-217, -219, -220},
		errors.New("The scanner's license or lock data is missing, damaged or another scanner's. " +
			"Ask the supplier for the license of this scanner."): {-208, -215, -216, -218, -221, -222},
		errors.New("The scanner's firmware is too old. Ask Integrated Biometrics for an update."): {-211},
		errors.New("The scanner's finger sensor must be calibrated. " +
			"Ask Integrated Biometrics or the supplier to calibrate it."): {-212},
		errors.New("The scanner's calibration data is damaged, so its prints cannot be trusted. " +
			"Send it to Integrated Biometrics or the supplier for repair."): {-213},
		errors.New("The maker's library is too old for this scanner. Install the current IBScanUltimate."): {-214},
	},
	Warnings: map[finding.Finding][]int32{
		sdk.NoFinger: {302}, sdk.WrongCount: {303}, sdk.Slip: {304, 305, 306, 307, 604},
		sdk.OffPlaten: sdk.Span(512, 515), sdk.Wet: {601}, sdk.Fake: {603},
		finding.Warnf("brightness", "The scanner finds the print too light or too dark. Change the pressure."): {600},
		finding.Errorf("finger-count",
			"More than one finger touched during the roll. Hold the others off the platen."): {602},
	},
	Notices: append(sdk.Span(1, 301), 400, 605),
}

func model(id usb.ID) (string, bool) {
	if id.Vendor == 0x1fba { // as sold by Dermalog
		name, ours := map[uint16]string{0x0034: "Five-0", 0x0036: "Kojak"}[id.Product]
		return name, ours
	}
	for name, products := range map[string][]uint16{
		"Kojak": {0x1300, 0x1301, 0x1a00}, "Five-0": {0x1500, 0x1501}, "Watson Mini": {0x1020, 0x1021},
		"Watson": {0x1005, 0x1006}, "Sherlock": {0x1010, 0x1011}, "Curve": {0x1004}, "Columbo": {0x1100, 0x1101},
		"Columbo Mini": {0x7100}, "Holmes": {0x1200}, "Danno": {0x1600}, "Mannix": {0x1d00},
	} {
		if slices.Contains(products, id.Product) {
			return name, id.Vendor == 0x113f
		}
	}
	return "", id.Vendor == 0x113f
}
