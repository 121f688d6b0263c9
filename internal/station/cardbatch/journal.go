package cardbatch

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"

	"livescan/internal/station"
	"livescan/internal/sys/atomicfile"
	"livescan/nistbuild/finding"
)

const journalVersion = 1

var journalBucket = []byte("cards")

// journal remembers each card that this station has built, so that no later
// run gives it a second TCN. It holds no names and no prints.
type journal struct{ db *bbolt.DB }

// record is written before its transaction is queued or saved.
type record struct {
	Version int    `json:"version"`
	TCN     string `json:"tcn"`
	// Text and File are digests of what the transaction was built from, and of the transaction.
	Text   string `json:"text"`
	File   string `json:"file"`
	Queued bool   `json:"queued,omitempty"`
	Ranges []int  `json:"ranges"`
	// Findings are those about the prints.
	Findings finding.List `json:"findings"`
}

// openJournal also keeps a second batch from running at the same time.
func openJournal(dir string) (journal, error) {
	path := filepath.Join(dir, station.BatchJournal)
	db, err := bbolt.Open(path, atomicfile.Private, &bbolt.Options{Timeout: time.Second})
	switch {
	case errors.Is(err, bolterrors.ErrTimeout):
		return journal{}, errors.New("Another batch is running at this station. Wait until it ends.")
	case err != nil:
		return journal{}, fmt.Errorf("The list of finished cards, %s, cannot be opened (%w). "+
			"If you move it away, every card is built again under a new TCN.", path, err)
	}
	return journal{db}, nil
}

// get returns the zero record for a card that is new.
func (j journal) get(key string) (r record, err error) {
	err = j.db.View(func(tx *bbolt.Tx) error {
		if bucket := tx.Bucket(journalBucket); bucket != nil && bucket.Get([]byte(key)) != nil {
			return json.Unmarshal(bucket.Get([]byte(key)), &r)
		}
		return nil
	})
	if r.Version > journalVersion {
		return record{}, fmt.Errorf("This card was done by a newer livescan, in format %d. Install that version.",
			r.Version)
	}
	return r, err
}

func (j journal) put(key string, r record) error {
	r.Version = journalVersion
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	release, err := station.HoldBatchJournal(filepath.Dir(j.db.Path()))
	if err != nil {
		return err
	}
	defer release()
	return j.db.Update(func(tx *bbolt.Tx) error {
		bucket, err := tx.CreateBucketIfNotExists(journalBucket)
		if err != nil {
			return err
		}
		return bucket.Put([]byte(key), data)
	})
}
