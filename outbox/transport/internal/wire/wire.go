// Package wire opens the TCP and TLS connections of the transports, and hangs
// up on a server that has gone silent.
package wire

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"os"
	"sync/atomic"
	"time"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

// writeChunk is small enough that a slow line shows progress within any timeout.
const writeChunk = 16 << 10

// Line is the connections of one session with a server. All of them close when
// none has moved a byte for the target's timeout, or when the context ends.
type Line struct {
	target   transport.Target
	ctx      context.Context
	cancel   context.CancelCauseFunc
	watchdog *time.Timer
	patience atomic.Int64 // a time.Duration
	// TLS always verifies the server.
	TLS *tls.Config
}

func open(ctx context.Context, target transport.Target) (*Line, error) {
	config, err := tlsConfig(target)
	if err != nil {
		return nil, err
	}
	l := &Line{target: target, TLS: config}
	l.ctx, l.cancel = context.WithCancelCause(ctx)
	l.watchdog = time.AfterFunc(target.Timeout, func() { l.cancel(os.ErrDeadlineExceeded) })
	l.patience.Store(int64(target.Timeout))
	return l, nil
}

// Allow sets how long the line may be silent from now on.
func (l *Line) Allow(silence time.Duration) {
	l.patience.Store(int64(silence))
	l.watchdog.Reset(silence)
}

// Close hangs up.
func (l *Line) Close() {
	l.watchdog.Stop()
	l.cancel(net.ErrClosed)
}

// Connect dials the target, with TLS if that comes first.
func (l *Line) Connect() (net.Conn, error) {
	conn, err := l.Dial(l.target.Address)
	if err != nil || l.target.Security != transport.TLSFirst {
		return conn, err
	}
	return l.Secure(conn)
}

// Secure starts TLS on conn.
func (l *Line) Secure(conn net.Conn) (net.Conn, error) {
	secured := tls.Client(conn, l.TLS)
	return secured, secured.Handshake()
}

// WantsStartTLS decides from what the server offers. The error refuses clear text.
func (l *Line) WantsStartTLS(offered bool) (bool, error) {
	if l.target.Security == transport.StartTLS && !offered {
		return false, transport.ClearTextError(l.target.Host)
	}
	return offered && l.target.Security != transport.TLSFirst, nil
}

// Dial opens a plain connection on this line.
func (l *Line) Dial(address string) (net.Conn, error) {
	raw, err := new(net.Dialer).DialContext(l.ctx, "tcp", address)
	if err != nil {
		return nil, cmp.Or(context.Cause(l.ctx), err)
	}
	return &watched{raw, l, context.AfterFunc(l.ctx, func() { raw.Close() })}, nil
}

// Blame returns why the line was closed, if it was, since libraries hide that behind their own errors.
func (l *Line) Blame(err error) error {
	if err != nil && transport.MayHaveArrived(err) {
		return cmp.Or(context.Cause(l.ctx), err)
	}
	return err
}

// Start runs a transport's opening steps, and closes the line if they fail.
func Start(ctx context.Context, target transport.Target, steps func(*Line) error) error {
	line, err := open(ctx, target)
	if err != nil {
		return err
	}
	if err = line.Blame(steps(line)); err != nil {
		line.Close()
	}
	return err
}

type watched struct {
	net.Conn
	line   *Line
	forget func() bool
}

func (w *watched) moved(n int, err error) (int, error) {
	if n > 0 {
		w.line.watchdog.Reset(time.Duration(w.line.patience.Load()))
	}
	return n, w.line.Blame(err)
}

func (w *watched) Read(p []byte) (int, error) { return w.moved(w.Conn.Read(p)) }

func (w *watched) Write(p []byte) (written int, err error) {
	for n := 0; written < len(p) && err == nil; written += n {
		n, err = w.moved(w.Conn.Write(p[written:min(len(p), written+writeChunk)]))
	}
	return written, err
}

// CloseWrite ends the sending half.
func (w *watched) CloseWrite() error { return w.Conn.(*net.TCPConn).CloseWrite() }

func (w *watched) Close() error {
	w.forget()
	return w.Conn.Close()
}

// AddAuthorities adds the certificates of ca_file, if one is named, to a pool.
func AddAuthorities(pool *x509.CertPool, path string) error {
	if path == "" {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return message.Errorf("The authority's certificate cannot be read (%w). Correct ca_file.", err)
	}
	if der, err := x509.ParseCertificate(data); err == nil {
		pool.AddCert(der)
	} else if !pool.AppendCertsFromPEM(data) {
		return errors.New("The file in ca_file holds no certificate. " +
			"Ask the agency for its authority's certificate as a .pem or .cer file.")
	}
	return nil
}

func tlsConfig(t transport.Target) (*tls.Config, error) {
	// FTPS servers demand that data connections resume the control connection's session.
	config := &tls.Config{
		ServerName: t.Host, MinVersion: tls.VersionTLS12, ClientSessionCache: tls.NewLRUClientSessionCache(1),
	}
	if t.CAFile != "" {
		config.RootCAs = x509.NewCertPool()
		if err := AddAuthorities(config.RootCAs, t.CAFile); err != nil {
			return nil, err
		}
	}
	if t.CertFile != "" {
		pair, err := tls.LoadX509KeyPair(t.CertFile, cmp.Or(t.KeyFile, t.CertFile))
		if err != nil {
			return nil, message.Errorf("The station's certificate cannot be used (%w). "+
				"Set cert_file and key_file to a matching pair of unencrypted PEM files.", err)
		}
		config.Certificates = []tls.Certificate{pair}
	}
	return config, nil
}
