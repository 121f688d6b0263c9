// Package devices is the contract between fingerprint scanners and the rest of
// the workstation. Each folder below it is one driver.
package devices

import (
	"context"
	"errors"
	"image"

	"livescan/internal/sys/message"
)

// The errors that every driver reports in the same way. Test them with errors.Is.
var (
	// ErrUnplugged is final for an open Scanner: close it and open the same ID again.
	ErrUnplugged = errors.New("The scanner is not connected. Plug it in; the booking goes on where it was.")
	// ErrTimeout means that the device stopped answering, never that a finger is slow to come.
	ErrTimeout = errors.New("The scanner does not answer. Unplug it, plug it in again and retry.")
	// ErrShortFrame ends one capture; the next may well succeed.
	ErrShortFrame = errors.New("The scanner sent an incomplete image. Plug it straight into the computer, " +
		"not into a hub, and retry.")
	// ErrNoPrint ends one capture in which the device saw a finger but could not use it.
	ErrNoPrint = errors.New("The scanner could not make a print from that. Wipe the platen, dry the finger and retry.")
	// ErrUnsupported answers a request that Capabilities rules out.
	ErrUnsupported = errors.New(
		"This scanner cannot take that kind of print. Choose a scanner that takes slaps and rolls.")
	// ErrBusy answers a second capture while one is running.
	ErrBusy = errors.New("The scanner is in use. Finish the other capture, or close the program that uses it.")
	// ErrClosed answers any use after Close.
	ErrClosed = errors.New("The scanner is closed. Choose it again.")
	// ErrStopped ends a capture at the press of the scanner's own stop button. It is also a context.Canceled.
	ErrStopped = message.Sprintf("The capture was stopped with the scanner's button.").Wrap(context.Canceled)
)

// Info names one scanner.
type Info struct {
	// ID stays the same when the scanner is unplugged and plugged in again.
	ID     string `json:"id"`
	Name   string `json:"name"`
	Driver string `json:"driver"`
	Make   string `json:"make,omitempty"`
	Model  string `json:"model,omitempty"`
	// Serial may be known only once the scanner is open.
	Serial string `json:"serial,omitempty"`
	// Needs says, in whole sentences, what an unusable scanner needs. It is empty for a usable one.
	Needs string `json:"needs,omitempty"`
	// Wording is to Needs what a finding's is to its message.
	Wording string `json:"-"`
}

// Usable reports whether the scanner can be opened.
func (i Info) Usable() bool { return i.Needs == "" }

// Capabilities is what an open scanner can do.
type Capabilities struct {
	// PPI is the nominal resolution, or 0 where it is unknown.
	PPI float64
	// Platen is the largest image, in pixels.
	Platen image.Point
	// Rolls, Slaps (four fingers) and TwoThumbs are the impressions offered besides one flat finger.
	Rolls, Slaps, TwoThumbs bool
	// Operational says that its prints may fill a real ten-print: they come
	// from a live finger at a scale that the maker has calibrated.
	Operational bool
	// Finishes says that the device decides when a print is complete and ends
	// each capture with a Finished frame. Other devices give only frames.
	Finishes bool
}

// Offers reports whether the scanner takes that kind of impression.
func (c Capabilities) Offers(kind Impression) bool {
	switch kind {
	case Flat:
		return true
	case Roll:
		return c.Rolls
	case Slap:
		return c.Slaps
	case TwoThumbs:
		return c.TwoThumbs
	}
	return false
}

// Cue is a signal to the officer through the scanner's beeper and lights.
type Cue int

// The cues.
const (
	CueTaken Cue = iota // the image is in: lift
	CueGood
	CueBad
)

// Scanner is one open device. Its methods are safe for concurrent use.
type Scanner interface {
	Info() Info
	Capabilities() Capabilities
	// Capture lights the guide for the request and calls watch, on the calling
	// goroutine, with each frame. It returns nil when watch answers Stop or
	// has seen a Finished frame, and ctx's error when ctx ends.
	Capture(ctx context.Context, request Request, watch func(Frame) Action) error
	// Signal gives a cue, and does nothing on a device without beeper or lights.
	// It may be called from watch.
	Signal(cue Cue) error
	// Button delivers presses of the device's own button, and holds at most one.
	// It is nil on a device that has none.
	Button() <-chan struct{}
	// Close ends a running capture with ErrClosed and waits for it, so it must
	// not be called from watch. It may be called twice.
	Close() error
}

// Driver finds and opens the scanners of one family.
type Driver interface {
	// List returns the scanners attached now, unusable ones included. It is quick enough to poll.
	List() []Info
	// Open opens a listed scanner. It returns ErrUnplugged if the scanner has gone.
	Open(ctx context.Context, id string) (Scanner, error)
}
