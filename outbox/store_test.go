package outbox

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	bolt "go.etcd.io/bbolt"

	"livescan/internal/testkit"
	"livescan/outbox/transport"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func noError(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func wantError(tb testing.TB, err error, words string) {
	tb.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		tb.Fatalf("got the error %v, want one with %q", err, words)
	}
}

func fresh(tb testing.TB) *Store { return must(Open(filepath.Join(tb.TempDir(), "store"))) }

func fileFor(tcn string) []byte { return bytes.Repeat([]byte("file of "+tcn+";"), 400) }

func add(tb testing.TB, s *Store, d Details) Entry {
	tb.Helper()
	entry, added, err := s.Add(fileFor(d.TCN), d)
	if err != nil || !added {
		tb.Fatalf("Add(%s) = %v, %v", d.TCN, added, err)
	}
	return entry
}

func toFolder(dir string) Route {
	return Route{Name: "folder", Connect: func(ctx context.Context) (transport.Destination, error) {
		return OpenDestination(ctx, transport.Endpoint{URL: dir, CreateFolder: true})
	}}
}

func TestDraftBecomesADeliveredFile(t *testing.T) {
	s := fresh(t)
	if err := s.SaveDraft("d", []byte("one"), map[string][]byte{"01": {1}, "02": {2}}, nil); err != nil {
		t.Fatal(err)
	}
	if err := s.SaveDraft("d", []byte("two"), map[string][]byte{"03": {3}}, []string{"01"}); err != nil {
		t.Fatal(err)
	}
	draft, blobs, err := must(Open(s.dir)).LoadDraft("d")
	if err != nil || string(draft.Meta) != "two" || len(blobs) != 2 || blobs["01"][0] != 1 || blobs["03"][0] != 3 {
		t.Fatalf("LoadDraft = %+v, %v, %v", draft, blobs, err)
	}

	add(t, s, Details{TCN: "T1", DraftID: "d", Booking: []byte("overrides")})
	if _, _, err := s.LoadDraft("d"); !errors.Is(err, ErrNoDraft) {
		t.Errorf("the draft outlived its transaction: %v", err)
	}
	if got := must(s.Booking("T1")); string(got) != "overrides" {
		t.Errorf("Booking = %q", got)
	}

	drop := filepath.Join(t.TempDir(), "not", "yet")
	if tried := must(s.SendAll(t.Context(), toFolder(drop))); len(tried) != 1 || tried[0].State != Sent {
		t.Fatalf("SendAll = %+v", tried)
	}
	if !bytes.Equal(must(os.ReadFile(filepath.Join(drop, "T1.eft"))), fileFor("T1")) {
		t.Error("the delivered file differs")
	}
	if counts := must(s.Counts()); counts.ByState[Sent] != 1 || counts.Drafts != 0 || counts.Trouble != 0 {
		t.Errorf("Counts = %+v", counts)
	}
}

func TestOneFileForEachTCN(t *testing.T) {
	s := fresh(t)
	add(t, s, Details{TCN: "T1"})
	if _, added, err := s.Add(fileFor("T1"), Details{TCN: "T1"}); added || err != nil {
		t.Errorf("the same file again: added %v, %v", added, err)
	}
	if _, _, err := s.Add([]byte("other"), Details{TCN: "T1"}); !errors.As(err, new(RefusedError)) {
		t.Errorf("another file with the TCN: %v", err)
	}
	if !bytes.Equal(must(s.File("T1")), fileFor("T1")) {
		t.Error("the first file was changed")
	}
}

func TestListPagesAndSearches(t *testing.T) {
	s := fresh(t)
	for i, name := range []string{"OBRIEN,PAT", "DOE,JANE", "MUNOZ,JOSE", "DOE,JOHN"} {
		add(t, s, Details{TCN: fmt.Sprint("T", i), Name: name, OBTN: fmt.Sprint("OBT00", i*7)})
	}
	must(s.Withdraw("T1"))
	for want, q := range map[string]Query{
		"T3 T2 T1 T0 of 4": {},
		"T2 T1 of 4":       {Offset: 1, Limit: 2},
		"T3 of 2":          {Search: "doe", Limit: 1},
		"T1 of 1":          {Search: " jane, doe "},
		"T2 of 1":          {Search: "Muñoz obt0014"},
		"T0 of 1":          {Search: "o'brien t0"},
		"T3 T2 T0 of 3":    {States: []State{Queued}},
		"of 0":             {Trouble: true},
	} {
		page, total, err := s.List(q)
		got := ""
		for _, e := range page {
			got += e.TCN + " "
		}
		if got += fmt.Sprint("of ", total); got != want || err != nil {
			t.Errorf("List(%+v) = %s, %v; want %s", q, got, err, want)
		}
	}
}

func TestAWaitForTheLockEndsAndNamesTheHolder(t *testing.T) {
	s := fresh(t)
	other := must(Open(s.dir))
	other.lockWait = 20 * time.Millisecond
	noError(t, s.locked(func() error {
		_, err := other.Counts()
		wantError(t, err, fmt.Sprint("process ", os.Getpid()))
		return nil
	}))
	stranger := must(bolt.Open(s.path(databaseName), 0o600, nil))
	_, err := other.NextSerial()
	wantError(t, err, "another program")
	noError(t, stranger.Close())
	must(other.NextSerial())
}

