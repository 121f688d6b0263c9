package outbox

import (
	"bytes"
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"errors"
	"io"
	"unicode/utf8"

	"livescan/internal/sys/message"
	"livescan/outbox/internal/keystore"
)

// A backup is backupMagic, a version byte, a salt, and frames. A frame is a
// four-byte length and a gob sealed under the passphrase and the frame's number.
// The first frame is a backupHead and the others are batches.
const (
	backupMagic   = "livescan backup\n"
	backupVersion = 2
	saltSize      = 16
	maxFrame      = 1 << 30
	// MinPassphrase is the fewest characters of a backup's passphrase, as in CJIS Security Policy 5.8.
	MinPassphrase = 10
)

// passphraseRounds is a variable only for the tests that make thousands of backups.
var passphraseRounds = 600_000

type backupHead struct {
	Key   []byte
	Files map[string][]byte
}

type frames struct {
	sealer *keystore.Sealer
	count  uint64
}

func newFrames(passphrase string, salt []byte) (*frames, error) {
	key, err := pbkdf2.Key(sha256.New, passphrase, salt, passphraseRounds, keystore.KeySize)
	if err != nil {
		return nil, err
	}
	sealer, err := keystore.NewSealer(key)
	return &frames{sealer: sealer}, err
}

func writeFrame[T backupHead | batch](f *frames, w io.Writer, value T) error {
	var plain bytes.Buffer
	if err := gob.NewEncoder(&plain).Encode(value); err != nil {
		return err
	}
	f.count++
	sealed := f.sealer.Seal(numberKey(f.count), plain.Bytes())
	if len(sealed) > maxFrame {
		return message.Errorf("The station's other files come to more than %d MB, which a backup cannot hold. "+
			"Move the large ones out of its folder.", maxFrame>>20)
	}
	if _, err := w.Write(binary.BigEndian.AppendUint32(nil, uint32(len(sealed)))); err != nil {
		return err
	}
	_, err := w.Write(sealed)
	return err
}

var (
	errBackupDamaged = errors.New(
		"The backup is cut short or damaged. Nothing was changed. Copy it again, or use another backup.")
	errWrongPassphrase = errors.New("The passphrase does not open this backup, or the backup is damaged. " +
		"Nothing was changed. Check the passphrase.")
)

func readFrame[T backupHead | batch](f *frames, r io.Reader) (value T, err error) {
	var length uint32
	if binary.Read(r, binary.BigEndian, &length) != nil || length > maxFrame {
		return value, errBackupDamaged
	}
	// The buffer grows with what is really there, not with what the length claims.
	var sealed bytes.Buffer
	if _, err := io.CopyN(&sealed, r, int64(length)); err != nil {
		return value, errBackupDamaged
	}
	f.count++
	plain, err := f.sealer.Open(numberKey(f.count), sealed.Bytes())
	if err != nil && f.count == 1 {
		return value, errWrongPassphrase
	}
	if err != nil || gob.NewDecoder(bytes.NewReader(plain)).Decode(&value) != nil {
		return value, errBackupDamaged
	}
	return value, nil
}

// CheckPassphrase says whether a passphrase will do for a backup.
func CheckPassphrase(passphrase string) error {
	if utf8.RuneCountInString(passphrase) < MinPassphrase {
		return message.Errorf("The passphrase needs at least %d characters.", MinPassphrase)
	}
	return nil
}

// Backup writes the whole store, its key and the caller's own files to w,
// encrypted under a passphrase. Others go on working meanwhile. It verifies all that it
// copies. After an error, what was written is no backup, and must not replace one.
func (s *Store) Backup(w io.Writer, passphrase string, files map[string][]byte) error {
	if err := CheckPassphrase(passphrase); err != nil {
		return err
	}
	key, _, err := keystore.Load(s.path(keyName), s.keyring)
	if err != nil {
		return err
	}
	salt := make([]byte, saltSize)
	rand.Read(salt)
	f, err := newFrames(passphrase, salt)
	if err != nil {
		return err
	}
	if _, err := w.Write(append(append([]byte(backupMagic), backupVersion), salt...)); err != nil {
		return err
	}
	if err := writeFrame(f, w, backupHead{key, files}); err != nil {
		return err
	}
	c := newCopier(s, false)
	emit := func(b batch) error { return writeFrame(f, w, b) }
	if err := c.copyVerified(emit); err != nil {
		return err
	}
	return c.copyRest(emit)
}

func openBackup(backup io.Reader, passphrase string) (f *frames, head backupHead, err error) {
	start := make([]byte, len(backupMagic)+1+saltSize)
	if _, err := io.ReadFull(backup, start); err != nil || !bytes.HasPrefix(start, []byte(backupMagic)) {
		return nil, head, errors.New("This is not a livescan backup. Choose a file that 'livescan backup' wrote.")
	}
	if start[len(backupMagic)] > backupVersion {
		return nil, head, errors.New("This backup was written by a newer livescan. Install the newer version.")
	}
	if f, err = newFrames(passphrase, start[len(backupMagic)+1:]); err != nil {
		return nil, head, err
	}
	head, err = readFrame[backupHead](f, backup)
	return f, head, err
}
