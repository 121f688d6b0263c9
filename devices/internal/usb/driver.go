package usb

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"livescan/devices"
	"livescan/internal/sys/message"
)

// Driver is the devices.Driver of one model of reader that is spoken to directly.
type Driver struct {
	Host Host
	ID   ID
	// Info describes the model. The first reader's ID is Info.Driver; the next have "-2" and so on added.
	Info devices.Info
	// Start takes over a device whose interface 0 is claimed.
	Start func(ctx context.Context, device Device, info devices.Info) (devices.Scanner, error)

	mu sync.Mutex
	// usable holds the addresses that have opened, and so are not probed again while in use.
	usable map[Address]bool
}

// reader is one attached reader.
type reader struct {
	address Address
	info    devices.Info
}

func (d *Driver) readers() []reader {
	addresses, _ := d.Host.List() // package unsupported reports a host that cannot list
	d.mu.Lock()
	defer d.mu.Unlock()
	var found []reader
	usable := map[Address]bool{}
	for _, address := range addresses {
		if address.ID != d.ID {
			continue
		}
		info := d.Info
		info.ID = Numbered(info.Driver, len(found)+1)
		if !d.usable[address] {
			if err := Probe(d.Host, address); errors.Is(err, devices.ErrUnplugged) {
				continue
			} else if err != nil {
				info.Needs, info.Wording = err.Error(), message.Of(err).Pack()
			}
		}
		usable[address] = info.Usable()
		found = append(found, reader{address, info})
	}
	d.usable = usable
	return found
}

// Numbered returns the ID of the nth scanner of a kind, counted from 1.
func Numbered(id string, n int) string {
	if n == 1 {
		return id
	}
	return fmt.Sprintf("%s-%d", id, n)
}

// Claims reports whether the driver answers for a USB device.
func (d *Driver) Claims(vendor, product uint16) bool { return d.ID == ID{vendor, product} }

// List implements devices.Driver.
func (d *Driver) List() []devices.Info {
	var infos []devices.Info
	for _, r := range d.readers() {
		infos = append(infos, r.info)
	}
	return infos
}

// Open implements devices.Driver.
func (d *Driver) Open(ctx context.Context, id string) (devices.Scanner, error) {
	for _, r := range d.readers() {
		if r.info.ID == id {
			return d.open(ctx, r)
		}
	}
	return nil, devices.ErrUnplugged
}

func (d *Driver) open(ctx context.Context, r reader) (devices.Scanner, error) {
	device, err := d.Host.Open(r.address)
	if err != nil {
		return nil, err
	}
	var scanner devices.Scanner
	if err = device.Claim(0); err == nil {
		scanner, err = d.Start(ctx, device, r.info)
	}
	if err != nil {
		return nil, errors.Join(err, device.Close())
	}
	return scanner, nil
}
