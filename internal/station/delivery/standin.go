package delivery

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"livescan/capture"
	"livescan/internal/format/recordimage"
	"livescan/internal/task/examine"
	"livescan/internal/task/trainingagency"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/outbox"
	"livescan/outbox/transport"
	"livescan/quality/sequence"
)

const standInName = "Stand-in agency"

// standInDesk takes any file. The stand-in later reads it from the training store, so no copy lies in clear.
type standInDesk struct{}

func (standInDesk) Put(string, []byte) error { return nil }
func (standInDesk) Probe() error             { return nil }
func (standInDesk) Close() error             { return nil }

func standInRoute() outbox.Route {
	return outbox.Route{
		Name: standInName, Connect: func(context.Context) (transport.Destination, error) { return standInDesk{}, nil },
	}
}

// answerInTraining has the stand-in agency answer, oldest first, what was sent at least wait ago.
func (s Exchange) answerInTraining(ctx context.Context, wait time.Duration) (receipts []outbox.Receipt, err error) {
	sent, _, err := s.station.Store.List(outbox.Query{States: []outbox.State{outbox.Sent}})
	for _, entry := range slices.Backward(sent) {
		if len(entry.Responses) > 0 || s.station.Now().Sub(entry.SentAt).Abs() < wait || ctx.Err() != nil {
			continue
		}
		answer, failed := s.standInAnswer(entry)
		if failed == nil {
			var receipt outbox.Receipt
			if receipt, failed = s.station.Store.Receive(standInName, answer); failed == nil {
				receipts = append(receipts, receipt)
			}
		}
		err = errors.Join(err, failed)
	}
	return receipts, err
}

func (s Exchange) standInAnswer(entry outbox.Entry) ([]byte, error) {
	file, err := s.station.Store.File(entry.TCN)
	if err != nil {
		return nil, err
	}
	c := trainingagency.Case{Profile: NewOutbox(s.station).profileOf(entry), Now: s.station.Now()}
	if c.Submission, err = an2k.Parse(file); err != nil {
		return nil, err
	}
	if c.PrintFaults, err = printFaults(c.Profile, c.Submission); err != nil {
		return nil, err
	}
	known, _, err := s.station.Store.List(outbox.Query{
		Search: entry.Name, States: []outbox.State{outbox.Identified, outbox.NotIdentified},
	})
	if err != nil {
		return nil, err
	}
	for _, earlier := range slices.Backward(known) {
		if earlier.Name == entry.Name && entry.Name != "" {
			c.Earlier = append(c.Earlier, earlier.QueuedAt)
		}
	}
	return trainingagency.Answer(c)
}

// printFaults judges a file's prints as an agency would, which knows nothing of overrides:
// the rolled prints must be fit to search, and all must be in order.
func printFaults(rules *profile.Profile, tx *an2k.Transaction) (faults finding.List, err error) {
	scans := examine.Scans{}
	for p, r := range recordimage.Prints(tx) {
		// An image that does not decode is the profile's to report.
		if img, err := recordimage.DecodeGray(r); err == nil {
			scans[p] = examine.Scan{Image: img, PPI: recordimage.PPI(tx, r), WSQ: r.Data, Source: examine.SourceOf(r)}
		}
	}
	all, err := examine.All(rules, scans, rules.Absences(rules.FormOf(tx)))
	if err != nil {
		return nil, err
	}
	var hand sequence.Set
	for _, p := range slices.Sorted(maps.Keys(all)) {
		one := all[p]
		one.Features.PutInto(&hand)
		if p.IsRolled() && one.State() == capture.Failed {
			faults = append(faults, finding.Errorf(finding.CodeLowQuality, "Too poor to search.").At(p))
		}
	}
	for _, wrong := range hand.Check().Findings.Errors() {
		faults = append(faults, finding.Errorf(finding.CodeErroneousPrints, "Out of order.").At(wrong.Position))
	}
	return faults, nil
}
