package outbox

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"
	"time"
)

const passphrase = "Correct-horse-7"

func storeFiles(s *Store) map[string]string {
	files := map[string]string{}
	for _, name := range []string{databaseName, keyName} {
		if data, err := os.ReadFile(s.path(name)); err == nil {
			files[name] = string(data)
		}
	}
	return files
}

func overwrite(s *Store, offset int, data []byte) error {
	file := must(os.OpenFile(s.path(databaseName), os.O_WRONLY, 0))
	defer file.Close()
	_, err := file.WriteAt(data, int64(offset))
	return err
}

func TestDamageIsReportedAndNeverOverwritten(t *testing.T) {
	page := os.Getpagesize()
	for name, c := range map[string]struct {
		harm func(*Store) error
		want string
	}{
		"key lost":    {func(s *Store) error { return os.Remove(s.path(keyName)) }, "is missing"},
		"key emptied": {func(s *Store) error { return os.Truncate(s.path(keyName), 0) }, "is damaged"},
		"another key": {func(s *Store) error {
			return os.Rename(fresh(t).path(keyName), s.path(keyName))
		}, "does not belong"},
		"newer key": {func(s *Store) error {
			return os.WriteFile(s.path(keyName), []byte(`{"version":2}`), 0o600)
		}, "newer"},
		"no keyring": {func(s *Store) error {
			return os.WriteFile(s.path(keyName), []byte(`{"version":1,"keyring":"X"}`), 0o600)
		}, "system keyring"},
		"file lost":    {func(s *Store) error { return os.Remove(s.path(databaseName)) }, "is missing"},
		"file emptied": {func(s *Store) error { return os.Truncate(s.path(databaseName), 0) }, "is damaged"},
		"file cut": {func(s *Store) error {
			return os.Truncate(s.path(databaseName), int64(3*page))
		}, "is damaged"},
		"first header":  {func(s *Store) error { return overwrite(s, 40, []byte("x")) }, "is damaged"},
		"second header": {func(s *Store) error { return overwrite(s, page+40, []byte("x")) }, "is damaged"},
		"every page": {func(s *Store) error {
			return overwrite(s, 2*page, bytes.Repeat([]byte{0xa5}, 60*page))
		}, "is damaged"},
		"newer format": {func(s *Store) error {
			return s.update(func(t *txn) error { return t.bucket(metaBucket).Put([]byte(versionKey), []byte("3")) })
		}, "newer livescan"},
	} {
		t.Run(name, func(t *testing.T) {
			s := stocked(t)
			noError(t, c.harm(s))
			before := storeFiles(s)
			_, err := Open(s.dir)
			wantError(t, err, c.want)
			if _, err := s.NextSerial(); err != nil && !maps.Equal(before, storeFiles(s)) ||
				err == nil && before[databaseName] == storeFiles(s)[databaseName] {
				t.Errorf("a store that was already open says %v, which does not fit what it wrote", err)
			}
		})
	}
}

func TestRandomDamageNeverPanicsOrGivesWrongBytes(t *testing.T) {
	s := storedFormat1(t) // the same bytes in every run
	var used int
	noError(t, s.view(func(t *txn) error { used = int(t.Size()); return nil }))
	sound, random, noticed := must(os.ReadFile(s.path(databaseName))), rand.New(rand.NewPCG(1, 2)), 0
	for range 300 {
		noError(t, os.WriteFile(s.path(databaseName), sound, 0o600))
		page := os.Getpagesize()
		noError(t, overwrite(s, random.IntN(used/page)*page+random.IntN(1<<random.IntN(12)),
			[]byte{byte(random.Uint32()), byte(random.Uint32())}))
		report, err := s.Check()
		clean := err == nil && len(report.Problems) == 0
		if !clean {
			noticed++
		}
		for _, tcn := range []string{"HIT", "REJECTED", "WAITING"} {
			if data, err := s.File(tcn); err == nil && !bytes.Equal(data, submission(tcn)) || err != nil && clean {
				t.Fatalf("File(%s) gives %d bytes and %v, with the check clean: %v", tcn, len(data), err, clean)
			}
		}
		_, _, _ = s.List(Query{})
	}
	if noticed < 30 {
		t.Errorf("only %d harms were noticed", noticed)
	}
}

// spoil flips a bit of a sealed value, wherever the file holds it.
func spoil(t *testing.T, s *Store, find func(*txn) []byte) {
	var sealed []byte
	noError(t, s.view(func(t *txn) error { sealed = bytes.Clone(find(t)); return nil }))
	spoilt := bytes.Clone(sealed)
	spoilt[20] ^= 1
	for _, path := range append(must(filepath.Glob(s.path(blobsName)+"/*")), s.path(databaseName)) {
		noError(t, os.WriteFile(path, bytes.ReplaceAll(must(os.ReadFile(path)), sealed, spoilt), 0o600))
	}
}

