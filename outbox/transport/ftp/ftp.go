// Package ftp carries files through a directory of an FTP or FTPS server, in passive mode.
package ftp

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"net"

	"github.com/jlaffaye/ftp"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/directory"
	"livescan/outbox/transport/internal/wire"
)

type remote struct {
	line   *wire.Line
	target transport.Target
	client *ftp.ServerConn
	// serverIP is set once the control connection stands.
	serverIP string
}

// Open signs in to the target and enters its directory.
func Open(ctx context.Context, target transport.Target) (transport.Directory, error) {
	r := &remote{target: target}
	if err := wire.Start(ctx, target, r.signIn); err != nil {
		return nil, err
	}
	return directory.New(r, target), nil
}

func (r *remote) signIn(line *wire.Line) (err error) {
	r.line = line
	options := []ftp.DialOption{ftp.DialWithDialFunc(r.dial)}
	switch r.target.Security {
	case transport.TLSFirst:
		options = append(options, ftp.DialWithTLS(line.TLS))
	case transport.StartTLS:
		options = append(options, ftp.DialWithExplicitTLS(line.TLS))
	}
	if r.client, err = ftp.Dial(r.target.Address, options...); wire.IsReply(err) {
		return message.Errorf("The server would not begin a session: \"%s\". "+
			"Check with the agency whether it takes FTPS or plain FTP.", wire.Words(err))
	} else if err != nil {
		return err
	}
	if err = r.client.Login(cmp.Or(r.target.User, "anonymous"), string(r.target.Password)); wire.IsReply(err) {
		return wire.SignInRefused(err)
	} else if err != nil || r.target.Path == "" {
		return err
	}
	if err = r.client.ChangeDir(r.target.Path); wire.IsReply(err) {
		return message.Errorf("The server would not open the folder %s: \"%s\". Correct the address.",
			r.target.Path, wire.Words(err))
	}
	return err
}

// dial opens the control connection and then each data connection. Data goes
// only to the server itself, whatever address its passive reply names.
func (r *remote) dial(_, address string) (net.Conn, error) {
	if r.serverIP == "" {
		conn, err := r.line.Connect()
		if err == nil {
			r.serverIP, _, err = net.SplitHostPort(conn.RemoteAddr().String())
		}
		return conn, err
	}
	_, port, err := net.SplitHostPort(address)
	if err != nil {
		return nil, err
	}
	conn, err := r.line.Dial(net.JoinHostPort(r.serverIP, port))
	if err != nil || r.target.Security == transport.ClearText {
		return conn, err
	}
	return secureData{tls.Client(conn, r.line.TLS)}, nil
}

func (r *remote) explain(err error) error { return r.line.Blame(wire.Refusal(err)) }

func (r *remote) List() ([]directory.Info, error) {
	entries, err := r.client.List("")
	var infos []directory.Info
	for _, entry := range entries {
		if entry.Type == ftp.EntryTypeFile {
			infos = append(infos, directory.Info{Name: entry.Name, Size: int64(entry.Size), Modified: entry.Time})
		}
	}
	return infos, r.explain(err)
}

func (r *remote) Read(name string) ([]byte, error) {
	body, err := r.client.Retr(name)
	if err != nil {
		return nil, r.explain(err)
	}
	data, err := transport.ReadAll(body)
	return data, r.explain(cmp.Or(err, body.Close()))
}

func (r *remote) Write(name string, data []byte) error {
	return r.explain(r.client.Stor(name, bytes.NewReader(data)))
}

func (r *remote) Size(name string) (int64, error) { return r.client.FileSize(name) }

func (r *remote) Rename(from, to string) error { return r.explain(r.client.Rename(from, to)) }

func (r *remote) Remove(name string) error { return r.explain(r.client.Delete(name)) }

func (r *remote) Close() error {
	defer r.line.Close()
	_ = r.client.Quit() // a courtesy: every command has had its answer
	return nil
}
