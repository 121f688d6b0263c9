package outbox

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"testing"
	"time"
)

// writeFormat1 makes a store as format 1 left it: every blob in the database, and every N taken at its word.
// Each tenth entry has an N that tells of a delay. Only the first entry is more than a day old.
func writeFormat1(tb testing.TB, dir string, entries, size int) {
	s := must(Open(dir))
	numbers := make([]int, entries)
	for i := range numbers {
		numbers[i] = i
	}
	for group := range slices.Chunk(numbers, 50) {
		noError(tb, s.update(func(t *txn) (err error) {
			for _, i := range group {
				err = errors.Join(err, putFormat1(t, i, size))
			}
			return err
		}))
	}
	noError(tb, s.update(func(t *txn) error {
		return errors.Join(t.DeleteBucket([]byte(trashBucket)), t.DeleteBucket([]byte(wordingsBucket)),
			t.bucket(metaBucket).Put([]byte(versionKey), []byte("1")))
	}))
}

func oldTCN(i int) string { return fmt.Sprintf("260314093000-%06d-K7Q2M9XA", i) }

func oldFile(i, size int) []byte { return bytes.Repeat([]byte(oldTCN(i)), size/len(oldTCN(i))) }

func putFormat1(t *txn, i, size int) error {
	data, when := noHit(state, oldTCN(i)), time.Now()
	if i%10 == 9 {
		data = answer("SRE", state, oldTCN(i), map[int]string{fieldSRF: "N", fieldERS: "REPORT FOLLOWS BY MAIL"})
	}
	if i == 0 {
		when = when.AddDate(0, 0, -9)
	}
	r := Response{ID: t.store.responseID(data, false), ReceivedAt: when, Result: ResultNotIdentified, TCR: oldTCN(i)}
	key, err := t.newKey(oldTCN(i))
	for blob, data := range map[string][]byte{
		string(key.blob(fileBlob)): oldFile(i, size), string(key.blob(bookingBlob)): make([]byte, size/50),
		string(key.note("marks")): make([]byte, 3000), string(r.blobKey()): data,
	} {
		own, failed := t.bucket(blobsBucket).CreateBucket([]byte(blob))
		err = cmp.Or(err, failed, own.Put([]byte(blobKey), t.sealer.Seal(place(blobsBucket, []byte(blob)), data)))
	}
	status := make([]byte, format1StatusSize)
	status[0] = byte(slices.Index(states, NotIdentified))
	return errors.Join(err, t.bucket(statusBucket).Put(key, status), t.bucket(responsesBucket).Put(r.rawID(), key),
		t.put(entriesBucket, key, Entry{
			TCN: oldTCN(i), Type: "CAR", Name: fmt.Sprint("SAMPLE,ALEX ", i), OBTN: fmt.Sprint("OBT", i), Size: size,
			State: NotIdentified, QueuedAt: when, SentAt: when, Attempts: 1, Responses: []Response{r},
		}))
}

// wantFormat1Whole reads the store without upgrading it, as a read-only disk would have it.
func wantFormat1Whole(t *testing.T, dir string, entries, size int) {
	t.Helper()
	s := newStore(dir)
	noError(t, s.open())
	counts, report := must(s.Counts()), must(s.Check())
	if counts.Total != entries || counts.ByState[Sent] != entries/10 || counts.Trouble != entries/10 ||
		len(report.Problems) > 0 || !bytes.Equal(must(s.File(oldTCN(entries-1))), oldFile(entries-1, size)) {
		t.Fatalf("Counts = %+v, Check = %+v", counts, report)
	}
}

func TestFormat1IsWeighedAfreshAndItsFilesMoveOut(t *testing.T) {
	const entries, size = 10, 200_000
	dir := scratch(t)
	writeFormat1(t, dir, entries, size)
	wantFormat1Whole(t, dir, entries, size)
	s := must(Open(dir))
	wantFormat1Whole(t, dir, entries, size)
	if !must(s.NeedsCompacting()) {
		t.Error("the files need not move")
	}
	noError(t, s.Compact())
	wantFormat1Whole(t, dir, entries, size)
	if must(s.NeedsCompacting()) || len(storeFiles(s)[databaseName]) > entries*size/4 {
		t.Error("the files have not moved")
	}
}
