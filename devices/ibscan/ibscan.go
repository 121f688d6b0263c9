// Package ibscan drives Integrated Biometrics scanners (Kojak, Five-0, Watson
// Mini, Sherlock and others) through the maker's IBScanUltimate library, which
// the customer installs and which is loaded at run time.
package ibscan

import (
	"cmp"
	"context"
	"errors"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"

	"livescan/devices"
	"livescan/devices/internal/usb"
	"livescan/internal/sys/message"
)

// LibraryVariable is the environment variable that gives the library's path,
// where it is not in the system's library folders.
const LibraryVariable = "LIVESCAN_IB_LIBRARY"

const (
	driverName = "ibscan"
	maker      = "Integrated Biometrics"
)

var (
	errNoCallbacks = errors.New("This build of livescan cannot drive Integrated Biometrics scanners. " +
		"Use a build made with a C compiler (CGO_ENABLED=1).")
	errNotSeen = errors.New("The maker's library does not see this scanner. Plug it in again; if that fails, " +
		"install the current IBScanUltimate and its USB driver.")
)

// models names the scanners by USB id, for when the library cannot.
var models = func() map[usb.ID]string {
	all := map[usb.ID]string{{Vendor: 0x1fba, Product: 0x0034}: "Five-0", {Vendor: 0x1fba, Product: 0x0036}: "Kojak"}
	for name, products := range map[string][]uint16{
		"Kojak": {0x1300, 0x1301, 0x1a00}, "Five-0": {0x1500, 0x1501}, "Watson Mini": {0x1020, 0x1021},
		"Watson": {0x1005, 0x1006}, "Sherlock": {0x1010, 0x1011}, "Curve": {0x1004}, "Columbo": {0x1100, 0x1101},
		"Columbo Mini": {0x7100}, "Holmes": {0x1200}, "Danno": {0x1600}, "Mannix": {0x1d00},
	} {
		for _, product := range products {
			all[usb.ID{Vendor: 0x113f, Product: product}] = name
		}
	}
	return all
}()

type driver struct {
	path string
	host usb.Host
	// silence is how long a capture may send nothing before the device is suspected.
	silence time.Duration

	mu  sync.Mutex
	lib *library
	// listed is the library's list, in its order, when arrivals was at listedAt.
	listed   []devices.Info
	listedAt int64
	opened   int
}

// New returns the driver.
func New() devices.Driver {
	name := "libIBScanUltimate.so"
	if runtime.GOOS == "windows" {
		name = "IBScanUltimate.dll"
	}
	return &driver{path: cmp.Or(os.Getenv(LibraryVariable), name), host: usb.System{}, silence: 3 * time.Second}
}

// Claims reports whether the driver answers for a USB device.
func (d *driver) Claims(vendor, product uint16) bool {
	return vendor == 0x113f || models[usb.ID{Vendor: vendor, Product: product}] != ""
}

// refresh loads the library if need be and asks it for its scanners. While one
// is open it asks only after the library has announced a change, so as not to disturb a capture.
func (d *driver) refresh() error {
	if d.lib == nil {
		lib, err := loadLibrary(d.path)
		if err != nil {
			return err
		}
		if callbackFor(eventDeviceCount) != 0 {
			lib.registerCallbacks(0, eventDeviceCount, callbackFor(eventDeviceCount), 0)
		}
		d.lib = lib
	}
	now := arrivals.Load()
	if d.opened > 0 && now == d.listedAt {
		return nil
	}
	d.listed, d.listedAt = nil, now
	var count int32
	if err := failure(d.lib.getDeviceCount(&count)); err != nil {
		return err
	}
	for index := range count {
		d.listed = append(d.listed, d.describe(index))
	}
	return nil
}

func (d *driver) describe(index int32) devices.Info {
	var about description
	err := failure(d.lib.getDeviceDescription(index, &about))
	info := infoFor(about.product.String(), about.serial.String(), int(index)+1)
	if callbackFor(eventResult) == 0 {
		err = errNoCallbacks
	}
	if err != nil {
		info.Needs, info.Wording = err.Error(), message.Of(err).Pack()
	}
	return info
}

// infoFor describes the nth scanner. Its serial, where known, keeps its ID the same on any port.
func infoFor(model, serial string, n int) devices.Info {
	model = cmp.Or(model, "scanner")
	info := devices.Info{
		ID: driverName + ":" + serial, Name: maker + " " + model, Driver: driverName, Make: maker,
		Model: model, Serial: serial,
	}
	if serial == "" {
		info.ID = usb.Numbered(driverName, n)
	}
	return info
}

// attached returns this maker's devices on the USB ports. It is empty where libusb is not installed.
func (d *driver) attached() []usb.Address {
	addresses, _ := d.host.List() // package unsupported reports a host that cannot list
	return slices.DeleteFunc(addresses, func(a usb.Address) bool { return !d.Claims(a.Vendor, a.Product) })
}

// forbidden returns usb.ErrAccess if this user may not open an attached scanner, which the library
// reports less clearly.
func (d *driver) forbidden() error {
	for _, address := range d.attached() {
		if err := usb.Probe(d.host, address); errors.Is(err, usb.ErrAccess) {
			return err
		}
	}
	return nil
}

func (d *driver) List() []devices.Info {
	d.mu.Lock()
	defer d.mu.Unlock()
	err := d.refresh()
	if len(d.listed) > 0 {
		return slices.Clone(d.listed)
	}
	var infos []devices.Info
	for i, address := range d.attached() {
		infos = append(infos, infoFor(models[address.ID], "", i+1))
	}
	if len(infos) == 0 && d.lib == nil && d.path == os.Getenv(LibraryVariable) {
		infos = append(infos, infoFor("", "", 1)) // whoever named a library wants to know why it failed
	}
	if d.lib != nil {
		err = cmp.Or(d.forbidden(), err, errNotSeen)
	}
	for i := range infos {
		infos[i].Needs, infos[i].Wording = err.Error(), message.Of(err).Pack()
	}
	return infos
}

func (d *driver) Open(ctx context.Context, id string) (devices.Scanner, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := cmp.Or(ctx.Err(), d.refresh()); err != nil {
		return nil, err
	}
	index := slices.IndexFunc(d.listed, func(info devices.Info) bool { return info.ID == id })
	if index < 0 {
		return nil, devices.ErrUnplugged
	}
	if !d.listed[index].Usable() {
		return nil, message.Unpack(d.listed[index].Needs, d.listed[index].Wording).Err()
	}
	s := &scanner{driver: d, lib: d.lib, info: d.listed[index]}
	if err := failure(d.lib.openDevice(int32(index), &s.handle)); err != nil {
		return nil, cmp.Or(d.forbidden(), err)
	}
	if err := s.start(); err != nil {
		return nil, errors.Join(err, s.release())
	}
	d.opened++
	return s, nil
}
