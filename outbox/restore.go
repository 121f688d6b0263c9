package outbox

import (
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/outbox/internal/keystore"
)

// A restore builds the whole station in the folder stageName, and happens when that folder is renamed to
// restoreName. From then on, whoever next takes the lock finishes it: while the plan is there, by setting the
// old files aside, and once it is gone, by moving the new ones up. So nobody sees half a restore.
const (
	stageName   = "restore.part"
	restoreName = "restore.ready"
	planName    = "plan.json"
	planVersion = 1
)

type restorePlan struct {
	Version int `json:"version"`
	// Names are moved into the folder Aside.
	Aside string   `json:"aside"`
	Names []string `json:"names"`
}

// Restored is what Restore did.
type Restored struct {
	// Files are those that were given to Backup.
	Files map[string][]byte
	// Aside is the folder that now holds the store that was there, if there was one.
	Aside string
	// Kept counts the entries that were not in the backup and were taken over from that store.
	Kept int
	// Held counts the entries that are now Held.
	Held int
	// Problems tell of damage in the backup, and of what could not be taken over.
	Problems []string
}

// RestoreOptions let a caller's own files be restored in the same step as the store.
type RestoreOptions struct {
	// Replace allows a restore over a store that holds anything, or cannot be read.
	Replace bool
	// Stage, if not nil, writes the backup's Files into a folder, whose content then moves into the store's.
	Stage func(dir string, files map[string][]byte) error
	// Displaced names files and folders that are set aside even if Stage writes nothing in their place.
	Displaced []string
}

// Restore makes a backup the store in dir, on any machine, whole or not at all. A store that holds anything,
// or cannot be read, is refused unless replace is set. It is then moved aside, never deleted, and all that
// it knows and the backup does not is kept. The serial jumps ahead, so that no TCN is used again.
func Restore(dir string, backup io.Reader, passphrase string, replace bool) (Restored, error) {
	return RestoreWith(dir, backup, passphrase, RestoreOptions{Replace: replace})
}

// RestoreWith is Restore with the caller's own files.
func RestoreWith(dir string, backup io.Reader, passphrase string, options RestoreOptions) (Restored, error) {
	f, head, err := openBackup(backup, passphrase)
	if err != nil {
		return Restored{}, err
	}
	r := &restoration{options: options, live: newStore(dir), Restored: Restored{Files: head.Files}}
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return Restored{}, r.live.cannotWrite(err)
	}
	r.stage = newStore(r.live.path(stageName))
	if r.stage.sealer, err = keystore.NewSealer(head.Key); err != nil {
		return Restored{}, errBackupDamaged
	}
	err = r.live.alone(func() error {
		if err := r.survey(); err != nil {
			return err
		}
		defer os.RemoveAll(r.stage.dir)
		if err := r.unpack(func() (batch, error) { return readFrame[batch](f, backup) }, head.Key); err != nil {
			return err
		}
		return r.live.locked(r.commit)
	})
	return r.Restored, err
}

// restoration is one restore.
type restoration struct {
	Restored
	options     RestoreOptions
	live, stage *Store
	// readable says that there is a live store to take things over from.
	readable bool
	// sound holds the staged blobs that passed their check.
	sound map[string]bool
}

func (r *restoration) survey() error {
	s := r.live
	if err := FinishRestore(s.dir); err != nil {
		return err
	}
	if s.lacks(databaseName) && s.lacks(keyName) {
		return nil
	}
	empty := false
	if r.readable = !s.lacks(databaseName) && s.open() == nil; r.readable {
		_ = s.view(func(t *txn) error { // an unreadable store is not empty
			first, _ := t.bucket(blobsBucket).Cursor().First()
			empty = first == nil && t.bucket(draftsBucket).Stats().KeyN == 0
			return nil
		})
	} else if !s.lacks(databaseName) {
		s.salvaging = true
		r.readable = s.open() == nil
	}
	if !empty && !r.options.Replace {
		return refusef("The folder %s already holds an outbox. "+
			"Add --replace to restore the backup in its place. What is newer than the backup is kept.", s.dir)
	}
	if !r.readable {
		r.Problems = append(r.Problems, errNotTakenOver.Error())
	}
	return nil
}

var errNotTakenOver = errors.New("The outbox that was here cannot be read, so nothing newer than the backup was kept.")

