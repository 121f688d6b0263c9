// Package virtual is a scanner with nobody at it, for training and for tests.
// It gives only frames, so its prints go through the same capture code as a
// real finger's. They are never operational.
package virtual

import (
	"context"
	"hash/fnv"
	"image"
	"slices"
	"sync"

	"livescan/devices"
	"livescan/devices/internal/synth"
	"livescan/nistbuild/finger"
)

// ID is the virtual scanner's ID, and the name of its driver.
const ID = "virtual"

var info = devices.Info{ID: ID, Name: "Virtual scanner", Driver: ID, Make: "LIVESCAN", Model: "VIRTUAL", Serial: "0"}

// Driver is the virtual scanner and its controls. Its zero value is plugged in
// and plays the subject of seed 0 at a finger's pace. It is safe for concurrent use.
type Driver struct {
	mu      sync.Mutex
	subject *synth.Subject
	prints  map[finger.Position]*image.Gray // played in place of the subject, if not nil
	takes   [finger.BothThumbs + 1]int
	faults  []Fault
	unpaced bool
	paused  bool
	// plugging counts each unplugging and plugging, so it is odd while unplugged.
	plugging int
}

// Print returns the image that the subject of a seed first gives at position p.
func Print(seed uint64, p finger.Position, absent finger.Absences) *image.Gray {
	return synth.NewSubject(seed).Print(p, absent, 0)
}

// Prints returns the ten-print that the subject of a seed first gives, without
// the images that absent explains. It is quicker than calling Print for each.
func Prints(seed uint64, absent finger.Absences) map[finger.Position]*image.Gray {
	subject, prints := synth.NewSubject(seed), map[finger.Position]*image.Gray{}
	for _, p := range finger.TenPrint() {
		if !absent.Explains(p) {
			prints[p] = subject.Print(p, absent, 0)
		}
	}
	return prints
}

// Seed returns the seed for a name such as a booking's ID, so that each
// booking has its own subject and a resumed one gets the same hands back.
func Seed(name string) uint64 {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return hash.Sum64()
}

// SetSubject brings the subject of a seed to the scanner. Prints given to Play still come first.
func (d *Driver) SetSubject(seed uint64) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.subject = synth.NewSubject(seed)
	clear(d.takes[:])
}

// Play shows these 500 ppi images, pixel for pixel, in place of the synthetic
// subject; nil brings the subject back. The images must not change afterward.
func (d *Driver) Play(prints map[finger.Position]*image.Gray) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.prints = prints
}

// SetPaced chooses between a finger's pace and, for tests, frames as fast as they are taken.
func (d *Driver) SetPaced(paced bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.unpaced = !paced
}

// SetPaused keeps the subject's hands off the platen, from the next touch on, or lets them go on.
func (d *Driver) SetPaused(paused bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.paused = paused
}

// Inject queues faults. Each capture plays the first that applies to it, so a fault of rolls waits for a roll.
func (d *Driver) Inject(faults ...Fault) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.faults = append(d.faults, faults...)
}

// Unplug pulls the scanner's cable.
func (d *Driver) Unplug() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.plugging |= 1
}

// Plug plugs the scanner in again. Like a real one it must then be opened anew.
func (d *Driver) Plug() {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.plugging += d.plugging & 1
}

// List returns the virtual scanner unless it is unplugged.
func (d *Driver) List() []devices.Info {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.plugging&1 == 1 {
		return nil
	}
	return []devices.Info{info}
}

// Open opens the virtual scanner.
func (d *Driver) Open(_ context.Context, id string) (devices.Scanner, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if id != ID || d.plugging&1 == 1 {
		return nil, devices.ErrUnplugged
	}
	return &scanner{driver: d, plugging: d.plugging}, nil
}

// nextFault takes the first queued fault that applies, or returns "".
func (d *Driver) nextFault(kind devices.Impression) Fault {
	d.mu.Lock()
	defer d.mu.Unlock()
	i := slices.IndexFunc(d.faults, func(f Fault) bool { return kind == devices.Roll || !f.OnlyRolls() })
	if i < 0 {
		return ""
	}
	fault := d.faults[i]
	d.faults = slices.Delete(d.faults, i, i+1)
	return fault
}

// nextPrint returns the next image for a position, or nil if the played prints have none.
func (d *Driver) nextPrint(p finger.Position, absent finger.Absences) *image.Gray {
	d.mu.Lock()
	if d.prints != nil {
		defer d.mu.Unlock()
		if p == 0 {
			p = finger.PlainRightThumb
		}
		return d.prints[p]
	}
	if d.subject == nil {
		d.subject = synth.NewSubject(0)
	}
	subject, take := d.subject, d.takes[p]
	d.takes[p]++
	d.mu.Unlock()
	return subject.Print(p, absent, take)
}
