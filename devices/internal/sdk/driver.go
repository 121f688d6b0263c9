package sdk

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"livescan/devices"
	"livescan/devices/internal/dynlib"
	"livescan/devices/internal/trace"
	"livescan/devices/internal/usb"
	"livescan/internal/sys/message"
)

// Driver is the devices.Driver of a Family.
type Driver struct {
	trace.Log
	Host usb.Host

	silence atomic.Int64
	family  *Family
	files   []string

	mu  sync.Mutex
	api API
	// listed is the library's list, in its order, when arrivals was at listedAt.
	listed   []devices.Info
	listedAt int64
	opened   int
}

// New returns a family's driver. The library is loaded when it is first listed.
func New(family *Family) *Driver {
	d := &Driver{Host: usb.System{}, family: family, files: family.files()}
	d.SetSilence(3 * time.Second)
	return d
}

// SetSilence sets how long a capture may send nothing before the device is suspected.
func (d *Driver) SetSilence(limit time.Duration) { d.silence.Store(int64(limit)) }

// LibraryFiles returns the names or the path under which the library is looked for: none on a system that has none.
func (d *Driver) LibraryFiles() []string { return d.files }

// Claims reports whether the driver answers for a USB device.
func (d *Driver) Claims(vendor, product uint16) bool {
	_, ours := d.family.Model(usb.ID{Vendor: vendor, Product: product})
	return ours && len(d.files) > 0
}

// refresh loads the library if need be and asks it for its scanners. While one
// is open it asks only after a change has been announced, so as not to disturb a capture.
func (d *Driver) refresh() (err error) {
	if d.api == nil {
		if d.api, err = d.family.load(d.files, &d.Log); d.api == nil {
			return err
		}
	}
	now := arrivals.Load()
	if d.opened > 0 && now == d.listedAt {
		return nil
	}
	d.listed, d.listedAt = nil, now
	units, err := d.api.List()
	for i, unit := range units {
		if Callback(Preview) == 0 {
			unit.Err = message.Errorf("This build of livescan cannot drive %s scanners. "+
				"Use a build made with a C compiler (CGO_ENABLED=1).", d.family.Maker)
		}
		d.listed = append(d.listed, d.describe(unit, i+1))
	}
	return err
}

// describe describes the nth scanner. Its serial, where known, keeps its ID the same on any port.
func (d *Driver) describe(unit Unit, n int) devices.Info {
	f, model := d.family, cmp.Or(unit.Model, "scanner")
	info := devices.Info{
		ID: f.Driver + ":" + unit.Serial, Name: f.Maker + " " + model, Driver: f.Driver, Make: f.Maker,
		Model: model, Serial: unit.Serial,
	}
	if unit.Serial == "" {
		info.ID = usb.Numbered(f.Driver, n)
	}
	if unit.Err != nil {
		info.Needs, info.Wording = unit.Err.Error(), message.Of(unit.Err).Pack()
	}
	return info
}

// attached returns this maker's devices on the USB ports. It is empty where libusb is not installed.
func (d *Driver) attached() []usb.Address {
	addresses, _ := d.Host.List() // package unsupported reports a host that cannot list
	return slices.DeleteFunc(addresses, func(a usb.Address) bool { return !d.Claims(a.Vendor, a.Product) })
}

// forbidden returns usb.ErrAccess if this user may not open an attached scanner, which a library
// reports less clearly.
func (d *Driver) forbidden() error {
	for _, address := range d.attached() {
		if err := usb.Probe(d.Host, address); errors.Is(err, usb.ErrAccess) {
			return err
		}
	}
	return nil
}

// List implements devices.Driver.
func (d *Driver) List() []devices.Info {
	d.mu.Lock()
	defer d.mu.Unlock()
	err := d.refresh()
	if len(d.listed) > 0 {
		return slices.Clone(d.listed)
	}
	var models []string
	for _, address := range d.attached() {
		model, _ := d.family.Model(address.ID)
		models = append(models, model)
	}
	// Whoever named or installed a library wants to know why it fails, with or without libusb.
	if len(models) == 0 && err != nil && !errors.Is(err, devices.ErrUnplugged) &&
		(d.api != nil || os.Getenv(d.family.Variable) != "" || slices.ContainsFunc(d.files, dynlib.Present)) {
		models = []string{""}
	}
	if d.api != nil && len(models) > 0 {
		err = cmp.Or(d.forbidden(), err, message.Errorf("The maker's library does not see this scanner. "+
			"Plug it in again; if that fails, install the current %s and its USB driver.", d.family.Product))
	}
	var infos []devices.Info
	for i, model := range models {
		infos = append(infos, d.describe(Unit{Model: model, Err: err}, i+1))
	}
	return infos
}

// Open implements devices.Driver.
func (d *Driver) Open(ctx context.Context, id string) (devices.Scanner, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if err := cmp.Or(ctx.Err(), d.refresh()); err != nil {
		return nil, err
	}
	index := slices.IndexFunc(d.listed, func(info devices.Info) bool { return info.ID == id })
	if index < 0 {
		return nil, devices.ErrUnplugged
	}
	info := d.listed[index]
	if !info.Usable() {
		return nil, message.Unpack(info.Needs, info.Wording).Err()
	}
	box := newMailbox(&d.Log)
	device, about, err := d.api.Open(int32(index), box)
	s := &scanner{driver: d, device: device, box: box, info: info, can: about.Can}
	if err != nil {
		_ = s.release() // the failure to open says more
		return nil, cmp.Or(d.forbidden(), err)
	}
	s.info.Model, s.info.Serial = cmp.Or(about.Model, info.Model), cmp.Or(about.Serial, info.Serial)
	s.info.Name = info.Make + " " + s.info.Model
	s.can.PPI, s.can.Finishes, s.can.Operational = PPI, true, true
	box.takeKeys.Store(about.TakeKeys)
	box.stopKeys.Store(about.StopKeys)
	d.opened++
	return s, nil
}
