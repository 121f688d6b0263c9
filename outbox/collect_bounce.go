package outbox

import (
	"fmt"
	"os"
	"path"
	"slices"
	"strings"
	"time"

	"livescan/internal/sys/message"
	"livescan/outbox/internal/parcel"
	"livescan/outbox/transport"
)

// bounce is a sign that a submission has come back.
type bounce struct {
	tcn string
	// reason rules out that the agency has the file only if a mail system says so.
	reason error
	// notice tells it from a later bounce of the same submission.
	notice []byte
	// item is removed once the entry has failed. It is "" for what a person may still need to look at.
	item string
	// left is the message to pass over from then on, if it is not removed.
	left stamp
}

// judgeOwnFile leaves our own file where it is, and takes it for a bounce if that is not where it was put.
func (r *round) judgeOwnFile(s sighting, written time.Time) (fate, error) {
	entry, _, err := r.Store.Lookup(s.tcn)
	if err != nil || !s.sound {
		return watched, err
	}
	if sentTo, known := r.destinationOf(entry); !known || !apart(sentTo, r.place) {
		return finished, nil
	}
	r.bounces = append(r.bounces, bounce{
		tcn: s.tcn, notice: fmt.Appendf(nil, "%s %s %d", s.tcn, s.Name, written.Unix()),
		reason: transport.InDoubt(message.Errorf(
			"The file came back among the responses, as %s. Ask the agency why, then retry.",
			oneLine(s.Name, maxText))),
	})
	return watched, nil
}

func (r *round) destinationOf(entry Entry) (transport.Target, bool) {
	endpoint, known := transport.Endpoint{}, false
	if r.Destination != nil {
		endpoint, known = r.Destination(entry.Destination)
	}
	if !known {
		endpoint.URL = entry.Destination
	}
	// Only the place matters here, and an address alone lacks the options that a destination needs.
	target, err := endpoint.AsDestination()
	return target, err == nil || target.Protocol == "smtp"
}

// apart reports whether two places are certainly not one folder, which may go by several addresses.
func apart(a, b transport.Target) bool {
	switch {
	case a.Protocol == "smtp":
		return true
	case a.Protocol == "file" && b.Protocol == "file":
		return apartHere(a, b)
	case !strings.EqualFold(a.Host, b.Host) || a.Path == "" || b.Path == "":
		return false
	case a.Protocol == b.Protocol && a.User == b.User && path.IsAbs(a.Path) == path.IsAbs(b.Path):
		return !strings.EqualFold(path.Clean(a.Path), path.Clean(b.Path))
	}
	return !strings.EqualFold(path.Base(a.Path), path.Base(b.Path))
}

// apartHere gives up on a share that hangs.
func apartHere(a, b transport.Target) bool {
	answer := make(chan bool, 1)
	go func() {
		first, err := os.Stat(a.Path)
		second, other := os.Stat(b.Path)
		answer <- err == nil && other == nil && !os.SameFile(first, second)
	}()
	select {
	case differ := <-answer:
		return differ
	case <-time.After(b.Timeout):
		return false
	}
}

// judgeReturn reports whether a message is the bounce of one of our submissions, or holds one sent back.
func (r *round) judgeReturn(item string, p parcel.Parcel, found []sighting) (bool, error) {
	var tcns []string
	for _, s := range found {
		if s.owner == ourSubmission {
			tcns = append(tcns, s.tcn)
		}
	}
	b := bounce{notice: p.Message, left: r.stampOf(item), reason: transport.InDoubt(message.Errorf(
		"The file came back by mail, under the subject \"%s\". Read that message or ask the agency why, then retry.",
		oneLine(p.Subject, maxText)))}
	if p.Bounce != "" {
		b.reason = transport.NotDelivered(message.Errorf("The mail could not be delivered: \"%s\". "+
			"Check the agency's mail address, or settle that with the agency, then retry.", oneLine(p.Bounce, maxText)))
		b.item = item
		for _, name := range p.Quoted {
			ours, err := r.knows(tcnOf(name))
			if err != nil {
				return false, err
			} else if ours {
				tcns = append(tcns, tcnOf(name))
			}
		}
	} else if p.Routine {
		return false, nil
	}
	slices.Sort(tcns)
	if tcns = slices.Compact(tcns); len(tcns) > 1 || len(p.Quoted) > 1 {
		b.item = "" // it may be another station's too
	}
	for _, b.tcn = range tcns {
		r.bounces = append(r.bounces, b)
	}
	return len(tcns) > 0, nil
}

// bounceAll comes after the responses, since a submission that comes back with its answer has not failed.
func (r *round) bounceAll() (complaints []error) {
	for _, b := range r.bounces {
		if err := r.bounce(b); err != nil && len(complaints) < maxComplaints {
			complaints = append(complaints, err)
		}
	}
	return complaints
}

func (r *round) bounce(b bounce) error {
	entry, _, err := r.Store.Lookup(b.tcn)
	changed := false
	if err == nil && entry.TCN != "" { // else it has been purged
		entry, changed, err = r.Store.Bounce(b.tcn, b.reason, b.notice)
	}
	if err != nil {
		return err
	}
	if changed {
		r.Bounced = append(r.Bounced, entry)
	}
	if b.item == "" {
		r.passOver(b.left)
		return nil
	}
	return r.source.Remove(b.item)
}
