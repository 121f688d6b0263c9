package outbox

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

// quickBackups spares a test the stretching of the passphrase.
func quickBackups(tb testing.TB) {
	rounds := passphraseRounds
	passphraseRounds = 1
	tb.Cleanup(func() { passphraseRounds = rounds })
}

func backupOf(tb testing.TB, s *Store) []byte {
	var backup bytes.Buffer
	noError(tb, s.Backup(&backup, passphrase, map[string][]byte{"settings": []byte("backed up")}))
	return backup.Bytes()
}

func restoreOver(dir string, backup []byte) (*Store, Restored) {
	restored := must(Restore(dir, bytes.NewReader(backup), passphrase, true))
	return must(Open(dir)), restored
}

func TestARestoreKeepsWhatIsNewerThanTheBackup(t *testing.T) {
	quickBackups(t)
	s := sentOne(t)
	add(t, s, Details{TCN: "WRONG"})
	noError(t, s.SaveDraft("finished", nil, nil, nil))
	backup := backupOf(t, s)

	must(s.Receive("hit", hit(state, "T")))
	must(s.Receive("stray", hit(state, "STRAY")))
	add(t, s, Details{TCN: "RIGHT", Replaces: "WRONG", DraftID: "finished", Notes: map[string][]byte{"k": {7}}})
	must(s.SendAll(t.Context(), accepting))
	noError(t, s.SaveDraft("begun", nil, map[string][]byte{"01": {1}}, nil))
	spoil(t, s, func(t *txn) []byte { return t.sealedBlob(numberKey(1).blob(fileBlob)) })

	s, restored := restoreOver(s.dir, backup)
	if restored.Kept != 1 || restored.Held != 0 || len(restored.Problems)+len(must(s.Check()).Problems) > 0 {
		t.Errorf("Restore = %+v", restored)
	}
	drafts := must(s.Drafts())
	if must(s.Get("T")).State != Identified || !bytes.Equal(must(s.File("T")), fileFor("T")) ||
		len(must(s.Unmatched())) != 1 || len(drafts) != 1 || drafts[0].ID != "begun" ||
		len(must(s.Notes("k", time.Time{}, func([]byte) bool { return true }))) != 1 {
		t.Errorf("something was lost: %+v, %+v", must(s.Counts()), drafts)
	}
	if sent := must(s.SendAll(t.Context(), accepting)); len(sent) != 0 {
		t.Errorf("sent again: %+v", sent)
	}
}

func TestABackupOnAnEmptyMachineSendsNothingUnasked(t *testing.T) {
	quickBackups(t)
	s := must(Open(scratch(t)))
	add(t, s, Details{TCN: "T"})
	backup, last := backupOf(t, s), must(s.NextSerial())
	var serials []uint64
	for range 3 {
		s, restored := restoreOver(scratch(t), backup)
		serial := must(s.NextSerial())
		if jump := (serial - last) % 1e6; jump < 1e5 || jump > 9e5 {
			t.Errorf("the last six digits moved by %d", jump)
		}
		serials = append(serials, serial)
		unattended := accepting
		unattended.Unattended = true
		if e := must(s.Get("T")); restored.Held != 1 || e.Correctable() || !e.Trouble(time.Now()) ||
			len(must(s.SendAll(t.Context(), unattended))) != 0 || len(must(s.SendAll(t.Context(), accepting))) != 1 {
			t.Errorf("Restore = %+v, with %+v", restored, e)
		}
	}
	if len(slices.Compact(serials)) != 3 {
		t.Errorf("the serials are %v", serials)
	}
}

