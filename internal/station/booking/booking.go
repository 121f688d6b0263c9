package booking

import (
	"errors"
	"maps"
	"slices"
	"sync"

	"livescan/capture"
	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/task/examine"
	"livescan/nistbuild"
	"livescan/nistbuild/profile"
)

// ErrFinished answers a change to a booking that is already queued.
var ErrFinished = errors.New("This booking is already in the outbox. Start a new one.")

// Booking is one subject's transaction in the making. Every change is saved as
// a draft before it returns. It is safe for concurrent use.
type Booking struct {
	// Profile is the one that the booking was begun under.
	Profile *profile.Profile
	station *station.Station

	// work is held through a whole change, which may take a while.
	work   sync.Mutex
	draft  draft
	stored []string // the IDs of the images that the store holds
	hand   hand
	queued bool
	// unsaved is true while the store lacks a change.
	unsaved bool
	// fresh and told keep the audit log from saying the same thing twice.
	fresh bool
	told  []string

	// shown is held only to read or replace view, so the window never waits for a change.
	shown sync.Mutex
	view  View
}

// View is a booking at one moment. It must not be changed.
type View struct {
	ID          string
	Form        profile.Form
	Prints      *capture.Booking
	Attachments []Attachment
	Paper       bool
	// Header is a PNG of a paper card's text, or nil. CardText says what is where in it.
	Header   []byte
	CardText CardText
	Replaces string

	subject string
}

// NewBooking begins a booking from what is known so far, which may be nothing.
// It is stored at its first change.
func (s Desk) NewBooking(known profile.Form) *Booking {
	d := s.newDraft(NewForms(s.station).startingForm(known))
	d.releaseAbsences(s.station.Profile())
	s.signAsOfficial(s.station.Profile(), &d)
	b := s.booking(s.station.Profile(), d)
	b.fresh = true
	return b
}

// NewPaperBooking begins a booking whose prints come from a card.
func (s Desk) NewPaperBooking(material Material) (*Booking, error) {
	b := s.NewBooking(nil)
	return b, b.change(func(d *draft) error {
		d.Paper = true
		dropSuggestedDates(b.Profile, d.Form, nil)
		d.unsign(b.Profile)
		d.take(material)
		scans, _ := material.wanted(b.Profile, d.Form, d.Prints.Absences)
		return b.add(d, scans)
	})
}

// Resume opens a draft again.
func (s Desk) Resume(id string) (*Booking, error) {
	stored, images, err := s.station.Store.LoadDraft(id)
	if err != nil {
		return nil, err
	}
	d, err := parseDraft(stored.Meta)
	if err != nil {
		return nil, err
	}
	if err := d.join(images); err != nil {
		return nil, err
	}
	rules, err := profile.Load(d.Profile)
	if err != nil {
		return nil, err
	}
	s.signAsOfficial(rules, &d)
	b := s.booking(rules, d)
	b.stored = slices.Collect(maps.Keys(images))
	s.station.Audit(audit.View, id, "unfinished booking opened")
	return b, nil
}

func (s Desk) booking(rules *profile.Profile, d draft) *Booking {
	d.fitLayout(rules)
	b := &Booking{Profile: rules, station: s.station, draft: d}
	b.publish()
	return b
}

// releaseAbsences leaves the absent fingers to the prints alone, so that a mark can be removed there.
func (d *draft) releaseAbsences(rules *profile.Profile) {
	if field := rules.FieldFor(profile.RoleAbsences); field != nil {
		delete(d.Form, field.Mnemonic)
	}
}

// fitLayout makes the prints ask for the positions that the form's type carries.
func (d *draft) fitLayout(rules *profile.Profile) {
	if kind := rules.TypeOf(d.Form); kind != nil {
		d.Prints.Wanted = kind.LayoutOf(d.Form).Positions()
	}
}

// View returns the booking as it stands. It never waits for a change in progress.
func (b *Booking) View() View {
	b.shown.Lock()
	defer b.shown.Unlock()
	return b.view
}

func (b *Booking) publish() {
	d := b.draft.clone()
	b.shown.Lock()
	defer b.shown.Unlock()
	b.view = View{
		ID: d.ID, Form: d.Form, Prints: &d.Prints, Attachments: d.Attachments, Paper: d.Paper,
		Header: d.header, CardText: d.CardText, Replaces: d.Replaces, subject: d.subject(),
	}
}

