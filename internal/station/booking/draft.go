package booking

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"

	"livescan/capture"
	"livescan/internal/station/audit"
	"livescan/internal/sys/message"
	"livescan/internal/task/examine"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

const draftVersion = 1

// draft is a booking as it is stored: while unfinished, and beside its queued
// file afterward. Image bytes are kept apart, under their contentID.
type draft struct {
	Version int    `json:"version"`
	ID      string `json:"id"`
	// Profile is a built-in profile's name or a file's path.
	Profile string `json:"profile"`
	// Form holds the text as it was typed, errors and all.
	Form        profile.Form    `json:"form"`
	Prints      capture.Booking `json:"prints"`
	Attachments []Attachment    `json:"attachments,omitempty"`
	Device      Device          `json:"device,omitzero"`
	// Paper bookings take their prints from a card, never from the scanner.
	Paper    bool     `json:"paper,omitempty"`
	HeaderID string   `json:"header,omitempty"`
	CardText CardText `json:"card_text,omitzero"`
	// Replaces is the TCN of the transaction that this one corrects.
	Replaces string `json:"replaces,omitempty"`
	// FirstID is the ID of the booking that a line of corrections began with.
	FirstID string `json:"first_id,omitempty"`
	// Test marks a correction of a test transaction that was made elsewhere, whose prints may be synthetic.
	Test bool `json:"test,omitempty"`
	// Official is the name that was filled in for the operator, to tell it from a typed one.
	Official string `json:"official,omitempty"`
	// Repeat is the decision to queue images that other bookings have under another name.
	Repeat *repeatOverride `json:"repeat,omitempty"`

	header []byte
}

// Device is the equipment that took a booking's prints.
type Device struct {
	Make   string `json:"make"`
	Model  string `json:"model"`
	Serial string `json:"serial"`
}

// Attachment is a photo, signature, palm or other image of a booking.
type Attachment struct {
	ID string `json:"id"`
	nistbuild.Attachment
}

// newDraft copies the form's absent fingers to the prints, whose checks need them.
func (s Desk) newDraft(form profile.Form) draft {
	d := draft{Version: draftVersion, ID: rand.Text(), Profile: s.station.Settings.Agency.Profile, Form: form.Clone()}
	d.Prints.Absences = finger.Absences{}
	for p, why := range s.station.Profile().Absences(form) {
		if p.IsRolled() {
			d.Prints.Absences[p] = why
		}
	}
	return d
}

// take adds all of material but its scans.
func (d *draft) take(material Material) {
	maps.Copy(d.Prints.Absences, material.Absences)
	for _, attachment := range material.Attachments {
		d.Attachments = append(d.Attachments, Attachment{examine.ContentID(attachment.Data), attachment})
	}
	d.Device = material.Device
	if material.Header != nil {
		d.HeaderID, d.header, d.CardText = examine.ContentID(material.Header), material.Header, material.CardText
	}
}

func (d *draft) attachments() []nistbuild.Attachment {
	var all []nistbuild.Attachment
	for _, attachment := range d.Attachments {
		all = append(all, attachment.Attachment)
	}
	return all
}

// subject stays the same through corrections, so that a retake in training comes from the same synthetic hand.
func (d *draft) subject() string { return cmp.Or(d.FirstID, d.ID) }

func (d *draft) clone() draft {
	clone := *d
	clone.Form, clone.Prints, clone.Attachments = d.Form.Clone(), d.Prints.Clone(), slices.Clone(d.Attachments)
	return clone
}

// eachImage visits the ID and the bytes of every image that the draft refers to.
func (d *draft) eachImage(visit func(id string, data *[]byte)) {
	for _, attempts := range d.Prints.Attempts {
		for i := range attempts {
			visit(attempts[i].ID, &attempts[i].WSQ)
		}
	}
	for i := range d.Attachments {
		visit(d.Attachments[i].ID, &d.Attachments[i].Data)
	}
	if d.HeaderID != "" {
		visit(d.HeaderID, &d.header)
	}
}