func TestOneDamagedEntryStopsNoOtherAndIsSalvaged(t *testing.T) {
	s := stocked(t)
	add(t, s, Details{TCN: "LOST"})
	add(t, s, Details{TCN: "SOUND"})
	spoil(t, s, func(t *txn) []byte { return t.bucket(entriesBucket).Get(numberKey(3)) })
	spoil(t, s, func(t *txn) []byte { return t.sealedBlob(numberKey(4).blob(fileBlob)) })
	tried, err := s.SendAll(t.Context(), toFolder(t.TempDir()))
	if wantError(t, err, "is damaged"); len(tried) != 2 || tried[0].State != Failed || tried[1].State != Sent {
		t.Errorf("SendAll = %+v", tried)
	}
	if report := must(s.Check()); len(report.Problems) != 2 {
		t.Errorf("Check = %+v", report)
	}
	wantError(t, s.Compact(), "is damaged")

	must(s.NextSerial())
	serial := must(s.NextSerial())
	noError(t, overwrite(s, 40, []byte("x")))
	damaged := storeFiles(s)[databaseName]
	report, aside, err := Salvage(s.dir)
	noError(t, err)
	if len(report.Problems) != 2 || string(must(os.ReadFile(filepath.Join(aside, databaseName)))) != damaged {
		t.Errorf("Salvage = %+v", report)
	}
	if after := must(s.Check()); len(after.Problems) > 0 || after.Entries != 4 || must(s.NextSerial()) <= serial {
		t.Errorf("afterward, Check = %+v", after)
	}
	if must(s.Get("WAITING")).State != Failed || !bytes.Equal(must(s.File("WAITING")), submission("WAITING")) {
		t.Error("a sound file with damaged details was not saved")
	}
	add(t, s, Details{TCN: "LOST"})
}

// eachFile visits every file in the store's folder.
func eachFile(s *Store, visit func(path string, info fs.FileInfo)) {
	_ = filepath.Walk(s.dir, func(path string, info fs.FileInfo, err error) error {
		if err == nil && !info.IsDir() {
			visit(path, info)
		}
		return nil
	})
}

func diskUse(s *Store) (size int64) {
	eachFile(s, func(_ string, info fs.FileInfo) { size += info.Size() })
	return size
}

func TestPurgeTakesOnlyWhatIsFinished(t *testing.T) {
	s := stocked(t)
	for i := range 6 {
		tcn := fmt.Sprint("OLD", i)
		_, _, err := s.Add(make([]byte, 1<<20), Details{TCN: tcn})
		noError(t, err)
		must(s.SendAll(t.Context(), Route{
			Connect: accepting.Connect, Takes: func(e Entry) bool { return e.TCN == tcn },
		}))
		must(s.Receive("r", noHit(state, tcn)))
	}
	serial := must(s.NextSerial())
	advance(s, 48*time.Hour)
	must(s.Receive("recent", hit(fbi, "HIT")))
	before := diskUse(s)
	if purged := must(s.Purge(time.Now().Add(24 * time.Hour))); purged != 6 {
		t.Errorf("purged %d", purged)
	}
	if after := diskUse(s); after > before/20 && filepath.Separator == '/' {
		t.Errorf("the store went from %d to %d bytes", before, after)
	}
	if counts := must(s.Counts()); counts.Total != 3 || counts.Unmatched != 1 || must(s.NextSerial()) != serial+1 {
		t.Errorf("Counts = %+v", counts)
	}
	_, _, err := s.Add(fileFor("OLD0"), Details{TCN: "OLD0"})
	wantError(t, err, "purged")
}

func TestACopyTakesInWhatHappensMeanwhile(t *testing.T) {
	s := stocked(t)
	noError(t, s.SaveDraft("gone", nil, map[string][]byte{"01": make([]byte, batchSize)}, nil))
	batches := 0
	noError(t, s.rewrite(func(c *copier, emit func(batch) error) error {
		return c.copyBlobs(func(b batch) error {
			if batches++; batches > 2 {
				return emit(b)
			}
			return errors.Join(emit(b), s.DeleteDraft("gone"),
				s.SaveDraft("SAMPLE draft", nil, map[string][]byte{"01": []byte("RIDGES")}, nil))
		})
	}, func(*replica) error { return nil }))
	wantStock(t, s)
	noError(t, s.view(func(tx *txn) error {
		if blobs := len(tx.keys(blobsBucket)); blobs != 10 || batches < 2 {
			t.Errorf("%d blobs after %d batches", blobs, batches)
		}
		return nil
	}))
}

func TestBackupRestoresElsewhere(t *testing.T) {
	if testing.Short() {
		t.Skip("stretching the passphrase is slow")
	}
	var backup bytes.Buffer
	s := stocked(t)
	wantError(t, s.Backup(&backup, "short", nil), "at least 10")
	noError(t, s.Backup(&backup, passphrase, map[string][]byte{"settings.toml": []byte("ORI")}))
	whole := backup.Bytes()
	altered, newer := bytes.Clone(whole), bytes.Clone(whole)
	altered[len(whole)/2] ^= 1
	newer[len(backupMagic)]++

	other := fresh(t)
	before := storeFiles(other)
	for want, data := range map[string][]byte{
		"not a livescan backup": []byte("hello"), "cut short": whole[:len(whole)-1], "damaged": altered, "newer": newer,
	} {
		_, err := Restore(other.dir, bytes.NewReader(data), passphrase, true)
		wantError(t, err, want)
	}
	_, err := Restore(other.dir, bytes.NewReader(whole), "Wrong-horse-7", true)
	if wantError(t, err, "passphrase"); !maps.Equal(before, storeFiles(other)) {
		t.Error("a failed restore changed the store")
	}
	if restored := must(Restore(other.dir, bytes.NewReader(whole), passphrase,
		false)); string(restored.Files["settings.toml"]) != "ORI" {
		t.Errorf("Restore = %+v", restored)
	}
	other = must(Open(other.dir))
	must(other.Retry("WAITING"))
	wantStock(t, other)

	add(t, other, Details{TCN: "NEWER"})
	serial := must(other.NextSerial())
	_, err = Restore(other.dir, bytes.NewReader(whole), passphrase, false)
	wantError(t, err, "already holds")
	aside := must(Restore(other.dir, bytes.NewReader(whole), passphrase, true)).Aside
	if must(must(Open(aside)).Get("NEWER")).State != Queued || must(other.Get("NEWER")).State != Queued ||
		must(other.NextSerial()) <= serial {
		t.Error("the replaced store was lost, or its serials come again")
	}
}