// stocked returns a store with something of every kind.
func stocked(tb testing.TB) *Store {
	s := fresh(tb)
	for _, tcn := range []string{"HIT", "REJECTED", "WAITING"} {
		must(s.NextSerial())
		_, _, err := s.Add(submission(tcn), Details{
			TCN: tcn, Type: "CAR", Name: "SAMPLE,ALEX", OBTN: "OBTN4711", Booking: []byte("WORN RIDGES"),
		})
		noError(tb, err)
	}
	must(s.SendAll(tb.Context(), Route{
		Connect: accepting.Connect, Takes: func(e Entry) bool { return e.TCN != "WAITING" },
	}))
	must(s.Receive("hit.sre", hit(state, "HIT")))
	must(s.MarkShown(must(s.Get("HIT"))))
	must(s.Receive("no.errt", rejection(state, "REJECTED")))
	must(s.Receive("stray.sre", hit(state, "STRAY")))
	noError(tb, s.SaveDraft("SAMPLE draft", []byte("SAMPLE,ALEX"), map[string][]byte{"01": []byte("RIDGES")}, nil))
	noError(tb, s.SetSecret("state", "PASSWORD1"))
	return s
}

func submission(tcn string) []byte {
	return transaction(map[int]string{fieldTOT: "CAR", fieldTCN: tcn},
		map[int]string{fieldNAM: "SAMPLE,ALEX", 381: strings.Repeat("X", 3000)})
}

// wantStock checks that s holds all that stocked put there.
func wantStock(t *testing.T, s *Store) {
	t.Helper()
	e := must(s.Get("HIT"))
	_, blobs, err := s.LoadDraft("SAMPLE draft")
	noError(t, err)
	if e.State != Identified || e.Name != "SAMPLE,ALEX" ||
		ReadResponse(must(s.ResponseFile(e.Responses[0].ID))).SID != "MA1234567" ||
		!bytes.Contains(must(s.File("WAITING")), []byte("SAMPLE,ALEX")) ||
		string(must(s.Booking("REJECTED"))) != "WORN RIDGES" ||
		string(blobs["01"]) != "RIDGES" || must(s.Secret("state")) != "PASSWORD1" || must(s.NextSerial()) <= 3 {
		t.Errorf("the store has changed: %+v", e)
	}
	if counts := must(s.Counts()); counts.Total != 3 || counts.ByState[Queued] != 1 || counts.Trouble != 2 {
		t.Errorf("Counts = %+v", counts)
	}
	if report := must(s.Check()); len(report.Problems) > 0 || report.Entries != 3 || report.Responses != 3 ||
		report.Drafts != 1 {
		t.Errorf("Check = %+v", report)
	}
}

func TestNothingNamesASubjectOnDisk(t *testing.T) {
	s := stocked(t)
	add(t, s, Details{TCN: "SAMPLE-LARGE"})
	eachFile(s, func(path string, file fs.FileInfo) {
		data := append(must(os.ReadFile(path)), file.Name()...)
		for _, secret := range []string{"SAMPLE", "OBTN4711", "WAITING", "RIDGES", "LARCENY", "MA1234567",
			"PASSWORD1"} {
			if bytes.Contains(data, []byte(secret)) {
				t.Errorf("%s holds %s in clear", file.Name(), secret)
			}
		}
		if mode := file.Mode(); mode&0o077 != 0 && filepath.Separator == '/' {
			t.Errorf("%s has the mode %v", file.Name(), mode)
		}
	})
}

// storedFormat1 copies a store and a backup that format 1 made of stocked. They are never made again.
func storedFormat1(t *testing.T) *Store {
	dir := t.TempDir()
	noError(t, os.CopyFS(dir, os.DirFS(testkit.Root("testdata", "outbox-format-1"))))
	return must(Open(dir))
}

func TestFreshStoresStartAtDifferentSerials(t *testing.T) {
	a, b, c := must(fresh(t).NextSerial()), must(fresh(t).NextSerial()), must(fresh(t).NextSerial())
	if a == b && b == c || max(a, b, c) >= 1e8 {
		t.Errorf("the serials start at %d, %d and %d", a, b, c)
	}
}

func TestFormat1StillOpens(t *testing.T) {
	s := storedFormat1(t)
	wantStock(t, s)
	if testing.Short() {
		return
	}
	restored := t.TempDir()
	must(Restore(restored, bytes.NewReader(must(os.ReadFile(s.path("station.backup")))), passphrase, false))
	s = must(Open(restored))
	must(s.Retry("WAITING"))
	wantStock(t, s)
}

// BenchmarkStartUp is what the outbox screen needs first, from a store of 10,000 entries.
func BenchmarkStartUp(b *testing.B) {
	s := fresh(b)
	for thousand := range 10 {
		noError(b, s.update(func(t *txn) (err error) {
			for i := thousand * 1000; i < thousand*1000+1000 && err == nil; i++ {
				_, err = t.insert(make([]byte, 16<<10), Details{
					TCN: fmt.Sprint("MA0000100", i), Name: fmt.Sprint("SAMPLE,ALEX ", i), OBTN: fmt.Sprint("OBT", i),
				})
			}
			return err
		}))
	}
	for name, q := range map[string]Query{"first-page": {Limit: 50}, "search": {Search: "obt4711", Limit: 50}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s := must(Open(s.dir))
				if page, _, err := s.List(q); err != nil || len(page) == 0 || must(s.Counts()).Total != 10_000 {
					b.Fatal(len(page), err)
				}
			}
		})
	}
}