func TestABackupRefusesDamage(t *testing.T) {
	quickBackups(t)
	for name, find := range map[string]func(*txn) []byte{
		"a file":      func(t *txn) []byte { return t.sealedBlob(numberKey(4).blob(fileBlob)) },
		"a small one": func(t *txn) []byte { return t.sealedBlob(numberKey(1).blob(fileBlob)) },
		"an entry":    func(t *txn) []byte { return t.bucket(entriesBucket).Get(numberKey(1)) },
		"a draft":     func(t *txn) []byte { return t.bucket(draftsBucket).Get(t.index("SAMPLE draft")) },
		"a password":  func(t *txn) []byte { return t.bucket(secretsBucket).Get(t.index("state")) },
		"a lost file": nil,
	} {
		s := stocked(t)
		if add(t, s, Details{TCN: "LARGE"}); find != nil {
			spoil(t, s, find)
		} else {
			noError(t, os.Remove(s.blobPath(numberKey(4).blob(fileBlob))))
		}
		if err := s.Backup(new(bytes.Buffer), passphrase, nil); err == nil {
			t.Errorf("a backup was made in spite of %s", name)
		}
		_, _, err := Salvage(s.dir)
		noError(t, errors.Join(err, s.Backup(new(bytes.Buffer), passphrase, nil)))
	}
}

func TestNoFlippedStatusBitStrandsAnEntry(t *testing.T) {
	quickBackups(t)
	s := must(Open(scratch(t)))
	add(t, s, Details{TCN: "A"})
	key := numberKey(1)
	record := slices.Concat(key, must(s.Get("A")).status().encode(key))
	sound := must(os.ReadFile(s.path(databaseName)))
	for bit := range 8 * len(record) {
		flipped := bytes.Clone(record)
		flipped[bit/8] ^= 1 << (bit % 8)
		noError(t, os.WriteFile(s.path(databaseName), bytes.ReplaceAll(sound, record, flipped), 0o600))
		if must(s.Counts()).ByState[Queued] != 1 || len(must(s.Check()).Problems) == 0 ||
			len(must(s.SendDue(t.Context(), accepting))) != 1 {
			t.Fatalf("with bit %d flipped, Counts = %+v", bit, must(s.Counts()))
		}
	}
}

func TestSalvageForgetsNoAnswer(t *testing.T) {
	for name, find := range map[string]func(*txn) []byte{
		"details": func(t *txn) []byte { return t.bucket(entriesBucket).Get(numberKey(1)) },
		"the hit": func(t *txn) []byte { return t.sealedBlob(responseKey(t.sealer.Index(hit(state, "HIT")))) },
	} {
		s := stocked(t)
		spoil(t, s, find)
		_, _, err := Salvage(s.dir)
		noError(t, err)
		must(s.Receive("later", noHit(fbi, "HIT")))
		if e := must(s.Get("HIT")); e.State != Identified || !e.Unread() || len(must(s.Check()).Problems) > 0 {
			t.Errorf("with %s damaged, the entry is %+v", name, e)
		}
	}
}

func TestWhatIsPurgedIsGoneFromTheDisk(t *testing.T) {
	s := sentOne(t)
	for _, tcn := range []string{"A", "B", "C"} {
		add(t, s, Details{TCN: tcn})
	}
	response := must(s.Receive("r", noHit(state, "T")))
	var traces [][]byte
	noError(t, s.view(func(t *txn) error {
		traces = [][]byte{bytes.Clone(t.bucket(entriesBucket).Get(numberKey(1))),
			bytes.Clone(t.sealedBlob(response.blobKey())), t.sealedBlob(numberKey(1).blob(fileBlob))}
		return nil
	}))
	must(s.Purge(time.Now().Add(time.Hour)))
	eachFile(s, func(path string, _ os.FileInfo) {
		for i, trace := range traces {
			if bytes.Contains(must(os.ReadFile(path)), trace) {
				t.Errorf("%s still holds record %d", path, i)
			}
		}
	})
	if report := must(s.Check()); report.Entries != 3 || len(report.Problems) > 0 {
		t.Errorf("Check = %+v", report)
	}
}

func TestALargeDatabaseIsCheckedWithoutItsLock(t *testing.T) {
	s := must(Open(scratch(t)))
	noError(t, s.SaveDraft("large", nil, map[string][]byte{"01": make([]byte, minSnapshot)}, nil))
	noError(t, s.viewAtLeisure(func(tx *txn) error {
		if err := s.DeleteDraft("large"); err != nil || len(tx.keys(draftsBucket)) != 1 {
			t.Errorf("a change meanwhile gives %v, or shows in the snapshot", err)
		}
		return nil
	}))
	if left := must(filepath.Glob(s.path(snapshotPattern))); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
