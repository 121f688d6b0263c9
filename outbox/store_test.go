package outbox

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"livescan/outbox/transport"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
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
	return RouteTo("folder", transport.Endpoint{URL: dir, CreateFolder: true})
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
