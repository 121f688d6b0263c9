// Package capture holds the prints of one booking: 14 positions, the attempts
// at each and their state. Its subpackages turn frames, slaps and cards into prints.
package capture

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// maxAttempts bounds what is kept of one position, and so the size of a draft.
const maxAttempts = 4

// Booking is the state of the 14 positions. The zero value is an empty booking.
// It is not safe for concurrent use; hand a Clone to another goroutine.
type Booking struct {
	// Wanted lists the positions that the transaction carries. Empty means the 14 of a ten-print.
	Wanted []finger.Position `json:"wanted,omitempty"`
	// Attempts holds each position's prints: first the one in use, then the others, newest first.
	Attempts map[finger.Position][]Print `json:"attempts,omitempty"`
	Absences finger.Absences             `json:"absences,omitempty"`
	// Partial holds the positions whose print is submitted although an absence
	// explains it, as when part of a finger remains.
	Partial map[finger.Position]bool `json:"partial,omitempty"`
}

// Order returns the positions as they are taken. Plain images come first,
// because each roll is then compared with them while the finger is at hand.
func (b *Booking) Order() []finger.Position {
	plain := []finger.Position{finger.RightFour, finger.LeftFour, finger.BothThumbs, finger.PlainRightThumb,
		finger.PlainLeftThumb}
	return slices.DeleteFunc(append(plain, finger.Rolls()...), func(p finger.Position) bool { return !b.Wants(p) })
}

// Wants reports whether the transaction carries an image at p.
func (b *Booking) Wants(p finger.Position) bool {
	if len(b.Wanted) == 0 {
		return p.InTenPrint()
	}
	return slices.Contains(b.Wanted, p)
}

// Prints returns what would be submitted.
func (b *Booking) Prints() map[finger.Position]Print {
	prints := map[finger.Position]Print{}
	for _, p := range b.Order() {
		if taken, ok := b.Print(p); ok {
			prints[p] = taken
		}
	}
	return prints
}

// Clone returns a copy that later changes to b do not reach.
func (b *Booking) Clone() Booking {
	clone := Booking{
		Wanted: b.Wanted, Attempts: map[finger.Position][]Print{}, Absences: maps.Clone(b.Absences),
		Partial: maps.Clone(b.Partial),
	}
	for p, attempts := range b.Attempts {
		clone.Attempts[p] = slices.Clone(attempts)
	}
	return clone
}

// Print returns the print that would be submitted for p.
func (b *Booking) Print(p finger.Position) (Print, bool) {
	attempts := b.Attempts[p]
	if len(attempts) == 0 || !b.Wants(p) || b.setAside(p, attempts[0]) {
		return Print{}, false
	}
	return attempts[0], true
}

// setAside reports whether an absence takes the place of a print. A sound plain
// image of a finger that merely could not be rolled is still evidence, and stays.
func (b *Booking) setAside(p finger.Position, taken Print) bool {
	if !b.Absences.Explains(p) || b.Partial[p] {
		return false
	}
	allAmputated := !slices.ContainsFunc(p.Fingers(), func(f finger.Position) bool {
		return b.Absences[f] != finger.Amputated
	})
	return p.IsRolled() || allAmputated || taken.State() == Failed
}

// State returns where p stands.
func (b *Booking) State(p finger.Position) State {
	if taken, ok := b.Print(p); ok {
		return taken.State()
	}
	if b.Absences.Explains(p) {
		return Absent
	}
	return Waiting
}

// Unsettled returns the positions that still need work, in capture order.
func (b *Booking) Unsettled() []finger.Position {
	return slices.DeleteFunc(b.Order(), func(p finger.Position) bool { return b.State(p).Settled() })
}

// Next returns the first position after p that needs work, going round to
// the start. With p zero it begins at the start. It is false when none is left.
func (b *Booking) Next(p finger.Position) (finger.Position, bool) {
	order := b.Order()
	start := slices.Index(order, p) + 1
	for i := range order {
		if next := order[(start+i)%len(order)]; !b.State(next).Settled() {
			return next, true
		}
	}
	return 0, false
}