// change applies edit to a copy of the draft, and keeps and saves it unless edit fails.
// If only the saving fails the change stays in memory: the subject may be gone by the time the disk is mended.
func (b *Booking) change(edit func(*draft) error) error {
	b.work.Lock()
	defer b.work.Unlock()
	if b.queued {
		return ErrFinished
	}
	changed := b.draft.clone()
	if err := edit(&changed); err != nil {
		return err
	}
	defer b.auditChange(b.draft)
	b.draft = changed
	b.publish()
	return b.save()
}

func (b *Booking) save() error {
	bare, images := b.draft.split()
	meta, err := bare.marshal()
	if err != nil {
		return err
	}
	all := slices.Collect(maps.Keys(images))
	keep := slices.DeleteFunc(slices.Clone(b.stored), func(id string) bool { return images[id] == nil })
	maps.DeleteFunc(images, func(id string, _ []byte) bool { return slices.Contains(keep, id) })
	if err := b.station.Store.SaveDraft(b.draft.ID, meta, images, keep); err != nil {
		b.stored, b.unsaved = nil, true // write every image next time, whatever went wrong
		return err
	}
	b.stored, b.unsaved = all, false
	return nil
}

// Flush tries again to save the changes that could not be saved, if there are any.
func (b *Booking) Flush() error {
	b.work.Lock()
	defer b.work.Unlock()
	if !b.unsaved || b.queued {
		return nil
	}
	return b.save()
}

// SetForm replaces the typed text.
func (b *Booking) SetForm(form profile.Form) error {
	return b.change(func(d *draft) error {
		d.Form = form.Clone()
		d.fitLayout(b.Profile)
		return nil
	})
}

// Attach adds an image beside the prints. The same image again replaces its earlier self.
func (b *Booking) Attach(attachment nistbuild.Attachment) error {
	return b.change(func(d *draft) error {
		id := examine.ContentID(attachment.Data)
		d.detach(id)
		d.Attachments = append(d.Attachments, Attachment{id, attachment})
		return nil
	})
}

// Detach removes an attachment.
func (b *Booking) Detach(id string) error {
	return b.change(func(d *draft) error {
		d.detach(id)
		return nil
	})
}

func (d *draft) detach(id string) {
	d.Attachments = slices.DeleteFunc(d.Attachments, func(a Attachment) bool { return a.ID == id })
}

// checked returns the prints of d that go into the transaction: none if its type has no place for them.
// Those of a resumed booking are compared again first.
func (b *Booking) checked(d *draft) (checkedPrints, error) {
	if kind := b.Profile.TypeOf(d.Form); kind != nil && kind.Prints == profile.PrintsNone {
		return checkedPrints{}, nil
	}
	err := b.hand.check(&d.Prints)
	return checkedPrints{prints: d.Prints.Prints(), subject: b.hand.subject()}, err
}

// Preview builds the transaction as it stands, to show what would stop it. Its TCN is not the final one.
func (b *Booking) Preview() (Built, error) {
	b.work.Lock()
	defer b.work.Unlock()
	defer b.publish()
	checked, err := b.checked(&b.draft)
	if err != nil {
		return Built{}, err
	}
	return NewBuilder(b.station).ForQueue().assembleWith(b.Profile, b.draft, checked, standInTCN)
}

// Finish builds the transaction and queues it; the draft goes in the same step.
// If a finding is an error, nothing is queued and the booking stays open.
func (b *Booking) Finish() (Built, error) {
	b.work.Lock()
	defer b.work.Unlock()
	if b.queued {
		return Built{}, ErrFinished
	}
	defer b.publish()
	checked, err := b.checked(&b.draft)
	if err != nil {
		return Built{}, err
	}
	built, err := NewBuilder(b.station).ForQueue().assemble(b.Profile, b.draft, checked)
	if err != nil || built.File == nil {
		return built, err
	}
	built.details.DraftID = b.draft.ID
	if _, err := NewBuilder(b.station).Queue(built); err != nil {
		return Built{}, err
	}
	b.queued = true
	return built, nil
}

// SaveAsDraft begins a booking from what is known and leaves it among the unfinished ones.
func (s Desk) SaveAsDraft(known profile.Form) (id string, err error) {
	b := s.NewBooking(known)
	return b.View().ID, b.change(func(*draft) error { return nil })
}
