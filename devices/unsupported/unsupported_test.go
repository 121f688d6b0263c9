package unsupported

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"livescan/devices"
	"livescan/devices/internal/usb"
	"livescan/devices/internal/usbtest"
	"livescan/devices/secugen"
)

func TestKnownScannersAreNamedAndOtherDevicesAreNot(t *testing.T) {
	host := &usbtest.Host{IDs: []usb.ID{
		{Vendor: 0x16d1, Product: 0x1026},
		{Vendor: 0x046d, Product: 0xc077}, // a mouse
		{Vendor: 0x0483, Product: 0x5740}, // a serial port by the maker of a reader's chip
		{Vendor: 0x1162, Product: 0x2200}, // has a driver
		{Vendor: 0x080b, Product: 0x0123},
		{Vendor: 0x16d1, Product: 0x1026},
	}}
	registry := devices.NewRegistry(&driver{host, []devices.Driver{secugen.New()}})
	var got []string
	for _, info := range registry.List() {
		got = append(got, info.ID+" "+info.Name)
		if _, err := registry.Open(t.Context(), info.ID); err == nil ||
			!strings.HasPrefix(err.Error(), info.Name+" is not supported") {
			t.Errorf("opening %s gave %v", info.ID, err)
		}
	}
	want := []string{"usb:16d1:1026 Suprema RealScan-G10", "usb:080b:0123 Cross Match 080b:0123",
		"usb:16d1:1026-2 Suprema RealScan-G10"}
	if !slices.Equal(got, want) {
		t.Errorf("listed %q, want %q", got, want)
	}
}

func TestOnlyAMissingLibraryIsWorthALine(t *testing.T) {
	if listed := (&driver{host: &usbtest.Host{ListError: usb.ErrNoLibrary}}).List(); len(listed) != 1 ||
		!strings.Contains(listed[0].Needs, "libusb-1.0-0") {
		t.Errorf("without libusb, listed %+v", listed)
	}
	if listed := (&driver{host: &usbtest.Host{ListError: errors.New("no USB")}}).List(); len(listed) > 0 {
		t.Errorf("without USB, listed %+v", listed)
	}
}