// split returns a copy of the draft without its images, and the images by ID.
func (d *draft) split() (draft, map[string][]byte) {
	bare, images := d.clone(), map[string][]byte{}
	bare.eachImage(func(id string, data *[]byte) { images[id], *data = *data, nil })
	return bare, images
}

// join is the reverse of split.
func (d *draft) join(images map[string][]byte) (err error) {
	d.eachImage(func(id string, data *[]byte) {
		if *data = images[id]; *data == nil {
			err = errors.New("An image of this booking is missing from the store. Run the integrity check.")
		}
	})
	return err
}

// asSubmitted returns the record that is kept beside a queued file: only what the file holds.
func (d *draft) asSubmitted(prints map[finger.Position]capture.Print) draft {
	record, _ := d.split()
	record.HeaderID, record.CardText = "", CardText{}
	clear(record.Prints.Attempts)
	for p, taken := range prints {
		record.Prints.Attempts[p] = []capture.Print{taken}
	}
	return record
}

// eachFinding visits every finding of the draft's prints.
func (d *draft) eachFinding(visit func(*finding.Finding)) {
	for _, attempts := range d.Prints.Attempts {
		for _, taken := range attempts {
			lists := []finding.List{taken.Origin, taken.Quality, taken.Sequence}
			if taken.Override != nil {
				lists = append(lists, taken.Override.Accepted)
			}
			for _, list := range lists {
				for i := range list {
					visit(&list[i])
				}
			}
		}
	}
}

// storedDraft adds to a draft's JSON what that of its findings leaves out: the Wording of each Message.
type storedDraft struct {
	draft
	Wordings map[string]string `json:"wordings,omitempty"`
}

// marshal is the reverse of parseDraft.
func (d draft) marshal() ([]byte, error) {
	stored := storedDraft{d, map[string]string{}}
	d.eachFinding(func(f *finding.Finding) {
		if f.Wording != "" {
			stored.Wordings[f.Message] = f.Wording
		}
	})
	return json.Marshal(stored)
}

func parseDraft(meta []byte) (draft, error) {
	var d storedDraft
	err := json.Unmarshal(meta, &d)
	if d.Version > draftVersion {
		return draft{}, message.Errorf(
			"This booking is in format %d, from a newer livescan. Install that version to open it.", d.Version)
	}
	if err != nil {
		return draft{}, message.Errorf("This booking's record is damaged (%w). Run the integrity check.", err)
	}
	d.eachFinding(func(f *finding.Finding) { f.Wording = d.Wordings[f.Message] })
	return d.draft, nil
}

// DraftSummary is what the home screen shows of an unfinished booking.
type DraftSummary struct {
	ID string `json:"id"`
	// Name is empty if none has been typed.
	Name  string    `json:"name"`
	Saved time.Time `json:"saved"`
	// Settled of Wanted positions need no more work.
	Settled int `json:"settled"`
	Wanted  int `json:"wanted"`
	// Replaces is the TCN that the booking corrects, if any.
	Replaces string `json:"replaces,omitempty"`
}

// Drafts lists the unfinished bookings, the latest first. One that cannot be
// read is listed too: resuming it says why.
func (s Desk) Drafts() ([]DraftSummary, error) {
	stored, err := s.station.Store.Drafts()
	summaries := make([]DraftSummary, len(stored))
	for i, one := range stored {
		summaries[i] = DraftSummary{ID: one.ID, Saved: one.Saved}
		d, err := parseDraft(one.Meta)
		if err != nil {
			continue
		}
		summaries[i].Name, summaries[i].Replaces = s.station.Profile().Text(d.Form, profile.RoleName), d.Replaces
		summaries[i].Wanted = len(d.Prints.Order())
		summaries[i].Settled = summaries[i].Wanted - len(d.Prints.Unsettled())
	}
	return summaries, err
}

// DeleteDraft deletes an unfinished booking and its prints.
func (s Desk) DeleteDraft(id string) error {
	err := s.station.Store.DeleteDraft(id)
	s.station.AuditOutcome(audit.Delete, id, "unfinished booking", err)
	return err
}
