// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"livescan/internal/sys/message"
)

// Private is the mode of files that only the station's user may read.
const Private fs.FileMode = 0o600

// Shared is the mode of files that the user asked for or that another program collects.
// The user's umask narrows it.
const Shared fs.FileMode = 0o644

// Write puts data at path by writing a hidden neighbor, syncing it, renaming
// it and syncing the folder. After a crash, path holds the old or the new data.
func Write(path string, data []byte, mode fs.FileMode) error {
	return Stream(path, mode, writing(data))
}

// WriteUnsynced is Write without the waits for the disk, for files that can be made
// again. No other program sees a part of the file, but a power cut may leave one.
func WriteUnsynced(path string, data []byte, mode fs.FileMode) error {
	return explained(path, write(path, mode, writing(data), false))
}

func writing(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// Stream is Write for data too large to hold, which fill writes.
func Stream(path string, mode fs.FileMode, fill func(io.Writer) error) error {
	return explained(path, write(path, mode, fill, true))
}

func explained(path string, err error) error {
	if err != nil {
		return message.Errorf("cannot write %s: %w", path, withoutPath(err))
	}
	return nil
}

func write(path string, mode fs.FileMode, fill func(io.Writer) error, synced bool) error {
	old, err := os.Stat(path)
	if err == nil && (!old.Mode().IsRegular() || linksToStandardStream(path, old)) {
		// A rename would replace a device or pipe, such as /dev/null, with a file.
		device, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return err
		}
		return cmp.Or(fill(device), device.Close())
	}
	if err == nil {
		mode &= old.Mode().Perm() | Private // a file that was kept from others stays so
	}
	dir := filepath.Dir(path)
	temp, err := os.OpenFile(filepath.Join(dir, ".livescan-"+rand.Text()+".part"),
		os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	err = fill(temp)
	if err == nil && synced {
		err = temp.Sync()
	}
	if closeErr := temp.Close(); err == nil {
		err = closeErr
	}
	if err == nil {
		err = Rename(temp.Name(), path)
	}
	if err != nil {
		_ = os.Remove(temp.Name())
		return err
	}
	if !synced {
		return nil
	}
	return SyncDir(dir)
}

// linksToStandardStream reports whether path is a link such as /dev/stdout, with that stream sent to a file.
func linksToStandardStream(path string, target fs.FileInfo) bool {
	if link, err := os.Lstat(path); err != nil || link.Mode()&fs.ModeSymlink == 0 {
		return false
	}
	stdout, _ := os.Stdout.Stat()
	stderr, _ := os.Stderr.Stat()
	return os.SameFile(target, stdout) || os.SameFile(target, stderr)
}

// SyncDir makes the folder's entries durable, where the system can.
func SyncDir(dir string) error {
	if runtime.GOOS == "windows" {
		return nil
	}
	folder, err := os.Open(dir)
	if errors.Is(err, fs.ErrPermission) {
		return nil // a drop folder may be write-only
	}
	if err != nil {
		return err
	}
	defer folder.Close()
	if err := folder.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	return nil
}

// withoutPath drops the temporary name, which would only confuse the user.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return linkErr.Err
	}
	return err
}
