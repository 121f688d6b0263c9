package usb_test

import (
	"strings"
	"testing"

	"livescan/devices"
	"livescan/devices/internal/usb"
	"livescan/devices/internal/usbtest"
)

func TestEachReaderIsListedWithWhatItNeeds(t *testing.T) {
	id := usb.ID{Vendor: 1, Product: 2}
	host := &usbtest.Host{IDs: []usb.ID{id, {Vendor: 1, Product: 3}, id}, OpenError: usb.ErrAccess}
	driver := &usb.Driver{Host: host, ID: id, Info: devices.Info{Driver: "reader"}}
	listed := driver.List()
	if len(listed) != 2 || listed[0].ID != "reader" || listed[1].ID != "reader-2" ||
		!strings.Contains(listed[1].Needs, "60-livescan.rules") {
		t.Fatalf("without permission, listed %+v", listed)
	}
	host.OpenError = nil
	if listed := driver.List(); !listed[0].Usable() || !listed[1].Usable() {
		t.Errorf("with permission, listed %+v", listed)
	}
}
