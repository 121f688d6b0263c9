package station

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"livescan/internal/station/audit"
	"livescan/internal/station/settings"
	"livescan/outbox"
	"livescan/outbox/transport"
)

// readFile reads a transaction or response, up to the size that the outbox takes.
func readFile(path string) ([]byte, error) {
	var data []byte
	file, err := os.Open(path)
	if err == nil {
		defer file.Close()
		data, err = transport.ReadAll(file)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fmt.Errorf("The file cannot be read (%w). Name a file that you may open.", pathErr.Err)
	}
	return data, err
}

// ReceiveFile stores a response and files it against its submission. The file stays where it is.
func (s *Station) ReceiveFile(path string) (outbox.Receipt, error) {
	data, err := readFile(path)
	if err != nil {
		return outbox.Receipt{}, err
	}
	receipt, err := s.Store.Receive(filepath.Base(path), data)
	if err == nil && !receipt.Repeated {
		s.auditReceived(s.Operator(), []outbox.Receipt{receipt})
	}
	return receipt, err
}

// Collect fetches the responses that wait at every source, and returns the new ones.
func (s *Station) Collect(ctx context.Context) (receipts []outbox.Receipt, err error) {
	if s.Training {
		receipts, err = s.answerInTraining(ctx, 0)
		s.auditReceived(s.Operator(), receipts)
		return receipts, err
	}
	sources := s.Delivery().Sources
	if len(sources) == 0 {
		return nil, errors.New("No source of responses is set. Add one in Settings, or with 'livescan source set'.")
	}
	for _, place := range sources {
		fresh, failed := s.CollectFrom(ctx, place)
		if receipts = append(receipts, fresh...); failed != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", place.Name, failed))
		}
	}
	return receipts, err
}

// CollectFrom is Collect from one place. Each response is removed there once it is stored.
func (s *Station) CollectFrom(ctx context.Context, place settings.Place) ([]outbox.Receipt, error) {
	receipts, err := s.collect(ctx, place)
	s.auditReceived(s.Operator(), receipts)
	return receipts, err
}

func (s *Station) collect(ctx context.Context, place settings.Place) ([]outbox.Receipt, error) {
	if s.Training {
		return nil, errTrainingStaysHere
	}
	endpoint, err := s.withPassword(settings.Source, place)
	if err != nil {
		return nil, err
	}
	source, err := outbox.OpenSource(ctx, endpoint)
	if err != nil {
		return nil, err
	}
	return s.Store.Collect(source)
}

// auditReceived leaves out what each response said: that is criminal history.
func (s *Station) auditReceived(user string, receipts []outbox.Receipt) {
	var events []audit.Event
	for _, receipt := range receipts {
		event := audit.Event{User: user, Kind: audit.Response, Ref: receipt.TCR, Detail: "received"}
		if !receipt.Matched {
			event.Ref, event.Detail = receipt.ID, "received, matching no transaction"
		}
		events = append(events, event)
	}
	if len(events) > 0 {
		s.record(events...)
	}
}
