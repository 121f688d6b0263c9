// Package unsupported names the attached scanners that no driver can use, so
// that the officer is told why nothing happens.
package unsupported

import (
	"context"
	"errors"

	"livescan/devices"
	"livescan/devices/internal/usb"
	"livescan/internal/sys/message"
)

const driverName = "unsupported"

// NoUSB is the ID of the entry that is listed when libusb is missing.
const NoUSB = "usb"

// makers are the vendors all of whose products, bar those with a driver, are fingerprint scanners that we cannot use.
var makers = map[uint16]string{
	0x05ba: "DigitalPersona", 0x080b: "Cross Match", 0x1162: "SecuGen",
	0x1491: "Futronic", 0x16d1: "Suprema", 0x1b55: "ZKTeco", 0x1fba: "Dermalog",
}

type model struct{ maker, name string }

var models = map[usb.ID]model{
	{Vendor: 0x0483, Product: 0x2015}: {"UPEK", "TouchChip"},
	{Vendor: 0x0483, Product: 0x2017}: {"UPEK", "TouchChip"},
	{Vendor: 0x147e, Product: 0x3001}: {"UPEK", "TouchChip"},
	{Vendor: 0x05ba, Product: 0x0007}: {"DigitalPersona", "U.are.U 4000"},
	{Vendor: 0x05ba, Product: 0x0008}: {"DigitalPersona", "U.are.U 4000"},
	{Vendor: 0x1491, Product: 0x0020}: {"Futronic", "FS80"},
	{Vendor: 0x1491, Product: 0x0025}: {"Futronic", "FS81H"},
	{Vendor: 0x1491, Product: 0x0088}: {"Futronic", "FS88"},
	{Vendor: 0x16d1, Product: 0x0401}: {"Suprema", "BioMini"},
	{Vendor: 0x16d1, Product: 0x1026}: {"Suprema", "RealScan-G10"},
	{Vendor: 0x1b55, Product: 0x0840}: {"ZKTeco", "ZK4500"},
}

// Claimer is a driver that answers for certain USB devices itself.
type Claimer interface {
	Claims(vendor, product uint16) bool
}

type driver struct {
	host   usb.Host
	others []devices.Driver
}

// New returns a driver that lists the known scanners which none of the other drivers claims.
func New(others ...devices.Driver) devices.Driver { return &driver{usb.System{}, others} }

func (d *driver) claimed(id usb.ID) bool {
	for _, other := range d.others {
		if claimer, ok := other.(Claimer); ok && claimer.Claims(id.Vendor, id.Product) {
			return true
		}
	}
	return false
}

func (d *driver) List() []devices.Info {
	addresses, err := d.host.List()
	if errors.Is(err, usb.ErrNoLibrary) {
		return []devices.Info{{
			ID: NoUSB, Name: "USB readers", Driver: driverName, Needs: err.Error(), Wording: message.Of(err).Pack(),
		}}
	}
	// Any other failure means a computer without USB, which has no scanner to name.
	var infos []devices.Info
	seen := map[usb.ID]int{}
	for _, address := range addresses {
		known, ok := identify(address.ID)
		if !ok || d.claimed(address.ID) {
			continue
		}
		seen[address.ID]++
		name := known.maker + " " + known.name
		needs := message.Sprintf("%s is not supported: livescan has no driver for it. "+
			"Use a ten-print scanner that the manual lists, or ink a card and scan it.", name)
		infos = append(infos, devices.Info{
			ID: usb.Numbered("usb:"+address.String(), seen[address.ID]), Name: name, Driver: driverName,
			Make: known.maker, Model: known.name, Needs: needs.English, Wording: needs.Pack(),
		})
	}
	return infos
}

func identify(id usb.ID) (model, bool) {
	if known, ok := models[id]; ok {
		return known, true
	}
	maker, ok := makers[id.Vendor]
	return model{maker, id.String()}, ok
}

func (d *driver) Open(context.Context, string) (devices.Scanner, error) {
	return nil, devices.ErrUnsupported
}
