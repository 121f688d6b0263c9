// Package usb is the little of USB that the drivers need. libusb.go implements
// it on libusb-1.0, and is the only file that another binding would replace.
package usb

import (
	"context"
	"errors"
	"fmt"
	"time"

	"livescan/devices"
)

// Timeout is how long a device may take to answer.
const Timeout = 2 * time.Second

// The errors of USB itself. Transfers also fail with devices.ErrUnplugged, ErrTimeout and ErrBusy.
var (
	ErrAccess = errors.New("This user may not open the scanner. " +
		"Install the udev rule 60-livescan.rules in /etc/udev/rules.d, then plug the scanner in again.")
	ErrNoWinUSB = errors.New("Windows does not let livescan open this reader. Close the programs that use it, " +
		"and give it the WinUSB driver.")
	ErrNoLibrary = errors.New("USB readers cannot be looked for without libusb-1.0. Install it (Debian: " +
		"libusb-1.0-0; Windows: libusb-1.0.dll beside livescan), then start livescan again.")
)

// ID names a kind of device.
type ID struct{ Vendor, Product uint16 }

func (id ID) String() string { return fmt.Sprintf("%04x:%04x", id.Vendor, id.Product) }

// Address is one attached device. It changes when the device is plugged in again.
type Address struct {
	ID
	Bus, Number uint8
}

// Host is the computer's USB ports. It is safe for concurrent use.
type Host interface {
	// List returns the attached devices in a steady order.
	List() ([]Address, error)
	Open(Address) (Device, error)
}

// Setup is the header of a vendor's control request.
type Setup struct {
	Request      uint8
	Value, Index uint16
}

// Device is an open device. Transfers may overlap, but all must be over before Close.
type Device interface {
	Claim(iface int) error
	// ControlIn fills data and ControlOut sends it, whole and within Timeout.
	ControlIn(setup Setup, data []byte) error
	ControlOut(setup Setup, data []byte) error
	// Bulk and Interrupt start a read into buffer, which is the device's until Wait returns.
	Bulk(endpoint uint8, buffer []byte) (Read, error)
	Interrupt(endpoint uint8, buffer []byte) (Read, error)
	Close() error
}

// Read is a transfer under way.
type Read interface {
	// Wait returns how many bytes came, or cancels the read and returns the
	// cause when ctx ends. It must be called exactly once.
	Wait(ctx context.Context) (int, error)
}

// Await waits for a read that must come within Timeout.
func Await(ctx context.Context, read Read) (int, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, Timeout, devices.ErrTimeout)
	defer cancel()
	return read.Wait(ctx)
}

// Abandon cancels a read.
func Abandon(read Read) {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	_, _ = read.Wait(ctx) // whatever came is not wanted
}

// Probe returns why the device at an address cannot be opened, or nil.
func Probe(host Host, address Address) error {
	device, err := host.Open(address)
	if err != nil {
		return err
	}
	return device.Close()
}
