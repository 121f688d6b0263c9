package ftp

import (
	"crypto/tls"
	"io"
)

// secureData is a data connection under TLS. The handshake happens at first use,
// because servers begin it only after the transfer command.
type secureData struct{ *tls.Conn }

// Close reads what the server still sends. Closing a socket that holds unread
// TLS 1.3 session tickets resets it, and the server loses the end of the upload.
func (d secureData) Close() error {
	if d.ConnectionState().HandshakeComplete && d.CloseWrite() == nil {
		if half, can := d.NetConn().(interface{ CloseWrite() error }); can {
			_ = half.CloseWrite()
		}
		_, _ = io.CopyN(io.Discard, d.Conn, 1<<16)
	}
	return d.NetConn().Close()
}
