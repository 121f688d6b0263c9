// Package folder carries files through a folder of this machine or a mounted share.
package folder

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/internal/sys/mount"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/directory"
)

type folder struct {
	ctx context.Context
	dir string
	// share is the mount point that held dir when it was opened, if any.
	share string
}

// Open returns the target's folder.
func Open(ctx context.Context, target transport.Target) (transport.Directory, error) {
	_, _ = os.Stat(target.Path + "/.") // wakes a share that is mounted on demand
	if err := checkMounted(target.Path, target.MountPoint); err != nil {
		return nil, err
	}
	if target.CreateFolder {
		if err := os.MkdirAll(target.Path, 0o755); err != nil {
			return nil, message.Errorf("The folder cannot be created (%w). Check the address and its permissions.", err)
		}
	}
	if info, err := os.Stat(target.Path); err != nil || !info.IsDir() {
		return nil, message.Errorf("The folder %s is not there. Connect the share that holds it, or create it.",
			target.Path)
	}
	f := folder{ctx, target.Path, mount.Read().Holding(target.Path)}
	return mounted{directory.New(f, target), f.share}, nil
}

// mounted is a folder that tells which share it is on.
type mounted struct {
	*directory.Directory
	share string
}

// MountPoint returns the value for transport.Endpoint's MountPoint.
func (m mounted) MountPoint() string { return m.share }

// checkMounted refuses the folder that a share leaves behind on this machine's own disk, where nobody looks.
func checkMounted(dir, earlier string) error {
	if point := mount.Read().Missing(dir, earlier); point != "" {
		return transport.DestinationFault(message.Errorf(
			"The folder %s belongs on the share or disk at %s, which is not mounted. Connect it.", dir, point))
	}
	return nil
}

func (f folder) path(name string) string { return filepath.Join(f.dir, name) }

func unusable(err error) error {
	if err == nil {
		return nil
	}
	return transport.DestinationFault(
		message.Errorf("The folder cannot be used (%w). Check its permissions and free space.", err))
}

func (f folder) List() ([]directory.Info, error) {
	entries, err := os.ReadDir(f.dir)
	var infos []directory.Info
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Mode().IsRegular() {
			infos = append(infos, directory.Info{Name: entry.Name(), Size: info.Size(), Modified: info.ModTime()})
		}
	}
	return infos, unusable(err)
}

func (f folder) Read(name string) ([]byte, error) {
	// Opening a pipe that someone left under this name would never return.
	if info, err := os.Lstat(f.path(name)); err == nil && !info.Mode().IsRegular() {
		return nil, unusable(os.ErrInvalid)
	}
	file, err := os.Open(f.path(name))
	if err != nil {
		return nil, unusable(err)
	}
	defer file.Close()
	return transport.ReadAll(file)
}

func (f folder) Write(name string, data []byte) error {
	if err := checkMounted(f.dir, f.share); err != nil {
		return err
	}
	// Others write here too, so a link left under this name is never followed.
	_ = os.Remove(f.path(name))
	file, err := os.OpenFile(f.path(name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, atomicfile.Shared)
	if err != nil {
		return unusable(err)
	}
	if _, err = file.Write(data); err != nil {
		_ = file.Close() // the first error is the one to tell
		return unusable(err)
	}
	return transport.InDoubt(unusable(cmp.Or(file.Sync(), file.Close())))
}

func (f folder) Size(name string) (int64, error) {
	info, err := os.Lstat(f.path(name))
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

func (f folder) Rename(from, to string) error {
	// A call that wakes from a hung share must not publish what the next attempt is writing.
	if err := f.ctx.Err(); err != nil {
		return err
	}
	// The file may be that of an attempt that was killed before it could sync.
	if file, err := os.Open(f.path(from)); err == nil {
		_, _ = file.Sync(), file.Close()
	}
	return unusable(atomicfile.Rename(f.path(from), f.path(to)))
}

func (f folder) Remove(name string) error {
	if err := os.Remove(f.path(name)); !errors.Is(err, os.ErrNotExist) {
		return unusable(err)
	}
	return nil
}

func (f folder) Sync() error {
	return cmp.Or(checkMounted(f.dir, f.share), unusable(atomicfile.SyncDir(f.dir)))
}

func (folder) Close() error { return nil }
