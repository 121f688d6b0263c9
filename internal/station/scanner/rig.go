package scanner

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/unsupported"
	"livescan/devices/virtual"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
	"livescan/internal/sys/message"
)

// ErrNoScanner means that no scanner is attached at all.
var ErrNoScanner = errors.New("No fingerprint scanner is connected. Plug one in.")

// Rig is the station's scanner. It stays open between captures, since some
// take seconds to start, and is opened again after it has been unplugged.
type Rig struct {
	Set      *scanners.Set
	wanted   string
	training bool
	firstUse FirstUse

	// met says that the wanted scanner has been open. It belongs to whoever has the turn.
	met bool

	// turn holds the open scanner, or nil, while nobody is using it.
	turn chan devices.Scanner
}

// NewRig returns the rig for the scanner that the settings name, among those of set.
func NewRig(st *station.Station, set *scanners.Set) *Rig {
	r := &Rig{Set: set, wanted: st.Settings.Scanner, training: st.Training, turn: make(chan devices.Scanner, 1)}
	r.firstUse = NewFirstUse(st)
	r.turn <- nil
	return r
}

// Use gives job the scanner to itself, after any earlier job has ended.
func (r *Rig) Use(ctx context.Context, job func(devices.Scanner) error) (err error) {
	var scanner devices.Scanner
	select {
	case scanner = <-r.turn:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer func() {
		if scanner != nil && (errors.Is(err, devices.ErrUnplugged) || errors.Is(err, devices.ErrTimeout) ||
			errors.Is(err, devices.ErrClosed)) {
			scanner.Close()
			scanner = nil
		}
		r.turn <- scanner
	}()
	if scanner == nil {
		opened, err := r.open(ctx)
		if err != nil {
			return err
		}
		scanner = opened
	}
	return job(scanner)
}

// open opens the scanner that the settings name, or else the best one attached.
// Training falls back on the virtual scanner, which real work never gets, but
// not once it has met the real one: a pulled cable must not change the subject.
func (r *Rig) open(ctx context.Context) (devices.Scanner, error) {
	attached := r.Set.List()
	if r.wanted != "" && (r.training || r.wanted != virtual.ID) {
		if slices.ContainsFunc(attached, func(info devices.Info) bool { return info.ID == r.wanted }) {
			scanner, err := r.Set.Open(ctx, r.wanted)
			r.met = r.met || err == nil
			return scanner, err
		}
		if !r.training || r.met {
			return nil, whyAbsent(r.wanted, attached)
		}
	}
	if r.training {
		return r.Set.Open(ctx, virtual.ID)
	}
	var reason error
	for _, info := range attached {
		// Windows seldom has libusb, and no ten-print scanner needs it there.
		if info.ID == virtual.ID || info.ID == unsupported.NoUSB && runtime.GOOS == "windows" {
			continue
		}
		scanner, err := r.Set.Open(ctx, info.ID)
		if err == nil {
			if err = live.CheckTenPrint(scanner, true); err == nil {
				return scanner, nil
			}
			scanner.Close()
		}
		reason = cmp.Or(reason, err) // ten-print scanners are listed first
	}
	return nil, cmp.Or(reason, ErrNoScanner)
}

// whyAbsent explains a scanner that is not listed. A driver that has failed knows no serials, so it lists another ID.
func whyAbsent(id string, attached []devices.Info) error {
	for _, info := range attached {
		if !info.Usable() && strings.HasPrefix(id, info.ID+":") {
			return message.Unpack(info.Needs, info.Wording).Wrap(devices.ErrUnplugged)
		}
	}
	return devices.ErrUnplugged
}

// Ready returns the scanner, or why it cannot take a ten-print now.
func (r *Rig) Ready(ctx context.Context) (info devices.Info, err error) {
	err = r.Use(ctx, func(scanner devices.Scanner) error {
		info = scanner.Info()
		if !slices.ContainsFunc(r.Set.List(), func(attached devices.Info) bool { return attached.ID == info.ID }) {
			return devices.ErrUnplugged
		}
		return r.CanBook(scanner)
	})
	return info, err
}

// Close closes the scanner once the present job has ended.
func (r *Rig) Close() {
	if scanner := <-r.turn; scanner != nil {
		scanner.Close()
	}
	r.turn <- nil
}

// UseByID is Use for any attached scanner, such as a one-finger reader that a booking would refuse.
func (r *Rig) UseByID(ctx context.Context, id string, job func(devices.Scanner) error) error {
	var held devices.Scanner
	select {
	case held = <-r.turn:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer func() { r.turn <- held }()
	if held != nil && held.Info().ID == id {
		err := job(held)
		if err != nil && ctx.Err() == nil { // the next use opens it afresh
			held.Close()
			held = nil
		}
		return err
	}
	scanner, err := r.Set.Open(ctx, id)
	if err != nil {
		return err
	}
	defer scanner.Close()
	return job(scanner)
}
