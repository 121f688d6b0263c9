package delivery

import (
	"context"
	"errors"
	"path/filepath"
	"slices"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/settings"
	"livescan/internal/sys/message"
	"livescan/nistbuild/an2k"
	"livescan/outbox"
	"livescan/outbox/transport"
)

// ReceiveFile stores a response, or those in a saved mail message, and files each against its submission.
// The file stays where it is.
func (s Exchange) ReceiveFile(path string) ([]outbox.Receipt, error) {
	data, err := station.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var mailbox transport.Endpoint
	sources := s.station.Delivery().Sources
	if i := slices.IndexFunc(sources, func(p settings.Place) bool {
		return p.SMIMECertFile+p.SMIMEAgencyFile != ""
	}); i >= 0 && !an2k.IsTransaction(data) {
		if mailbox, err = NewDestinations(s.station).withPassword(settings.Source, sources[i]); err != nil {
			return nil, err
		}
	}
	receipts, err := s.station.Store.ReceiveMail(filepath.Base(path), data, mailbox)
	s.auditReceived(s.station.Operator(),
		slices.DeleteFunc(slices.Clone(receipts), func(r outbox.Receipt) bool { return r.Repeated }))
	return receipts, err
}

// Collect fetches the responses that wait at every source.
func (s Exchange) Collect(ctx context.Context) (all outbox.Collection, err error) {
	if s.station.Training {
		all.Receipts, err = s.answerInTraining(ctx, 0)
		s.auditReceived(s.station.Operator(), all.Receipts)
		return all, err
	}
	sources := s.station.Delivery().Sources
	if len(sources) == 0 {
		return all, errors.New("No source of responses is set. Add one in Settings, or with 'livescan source set'.")
	}
	for _, place := range sources {
		got, failed := s.CollectFrom(ctx, place)
		all.Receipts, all.Bounced = append(all.Receipts, got.Receipts...), append(all.Bounced, got.Bounced...)
		all.Foreign, all.Unfinished = all.Foreign+got.Foreign, all.Unfinished+got.Unfinished
		if failed != nil {
			err = errors.Join(err, message.Errorf("%s: %w", place.Name, failed))
		}
	}
	return all, err
}

// CollectFrom is Collect from one place. Each of this station's responses is removed there once it is stored.
func (s Exchange) CollectFrom(ctx context.Context, place settings.Place) (outbox.Collection, error) {
	return s.collect(ctx, s.newCollector(), place, s.station.Operator())
}

func (s Exchange) newCollector() *outbox.Collector {
	return &outbox.Collector{Store: s.station.Store, Destination: func(name string) (transport.Endpoint, bool) {
		place, found := s.station.Delivery().Find(settings.Destination, name)
		return place.Endpoint, found
	}}
}

func (s Exchange) collect(ctx context.Context, collector *outbox.Collector, place settings.Place,
	user string) (got outbox.Collection, err error) {
	if s.station.Training {
		return got, errTrainingStaysHere
	}
	source, err := NewDestinations(s.station).openSource(ctx, place)
	if err != nil {
		return got, err
	}
	got, err = collector.Collect(source)
	s.auditReceived(user, got.Receipts)
	for _, entry := range got.Bounced {
		s.station.Record(audit.Event{
			User: user, Kind: audit.Transmission, Ref: entry.TCN, Failed: true, Detail: "came back undelivered",
		})
	}
	return got, err
}

// auditReceived leaves out what each response said: that is criminal history.
func (s Exchange) auditReceived(user string, receipts []outbox.Receipt) {
	var events []audit.Event
	for _, receipt := range receipts {
		event := audit.Event{User: user, Kind: audit.Response, Ref: receipt.TCR, Detail: "received"}
		if !receipt.Matched {
			event.Ref, event.Detail = receipt.ID, "received, matching no transaction"
		}
		events = append(events, event)
	}
	if len(events) > 0 {
		s.station.Record(events...)
	}
}