// Add makes taken the print in use at p. Earlier attempts are kept for comparison.
func (b *Booking) Add(p finger.Position, taken Print) error {
	if !b.Wants(p) {
		return message.Errorf("This transaction carries no print at position %d.", int(p))
	}
	if b.Attempts == nil {
		b.Attempts = map[finger.Position][]Print{}
	}
	attempts := append([]Print{taken}, b.Attempts[p]...)
	b.Attempts[p] = attempts[:min(len(attempts), maxAttempts)]
	return nil
}

// KeepBetter goes back to the print that was in use before the latest Add,
// if that one is better, and reports whether it did.
func (b *Booking) KeepBetter(p finger.Position) bool {
	attempts := b.Attempts[p]
	if len(attempts) < 2 || !attempts[1].betterThan(attempts[0]) {
		return false
	}
	attempts[0], attempts[1] = attempts[1], attempts[0]
	return true
}

// Choose puts the attempt with the given ID in use at p.
func (b *Booking) Choose(p finger.Position, id string) error {
	attempts := b.Attempts[p]
	i := slices.IndexFunc(attempts, func(attempt Print) bool { return attempt.ID == id })
	if i < 0 {
		return errors.New("That attempt is no longer kept. Choose another.")
	}
	chosen := attempts[i]
	copy(attempts[1:], attempts[:i])
	attempts[0] = chosen
	return nil
}

// Update changes the print in use at p, if there is one.
func (b *Booking) Update(p finger.Position, change func(*Print)) {
	if attempts := b.Attempts[p]; len(attempts) > 0 {
		change(&attempts[0])
	}
}

// Accept overrides the failed checks of the print at p.
func (b *Booking) Accept(p finger.Position, reason, by string) error {
	reason = strings.TrimSpace(reason)
	if reason == "" {
		return errors.New("Give a reason for accepting this print.")
	}
	if b.State(p) != Failed {
		return errors.New("This print has no failed check to accept.")
	}
	b.Update(p, func(taken *Print) { taken.Accept(reason, by) })
	return nil
}

// Move gives the print in use at from to position to, whose place it was taken
// in by mistake. A print there that looks like from takes its place; any other
// stays as an earlier attempt. Both need checking again afterward.
func (b *Booking) Move(from, to finger.Position) error {
	moved, ok := b.Print(from)
	if !ok || from == to || !b.Wants(to) || from.IsRolled() != to.IsRolled() || from.IsSlap() != to.IsSlap() {
		return errors.New("That print cannot be moved there. Retake it instead.")
	}
	if b.Absences.Explains(to) {
		return message.Errorf("The %s is marked as not printed. Remove that mark first.", to.Name())
	}
	b.Attempts[from] = b.Attempts[from][1:]
	if other, taken := b.Print(to); taken && other.LooksLike == from {
		b.Attempts[to] = b.Attempts[to][1:]
		if err := b.Add(from, other.movedTo(from)); err != nil {
			return err
		}
	}
	return b.Add(to, moved.movedTo(to))
}

func (p Print) movedTo(position finger.Position) Print {
	p.Origin, p.Quality = p.Origin.At(position), p.Quality.At(position)
	p.Sequence, p.LooksLike, p.Override = finding.List(nil), 0, nil
	return p
}

// MarkAbsent records why a finger (1 to 10) is not printed. Its attempts are
// set aside, not deleted, so that MarkPresent undoes a slip of the hand.
func (b *Booking) MarkAbsent(f finger.Position, why finger.Absence) error {
	if !f.IsRolled() || why != finger.Amputated && why != finger.UnableToPrint {
		return errors.New("Only a single finger can be marked, as amputated or unable to print.")
	}
	if b.Absences == nil {
		b.Absences = finger.Absences{}
	}
	if b.Absences[f] != why {
		maps.DeleteFunc(b.Partial, func(p finger.Position, _ bool) bool { return slices.Contains(p.Fingers(), f) })
	}
	b.Absences[f] = why
	return nil
}

// KeepPartial keeps the prints at the given positions in use despite the
// absences marked so far. A later mark sets them aside as usual.
func (b *Booking) KeepPartial(positions []finger.Position) {
	for _, p := range positions {
		if !b.Absences.Explains(p) {
			continue
		}
		if b.Partial == nil {
			b.Partial = map[finger.Position]bool{}
		}
		b.Partial[p] = true
	}
}

// MarkPresent removes a finger's absence.
func (b *Booking) MarkPresent(f finger.Position) { delete(b.Absences, f) }
