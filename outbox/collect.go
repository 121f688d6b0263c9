package outbox

import (
	"bytes"
	"errors"
	"strings"
	"time"

	"livescan/internal/sys/message"
	"livescan/nistbuild/an2k"
	"livescan/outbox/transport"
)

const (
	// settleTime is how long a cut-short transaction stays at its source, since it may still be growing.
	settleTime = 10 * time.Minute
	// maxComplaints bounds the errors of one round: a dead connection fails every item alike.
	maxComplaints = 3
)

// Collect stores everything that waits at a source, removes each item once it is
// stored, and closes the source. It returns the responses that are new. An item
// that cannot be fetched stays where it is and does not hold up the others.
func (s *Store) Collect(source transport.Source) (receipts []Receipt, err error) {
	items, err := source.List()
	var complaints []error
	for _, item := range items {
		fresh, err := s.collect(source, item)
		receipts = append(receipts, fresh...)
		if err != nil && len(complaints) < maxComplaints {
			complaints = append(complaints,
				message.Errorf("The response %s could not be collected. %w", oneLine(item, maxText), err))
		}
	}
	if closeErr := source.Close(); err == nil && len(complaints) == 0 {
		err = closeErr
	}
	return receipts, errors.Join(append(complaints, err)...)
}

func (s *Store) collect(source transport.Source, item string) (fresh []Receipt, err error) {
	files, err := source.Fetch(item)
	if err != nil {
		return nil, err
	}
	remove := true
	for _, file := range files {
		// Where one folder serves both ways, taking a submission back would lose it.
		if s.isSubmission(file.Data) {
			remove = false
			continue
		}
		receipt, err := s.Receive(file.Name, file.Data)
		if err != nil {
			return fresh, err
		}
		if !receipt.Repeated {
			fresh = append(fresh, receipt)
		}
		if receipt.Result == ResultUnreadable && beginsLikeTransaction(file.Data) &&
			s.now().Sub(receipt.ReceivedAt) < settleTime {
			remove = false
		}
	}
	if !remove {
		return fresh, nil
	}
	return fresh, source.Remove(item)
}

func beginsLikeTransaction(data []byte) bool {
	return bytes.HasPrefix(data, []byte("1.")) || string(data) == "1"
}

// isSubmission reports whether data carries one of this store's TCNs and is no answer.
func (s *Store) isSubmission(data []byte) (own bool) {
	t, _ := an2k.Parse(data)
	if t == nil {
		return false
	}
	if kind := strings.ToUpper(first(t, 1, fieldTOT)); strings.HasPrefix(kind, "SRE") ||
		strings.HasPrefix(kind, "ERR") {
		return false
	}
	// If the store cannot be read, Receive says so next.
	_ = s.view(func(tx *txn) error {
		own = tx.bucket(tcnsBucket).Get(tx.index(first(t, 1, fieldTCN))) != nil
		return nil
	})
	return own
}
