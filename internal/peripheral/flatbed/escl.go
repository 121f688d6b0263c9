package flatbed

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"path"
	"strings"
	"time"

	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
)

// busyTries is how often a scanner that is warming up or scanning is asked again.
const busyTries = 30

// busyPause is the wait between those tries. Tests shorten it.
var busyPause = time.Second

// Models that depart from the protocol, by their name and their Server header.
var (
	wantsLocalhost  = lazy.Regexp(`(?i)HP_Compact_Server|\bM(630|578)`)
	wantsPort       = lazy.Regexp(`(?i)epson`)
	wantsPause      = lazy.Regexp(`(?i)brother`)
	absentWhileBusy = lazy.Regexp(`(?i)\bB2[01]5\b`)

	// The host in a job's location may be wrong or malformed, so only the path is kept.
	locationHost = lazy.Regexp(`^(?i:https?:)?//[^/]*`)
)

// networkScanner is a scanner that has said over eSCL what it can do.
type networkScanner struct {
	link
	can  capabilities
	make string
}

func reach(ctx context.Context, typed string) (networkScanner, error) {
	a, err := parseAddress(typed)
	if err != nil {
		return networkScanner{}, err
	}
	s := networkScanner{link: newLink(a)}
	answer, err := s.get(ctx, "ScannerCapabilities")
	if err != nil {
		return s, err
	}
	if answer.status != http.StatusOK && answer.status != http.StatusNotFound {
		return s, s.refusal(answer)
	}
	if s.can, err = decodeXML[capabilities](answer.body); err != nil {
		return s, message.Errorf("What answers at %s is not an eSCL scanner. Check the address, "+
			"and switch on eSCL (AirScan) in the scanner's own settings.", a.base.String())
	}
	s.make = s.can.Model + " " + answer.header.Get("Server")
	return s, nil
}

// Probe returns the network scanner at a typed address, if it answers and can scan a card.
func Probe(ctx context.Context, typed string) (Scanner, error) {
	s, err := reach(ctx, typed)
	if err == nil {
		_, err = s.can.ticketFor(Request{Feeder: s.can.Glass == nil})
	}
	id, _ := NetworkID(typed)
	return Scanner{id, cmp.Or(strings.Join(strings.Fields(s.can.Model), " "), s.base.Host)}, err
}

func (s networkScanner) get(ctx context.Context, page string) (reply, error) {
	return s.do(ctx, call{
		method: http.MethodGet, path: s.base.Path + "/" + page, patience: askTime, maxBytes: maxXMLBytes,
	})
}

// feederFault asks why a feeder gives no page. Scanners are not always right about that, so it is never asked first.
func (s networkScanner) feederFault(ctx context.Context, t ticket) error {
	if !t.feeder {
		return nil
	}
	answer, _ := s.get(ctx, "ScannerStatus") // silence explains nothing
	status, _ := decodeXML[scannerStatus](answer.body)
	return status.feederFault()
}

// scan gives each page to keep as it comes.
func (s networkScanner) scan(ctx context.Context, r Request, keep func(Page) error) error {
	t, err := s.can.ticketFor(r)
	if err != nil {
		return err
	}
	job, err := s.begin(ctx, t)
	if err != nil {
		return err
	}
	// A job that is left open keeps the scanner busy for everyone, so even an interrupted one is ended.
	defer func() {
		_, _ = s.do(context.WithoutCancel(ctx),
			call{method: http.MethodDelete, path: job, patience: stopTime, maxBytes: maxXMLBytes})
	}()
	for count := 0; count == 0 || t.feeder; count++ {
		answer, err := s.nextDocument(ctx, job, t, count)
		if err != nil {
			return err
		}
		if answer.status != http.StatusOK {
			return s.whyEnded(ctx, t, answer, count)
		}
		if err := t.readPages(answer.body, keep); err != nil {
			return err
		}
	}
	return nil
}

// begin returns the path of a new job.
func (s networkScanner) begin(ctx context.Context, t ticket) (string, error) {
	post := call{
		method: http.MethodPost, path: s.base.Path + "/ScanJobs", body: t.xml(), patience: askTime,
		maxBytes: maxXMLBytes,
	}
	switch {
	case wantsLocalhost().MatchString(s.make):
		post.host = "localhost"
	case wantsPort().MatchString(s.make) && s.base.Port() == "" && s.base.Scheme == "http":
		post.host = s.base.Host + ":80"
	}
	answer, err := s.do(ctx, post)
	if err != nil {
		return "", err
	}
	job := locationHost().ReplaceAllString(answer.header.Get("Location"), "")
	if answer.status != http.StatusCreated || job == "" {
		fault := s.feederFault(ctx, t)
		if answer.status < http.StatusConflict || fault == nil {
			fault = s.refusal(answer)
		}
		return "", fault
	}
	if !strings.HasPrefix(job, "/") {
		job = path.Join(s.base.Path, job)
	}
	return strings.TrimRight(job, "/"), nil
}

func (s networkScanner) nextDocument(ctx context.Context, job string, t ticket, count int) (reply, error) {
	var pause time.Duration
	if count > 0 && wantsPause().MatchString(s.make) {
		pause = busyPause
	}
	for try := 1; ; try++ {
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return reply{}, ctx.Err()
		}
		answer, err := s.do(ctx,
			call{method: http.MethodGet, path: job + "/NextDocument", patience: pageTime, maxBytes: maxPageBytes})
		busy := answer.status == http.StatusServiceUnavailable ||
			isAbsent(answer) && absentWhileBusy().MatchString(s.make)
		if err != nil || !busy || try == busyTries {
			return answer, err
		}
		// An empty feeder may still be scanning its last sheet.
		if fault := s.feederFault(ctx, t); fault != nil && !errors.Is(fault, ErrNoPaper) {
			return answer, fault
		}
		pause = busyPause
	}
}

func isAbsent(r reply) bool { return r.status == http.StatusNotFound || r.status == http.StatusGone }

// whyEnded returns nil if the feeder has simply run out. A jam ends a job in the same way.
func (s networkScanner) whyEnded(ctx context.Context, t ticket, answer reply, count int) error {
	fault := s.feederFault(ctx, t)
	ranOut := errors.Is(fault, ErrNoPaper)
	switch {
	case fault != nil && !ranOut:
		return fault
	case count > 0 && (isAbsent(answer) || ranOut && answer.status == http.StatusConflict):
		return nil
	case count == 0 && t.feeder && (ranOut || isAbsent(answer)):
		return ErrNoPaper
	}
	return s.refusal(answer)
}
