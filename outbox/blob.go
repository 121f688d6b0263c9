package outbox

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	bolterrors "go.etcd.io/bbolt/errors"

	"livescan/internal/sys/atomicfile"
)

// A blob is a sealed value that never changes. A large one is a file in blobsName, so that the database
// stays small and deleting it costs only its own size; its key in blobsBucket then holds its length.
// Any other is in a bucket of its own under its key, so that bbolt never rewrites it with its neighbors.
//
// A file is synced before the transaction that names it commits, and removed only after the one that
// deletes it has. So a crash can leave a file that nothing names, but no name without its file.

const (
	blobKey = "data"
	// largestInline is about one page.
	largestInline = 4000
)

// belongsInFile leaves out drafts, which are saved at every change and should cost one commit.
func belongsInFile(key []byte, size int) bool { return size > largestInline && key[0] != draftBlob }

func (s *Store) blobPath(key []byte) string {
	return filepath.Join(s.dir, blobsName, hex.EncodeToString(key))
}

func (t *txn) putBlob(key, data []byte) error {
	return t.putSealedBlob(key, t.sealer.Seal(place(blobsBucket, key), data))
}

func (t *txn) putSealedBlob(key, sealed []byte) error {
	if t.hasBlob(key) {
		return t.store.damaged(bolterrors.ErrBucketExists)
	}
	if belongsInFile(key, len(sealed)) {
		if err := t.writeBlobFile(key, sealed); err != nil {
			return t.store.cannotWrite(err)
		}
		return t.nameBlobFile(key, len(sealed))
	}
	own, err := t.bucket(blobsBucket).CreateBucket(key)
	if err != nil {
		return err
	}
	return own.Put([]byte(blobKey), sealed)
}

func (t *txn) nameBlobFile(key []byte, size int) error {
	return t.bucket(blobsBucket).Put(key, binary.BigEndian.AppendUint32(nil, uint32(size)))
}

func (t *txn) writeBlobFile(key, sealed []byte) error {
	if s := t.store; s.lacks(blobsName) {
		if err := errors.Join(os.MkdirAll(s.path(blobsName), 0o700), atomicfile.SyncDir(s.dir)); err != nil {
			return err
		}
	}
	file, err := os.OpenFile(t.store.blobPath(key), os.O_WRONLY|os.O_CREATE|os.O_TRUNC, atomicfile.Private)
	if err != nil {
		return err
	}
	t.wroteFiles = true
	_, err = file.Write(sealed)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		_ = os.Remove(file.Name()) // a full disk needs the room
	}
	return err
}

func (t *txn) syncFiles() error {
	if !t.wroteFiles {
		return nil
	}
	if err := atomicfile.SyncDir(t.store.path(blobsName)); err != nil {
		return t.store.cannotWrite(err)
	}
	return nil
}

// fileSize returns 0 unless the blob is in a file.
func (t *txn) fileSize(key []byte) int {
	if size := t.bucket(blobsBucket).Get(key); len(size) == 4 {
		return int(binary.BigEndian.Uint32(size))
	}
	return 0
}

func (t *txn) hasBlob(key []byte) bool { return t.has(blobsBucket, key) }

// sealedBlob returns nil if there is none. The bytes may die with the transaction.
func (t *txn) sealedBlob(key []byte) []byte {
	if t.fileSize(key) > 0 {
		sealed, _ := os.ReadFile(t.store.blobPath(key)) // unsealing tells of the loss
		return sealed
	}
	if own := t.bucket(blobsBucket).Bucket(key); own != nil {
		return own.Get([]byte(blobKey))
	}
	return nil
}

func (t *txn) blob(key []byte) ([]byte, error) {
	return t.store.unseal(blobsBucket, key, t.sealedBlob(key))
}

// deleteBlobs leaves their files to emptyTrash.
func (t *txn) deleteBlobs(keys ...[]byte) (err error) {
	for _, key := range keys {
		switch {
		case t.bucket(blobsBucket).Bucket(key) != nil:
			err = errors.Join(err, t.bucket(blobsBucket).DeleteBucket(key))
		case t.hasBlob(key):
			err = errors.Join(err, t.bucket(blobsBucket).Delete(key), t.bucket(trashBucket).Put(key, []byte{0}))
		}
	}
	return err
}

// emptyTrash removes the files of deleted blobs.
func (s *Store) emptyTrash() error {
	var keys [][]byte
	err := s.view(func(t *txn) error {
		keys = t.keys(trashBucket)
		return nil
	})
	if err != nil {
		return err
	}
	// The file system makes every writer wait while it commits removals, so it is given few at a time.
	for some := range slices.Chunk(keys, spellChanges) {
		if err := s.removeTrash(some); err != nil {
			return err
		}
	}
	return nil
}

func (s *Store) removeTrash(keys [][]byte) error {
	err := inSpells(s, false, keys, func(t *txn, key []byte) error {
		if t.fileSize(key) > 0 { // a response has come again
			return nil
		}
		if err := os.Remove(s.blobPath(key)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return s.cannotWrite(err)
		}
		return nil
	})
	if err == nil && !s.lacks(blobsName) {
		err = atomicfile.SyncDir(s.path(blobsName)) // slow after many removals, so not under the lock
	}
	if err != nil {
		return err
	}
	return inSpells(s, true, keys, func(t *txn, key []byte) error { return t.bucket(trashBucket).Delete(key) })
}

// sweep gives dispose each file in blobsName that the database does not name.
func (s *Store) sweep(dispose func(path string) error) error {
	files, err := os.ReadDir(s.path(blobsName))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return s.cannotOpen(err)
	}
	return inSpells(s, false, files, func(t *txn, file fs.DirEntry) error {
		if key, err := hex.DecodeString(file.Name()); err == nil && t.fileSize(key) == 0 {
			if err := dispose(s.blobPath(key)); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return s.cannotWrite(err)
			}
		}
		return nil
	})
}