// unpack builds the backup's station in the stage.
func (r *restoration) unpack(next func() (batch, error), key []byte) error {
	s := r.stage
	if err := errors.Join(emptyFolder(s.dir), atomicfile.SyncDir(r.live.dir)); err != nil {
		return r.live.cannotWrite(err)
	}
	replica, err := newReplica(s, newName)
	if err != nil {
		return err
	}
	defer replica.discard()
	verifier := newCopier(s, false)
	for b := (batch{}); !b.Last; {
		if b, err = next(); err != nil {
			return err
		}
		verifier.verify(&b)
		if err := replica.apply(b); err != nil {
			return err
		}
	}
	r.sound = verifier.sound
	if err := s.replaceWith(replica); err != nil {
		return err
	}
	if _, err := keystore.Save(s.path(keyName), key, s.keyring); err != nil {
		return err
	}
	if err := s.upgradeEntries(); err != nil || r.options.Stage == nil {
		return err
	}
	return r.options.Stage(s.dir, r.Files)
}

// emptyFolder never leaves the folder absent, since its presence tells of an unfinished restore.
func emptyFolder(dir string) error {
	files, _ := os.ReadDir(dir)
	err := os.MkdirAll(dir, 0o700)
	for _, file := range files {
		err = errors.Join(err, os.RemoveAll(filepath.Join(dir, file.Name())))
	}
	return err
}

// commit runs under the live store's lock, so that nothing is added to it once it has been taken over.
func (r *restoration) commit() error {
	if err := r.merge(); err != nil {
		return err
	}
	a := newAudit(r.sound)
	err := errors.Join(r.stage.upgradeEntries(), a.checkRecords(r.stage), r.stage.emptyTrash(),
		os.Remove(r.stage.path(lockName)))
	if err != nil {
		return err
	}
	r.Problems = append(r.Problems, a.Problems...)

	s, aside := r.live, r.live.newAside()
	plan := restorePlan{planVersion, filepath.Base(aside), append([]string{blobsName, newName}, r.options.Displaced...)}
	staged, err := os.ReadDir(r.stage.dir)
	if err != nil {
		return s.cannotWrite(err)
	}
	for _, file := range staged {
		plan.Names = append(plan.Names, file.Name())
	}
	if slices.ContainsFunc(plan.Names, func(name string) bool { return !s.lacks(name) }) {
		r.Aside = aside
	}
	text, err := json.Marshal(plan)
	if err == nil {
		err = atomicfile.Write(r.stage.path(planName), text, atomicfile.Private)
	}
	if err == nil {
		err = atomicfile.Rename(r.stage.dir, s.path(restoreName))
	}
	if err != nil {
		r.Aside = ""
		return s.cannotWrite(err)
	}
	return s.finishRestore()
}

// FinishRestore completes a restore in dir that was cut off after it had become final. Every use of the
// store does that too; this is for a caller that reads its own files first.
func FinishRestore(dir string) error {
	s := newStore(dir)
	if !s.restoring() {
		return nil
	}
	return s.locked(func() error { return nil })
}

func (s *Store) restoring() bool {
	_, err := os.Lstat(s.path(restoreName))
	return err == nil
}

// finishRestore can be cut off anywhere and run again. The caller holds the lock.
func (s *Store) finishRestore() error {
	if !s.restoring() {
		return nil
	}
	ready := s.path(restoreName)
	if err := s.followPlan(filepath.Join(ready, planName)); err != nil {
		return err
	}
	files, err := os.ReadDir(ready)
	for _, file := range files {
		if err == nil {
			err = atomicfile.Rename(filepath.Join(ready, file.Name()), s.path(file.Name()))
		}
	}
	if err == nil {
		err = errors.Join(atomicfile.SyncDir(s.dir), os.Remove(ready), atomicfile.SyncDir(filepath.Dir(s.dir)))
	}
	if err != nil {
		return s.cannotWrite(err)
	}
	return nil
}

func (s *Store) followPlan(path string) error {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	var plan restorePlan
	if err != nil || json.Unmarshal(text, &plan) != nil || plan.Version > planVersion ||
		slices.ContainsFunc(append(plan.Names, plan.Aside), func(name string) bool { return !filepath.IsLocal(name) }) {
		return message.Errorf("A restore was cut off, and its plan %s is damaged or from a newer livescan. "+
			"Move its folder away, and restore again.", path)
	}
	if err := s.setAside(s.path(plan.Aside), plan.Names...); err != nil {
		return err
	}
	err = atomicfile.SyncDir(s.dir)
	if !s.lacks(plan.Aside) {
		err = errors.Join(err, atomicfile.SyncDir(s.path(plan.Aside)))
	}
	if err == nil {
		err = errors.Join(os.Remove(path), atomicfile.SyncDir(filepath.Dir(path)))
	}
	if err != nil {
		return s.cannotWrite(err)
	}
	return nil
}

// dropAbandonedRestore removes the stage of a restore that was cut off before it had changed anything.
func (s *Store) dropAbandonedRestore() {
	if !s.lacks(stageName) {
		_ = s.alone(func() error { return os.RemoveAll(s.path(stageName)) }) // the next opening tries again
	}
}
