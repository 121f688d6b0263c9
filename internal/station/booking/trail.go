package booking

import (
	"maps"
	"reflect"
	"slices"
	"strings"

	"livescan/capture"
	"livescan/internal/station/audit"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finger"
)

// auditChange logs how the draft differs from before. Reading the difference,
// rather than asking each use case to report, means that no change goes unlogged.
func (b *Booking) auditChange(before draft) {
	after := b.draft
	var events []audit.Event
	if after.ID != before.ID {
		events = append(events, audit.Event{Kind: audit.Booking}.Detailf("correction of %s", after.Replaces))
	} else {
		if b.fresh {
			events = append(events, audit.Event{Kind: audit.Booking, Detail: "begun"})
		}
		events = slices.Concat(events, b.textEvents(before), printEvents(&before.Prints, &after.Prints),
			attachmentEvents(before, after))
	}
	b.fresh = false
	for i := range events {
		events[i].Ref = after.ID
	}
	b.station.Record(events...)
}

// textEvents tells of typing once for each operator, since the form is saved as it
// is typed. In a correction, where it matters which, it tells of each field once.
func (b *Booking) textEvents(before draft) (events []audit.Event) {
	fields := before.Form.Clone()
	maps.Copy(fields, b.draft.Form)
	for _, mnemonic := range slices.Sorted(maps.Keys(fields)) {
		was, is := before.Form[mnemonic], b.draft.Form[mnemonic]
		if was.IsEmpty() && is.IsEmpty() || reflect.DeepEqual(was, is) {
			continue
		}
		event := audit.Event{Kind: audit.Edit, Detail: "form typed"}
		if b.draft.Replaces != "" {
			event = event.Detailf("field %s", mnemonic)
		}
		if told := b.station.Operator() + " " + event.Detail; !slices.Contains(b.told, told) {
			b.told = append(b.told, told)
			events = append(events, event)
		}
	}
	return events
}

func printEvents(before, after *capture.Booking) (events []audit.Event) {
	add := func(kind audit.Kind, p finger.Position, format string, args ...any) {
		events = append(events, audit.Event{Kind: kind}.Detailf("%s: %s", p.Name(), message.Sprintf(format, args...)))
	}
	wasInUse, inUse := before.Prints(), after.Prints()
	for _, p := range slices.Sorted(maps.Keys(after.Attempts)) {
		arrived := false
		for _, attempt := range after.Attempts[p] {
			switch from := placeOf(before, attempt.ID, p); {
			case from == p:
				continue
			case from == 0 || placeOf(after, attempt.ID, from) == from:
				add(audit.Capture, p, "%s, score %d, %s", attempt.Source, attempt.Score, attempt.State())
			default:
				add(audit.Edit, p, "print moved from %s", from.Name())
			}
			arrived = true
		}
		was, is := wasInUse[p], inUse[p]
		switch {
		case arrived || is.ID == "" || was.ID == "":
		case was.ID != is.ID:
			add(audit.Edit, p, "another attempt chosen")
		case is.Override != nil && !reflect.DeepEqual(was.Override, is.Override):
			events = append(events, overrideEvent(p, is))
		}
	}
	for _, p := range finger.Rolls() {
		if was, is := before.Absences[p], after.Absences[p]; was != is && is == "" {
			add(audit.Edit, p, "no longer marked as absent")
		} else if was != is {
			add(audit.Edit, p, "marked as absent (%s)", is)
		}
	}
	return events
}

// placeOf returns a position that holds an attempt, likely if it does, or zero for none.
func placeOf(prints *capture.Booking, id string, likely finger.Position) finger.Position {
	for _, p := range slices.AppendSeq([]finger.Position{likely}, maps.Keys(prints.Attempts)) {
		if slices.ContainsFunc(prints.Attempts[p], func(attempt capture.Print) bool { return attempt.ID == id }) {
			return p
		}
	}
	return 0
}

// overrideEvent names the checks and not the reason, which is free text and stays with the booking.
func overrideEvent(p finger.Position, taken capture.Print) audit.Event {
	var codes []string
	for _, f := range taken.Override.Accepted {
		codes = append(codes, f.Code)
	}
	return audit.Event{Kind: audit.Override}.
		Detailf("%s: accepted despite %s", p.Name(), strings.Join(slices.Compact(codes), ", "))
}

func attachmentEvents(before, after draft) (events []audit.Event) {
	note := func(these, others []Attachment, detail string) {
		for _, one := range these {
			if !slices.ContainsFunc(others, func(other Attachment) bool { return other.ID == one.ID }) {
				events = append(events, audit.Event{Kind: audit.Edit, Detail: detail})
			}
		}
	}
	note(before.Attachments, after.Attachments, "image removed")
	note(after.Attachments, before.Attachments, "image attached")
	return events
}

// auditBuilt logs a transaction that was built in one step, and the checks overridden in it.
func (s Builder) auditBuilt(built Built) {
	events := []audit.Event{
		audit.Event{Kind: audit.Build, Ref: built.TCN, Failed: built.File == nil}.Detailf("prints: %d",
			len(built.Prints)),
	}
	for _, p := range slices.Sorted(maps.Keys(built.Prints)) {
		if taken := built.Prints[p]; built.File != nil && taken.Override != nil {
			event := overrideEvent(p, taken)
			event.Ref = built.TCN
			events = append(events, event)
		}
	}
	s.station.Record(events...)
}

func (s Builder) auditQueued(built Built, err error) {
	detail := message.Of("queued")
	if id := built.details.DraftID; id != "" {
		detail = message.Sprintf("queued from booking %s", id)
	}
	if old := built.details.Replaces; old != "" {
		detail = message.Sprintf("%s, correcting %s", detail, old)
	}
	s.station.Auditf(audit.Queue, built.TCN, err, "%s", detail)
}
