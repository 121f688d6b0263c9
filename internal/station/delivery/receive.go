package delivery

import (
	"context"
	"errors"
	"path/filepath"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/settings"
	"livescan/internal/sys/message"
	"livescan/outbox"
)

// ReceiveFile stores a response and files it against its submission. The file stays where it is.
func (s Exchange) ReceiveFile(path string) (outbox.Receipt, error) {
	data, err := station.ReadFile(path)
	if err != nil {
		return outbox.Receipt{}, err
	}
	receipt, err := s.station.Store.Receive(filepath.Base(path), data)
	if err == nil && !receipt.Repeated {
		s.auditReceived(s.station.Operator(), []outbox.Receipt{receipt})
	}
	return receipt, err
}

// Collect fetches the responses that wait at every source, and returns the new ones.
func (s Exchange) Collect(ctx context.Context) (receipts []outbox.Receipt, err error) {
	if s.station.Training {
		receipts, err = s.answerInTraining(ctx, 0)
		s.auditReceived(s.station.Operator(), receipts)
		return receipts, err
	}
	sources := s.station.Delivery().Sources
	if len(sources) == 0 {
		return nil, errors.New("No source of responses is set. Add one in Settings, or with 'livescan source set'.")
	}
	for _, place := range sources {
		fresh, failed := s.CollectFrom(ctx, place)
		if receipts = append(receipts, fresh...); failed != nil {
			err = errors.Join(err, message.Errorf("%s: %w", place.Name, failed))
		}
	}
	return receipts, err
}

// CollectFrom is Collect from one place. Each response is removed there once it is stored.
func (s Exchange) CollectFrom(ctx context.Context, place settings.Place) ([]outbox.Receipt, error) {
	receipts, err := s.collect(ctx, place)
	s.auditReceived(s.station.Operator(), receipts)
	return receipts, err
}

func (s Exchange) collect(ctx context.Context, place settings.Place) ([]outbox.Receipt, error) {
	if s.station.Training {
		return nil, errTrainingStaysHere
	}
	endpoint, err := NewDestinations(s.station).withPassword(settings.Source, place)
	if err != nil {
		return nil, err
	}
	source, err := outbox.OpenSource(ctx, endpoint)
	if err != nil {
		return nil, err
	}
	return s.station.Store.Collect(source)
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
