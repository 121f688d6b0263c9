// Package sftp carries files through a directory of an SSH server whose key is pinned.
package sftp

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path"

	"github.com/pkg/sftp"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/directory"
	"livescan/outbox/transport/internal/wire"
)

type remote struct {
	line   *wire.Line
	client *sftp.Client
	dir    string
}

// Open signs in to the target and checks its directory.
func Open(ctx context.Context, target transport.Target) (transport.Directory, error) {
	r := &remote{dir: cmp.Or(target.Path, ".")}
	err := wire.Start(ctx, target, func(line *wire.Line) error {
		r.line = line
		conn, err := signIn(line, target)
		if err != nil {
			return err
		}
		if r.client, err = sftp.NewClient(conn, sftp.UseConcurrentWrites(true)); err != nil {
			return err
		}
		if _, err = r.client.Stat(r.dir); errors.Is(err, os.ErrNotExist) {
			return message.Errorf("The server has no folder %s. Correct the address; begin the path with /~/ for a "+
				"folder inside the user's own.", r.dir)
		}
		return nil // a drop box may refuse to be looked at
	})
	if err != nil {
		return nil, err
	}
	return directory.New(r, target), nil
}

func (r *remote) path(name string) string { return path.Join(r.dir, name) }

// explain words the server's refusals. SFTP has no code for a full disk, so only a denial is final.
func (r *remote) explain(err error) error {
	if errors.Is(err, os.ErrPermission) {
		return transport.Permanent(message.Errorf(
			"The server denied permission in the folder %s. Settle that with the agency, then retry.", r.dir))
	}
	if _, status := errors.AsType[*sftp.StatusError](err); status || errors.Is(err, os.ErrNotExist) {
		return transport.NotDelivered(message.Errorf(
			"The server could not handle the file (%w). Its disk may be full. It will be tried again.", err))
	}
	return r.line.Blame(err)
}

func (r *remote) List() ([]directory.Info, error) {
	entries, err := r.client.ReadDir(r.dir)
	var infos []directory.Info
	for _, entry := range entries {
		if entry.Mode().IsRegular() {
			infos = append(infos, directory.Info{Name: entry.Name(), Size: entry.Size(), Modified: entry.ModTime()})
		}
	}
	return infos, r.explain(err)
}

func (r *remote) Read(name string) ([]byte, error) {
	file, err := r.client.Open(r.path(name))
	if err != nil {
		return nil, r.explain(err)
	}
	defer file.Close()
	data, err := transport.ReadAll(file)
	return data, r.explain(err)
}

func (r *remote) Write(name string, data []byte) error {
	file, err := r.client.OpenFile(r.path(name), os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
	if err != nil {
		return r.explain(err)
	}
	if _, err = file.Write(data); err != nil {
		_ = file.Close() // the first error is the one to tell
		return r.explain(err)
	}
	if _, canSync := r.client.HasExtension("fsync@openssh.com"); canSync {
		err = file.Sync()
	}
	// The server has had every byte, whatever it says now.
	return transport.InDoubt(r.explain(cmp.Or(err, file.Close())))
}

func (r *remote) Size(name string) (int64, error) {
	info, err := r.client.Lstat(r.path(name))
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

func (r *remote) Rename(from, to string) error {
	if _, replaces := r.client.HasExtension("posix-rename@openssh.com"); replaces {
		return r.explain(r.client.PosixRename(r.path(from), r.path(to)))
	}
	return r.explain(r.client.Rename(r.path(from), r.path(to)))
}

func (r *remote) Remove(name string) error { return r.explain(r.client.Remove(r.path(name))) }

func (r *remote) Close() error {
	r.line.Close()
	_ = r.client.Close() // it only reports the line that was just closed
	return nil
}
