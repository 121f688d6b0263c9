// Package sdk is the core of the drivers that work through a maker's library. It loads the library, lists its
// scanners and folds its callbacks into frames, so that a driver is little more than its calls and codes.
package sdk

import (
	"errors"

	"livescan/devices"
	"livescan/devices/internal/usb"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// PPI is the resolution of every capture.
const PPI = 500

// Family describes one maker's library.
type Family struct {
	// Driver begins the IDs of its scanners. Product is what the maker calls the library.
	Driver, Maker, Product string
	// Variable is the environment variable that gives the library's path.
	Variable string
	// Files are the library's names on each operating system, in the order to try them.
	Files map[string][]string
	// Prefix begins the name of each of its functions.
	Prefix string
	// Model names a USB device for when the library cannot, and reports whether it is this family's.
	Model func(usb.ID) (string, bool)
	// Bind binds the library's functions, and calls none.
	Bind func(*Library) API

	// Errors gives the meaning of the library's negative codes.
	Errors map[error][]int32
	// Warnings gives that of its positive codes. One that is in neither list draws a general warning.
	Warnings map[finding.Finding][]int32
	Notices  []int32
	// Occupied is the value of the Platen event that says that fingers are on it.
	Occupied int32
	// Qualities gives the advice for the states of the Quality event, in which 0 is no finger.
	Qualities map[devices.Advice][]int32
	// BottomUp says that the library is known to send an image's last row first.
	BottomUp bool
}

// API is a loaded library.
type API interface {
	List() ([]Unit, error)
	// Open opens the listed scanner with an index, and has its events sent to box.
	// A Device that comes with an error is closed by the caller.
	Open(index int32, box *Mailbox) (Device, About, error)
}

// Unit is one attached scanner.
type Unit struct {
	Model, Serial string
	// Err says why it cannot be used.
	Err error
}

// About is what a scanner tells once it is open.
type About struct {
	// Model and Serial are empty where the Unit had them.
	Model, Serial string
	Can           devices.Capabilities
	// TakeKeys and StopKeys are masks for the Keys event.
	TakeKeys, StopKeys int32
}

// Device is an open scanner.
type Device interface {
	// Begin starts a capture and lights its guides.
	Begin(devices.Request) (Mode, error)
	// Take asks for the print now. A failure needs no report: the capture goes on, or an event ends it.
	Take()
	Cancel()
	Active() (bool, error)
	// Rest puts the lights out once a capture is over.
	Rest()
	Beep(devices.Cue) error
	Close() error
}

// Mode is how a capture was begun.
type Mode struct {
	// Type is the library's number for the kind of image, if its events are sure to repeat it, and otherwise 0.
	Type int32
	// Miscounts says that the device expects more fingers than the subject has.
	Miscounts bool
	// Manual says that the device sends no previews and waits for Take.
	Manual bool
	// Mute says that the device tells nothing between its previews and its result.
	Mute bool
}

// Errors that the core acts on.
var (
	// ErrInCallback refuses a call that may be repeated once our callback has returned.
	ErrInCallback = errors.New("The scanner's library is busy. Try again.")
	// ErrUncleared refuses a capture until the platen is empty.
	ErrUncleared = errors.New("A finger is still on the platen. Lift it.")
	// ErrWaited ends a capture to which no finger came, and which is begun again.
	ErrWaited = errors.New("No finger came in time. Try again.")
	// ErrCanceled is the result of a capture that we canceled.
	ErrCanceled = errors.New("The capture was canceled. Try again.")
)

// Errors that several libraries report.
var (
	ErrFileMissing = errors.New("A file of the maker's library is missing. Install the library again.")
	ErrSlowPort    = errors.New(
		"The scanner needs a faster USB port. Plug it straight into a USB 2.0 or 3.0 port of the computer.")
	ErrDirty = errors.New("The scanner finds its platen dirty. Lift any finger and wipe the platen with a soft cloth.")
)

// NoPrint returns a devices.ErrNoPrint that gives its own advice.
func NoPrint(advice message.Text) error { return advice.Wrap(devices.ErrNoPrint) }

// The findings that several libraries report.
var (
	NoFinger = finding.Errorf("no-finger",
		"The scanner found no finger in the print. Press the finger flat on the platen.")
	WrongCount = finding.Errorf("finger-count",
		"The scanner counted the wrong number of fingers. Put them all down, or mark the missing ones.")
	Slip = finding.Errorf("slip",
		"The finger slipped and smeared the print. Take it again without sliding or twisting.")
	OffPlaten = finding.Errorf("off-platen", "A finger lies over the edge of the platen. Move it to the middle.")
	Wet       = finding.Warnf("wet-finger", "The finger is wet. Dry it and the platen.")
	Fake      = finding.Warnf("fake-finger",
		"The scanner doubts that this is bare skin. Look at the finger for glue or a covering.")
	Poor = finding.Warnf("scanner-warning", "The scanner finds this print poor. Look at the print before you keep it.")
)
