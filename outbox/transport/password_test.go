package transport_test

import (
	"crypto/ed25519"
	"errors"
	"net"
	"os"
	"path/filepath"
	"testing"

	"github.com/pkg/sftp"
	"golang.org/x/crypto/ssh"

	"livescan/outbox"
	"livescan/outbox/transport"
)

// serveSFTP serves one session. OpenSSH cannot stand in here, since it checks passwords only as root.
func serveSFTP(listener net.Listener, config *ssh.ServerConfig, dir string) {
	conn, err := listener.Accept()
	if err != nil {
		return
	}
	defer conn.Close()
	_, channels, requests, err := ssh.NewServerConn(conn, config)
	if err != nil {
		return
	}
	go ssh.DiscardRequests(requests)
	channel, asked, err := (<-channels).Accept()
	if err == nil && (<-asked).Reply(true, nil) == nil {
		_ = must(sftp.NewServer(channel, sftp.WithServerWorkingDirectory(dir))).Serve()
	}
}

func TestSFTPByPassword(t *testing.T) {
	verdict := func(given string) (*ssh.Permissions, error) {
		if given != "open sesame" {
			return nil, errors.New("wrong")
		}
		return &ssh.Permissions{}, nil
	}
	for name, config := range map[string]*ssh.ServerConfig{
		"password": {PasswordCallback: func(_ ssh.ConnMetadata, given []byte) (*ssh.Permissions, error) {
			return verdict(string(given))
		}},
		"prompt": {KeyboardInteractiveCallback: func(
			_ ssh.ConnMetadata, ask ssh.KeyboardInteractiveChallenge,
		) (*ssh.Permissions, error) {
			return verdict(must(ask("", "", []string{"Password: "}, []bool{false}))[0])
		}},
	} {
		t.Run(name, func(t *testing.T) {
			key := must(ssh.NewSignerFromKey(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize))))
			config.AddHostKey(key)
			listener, dir := must(net.Listen("tcp", "127.0.0.1:0")), t.TempDir()
			defer listener.Close()
			go serveSFTP(listener, config, dir)
			conn := must(outbox.OpenDestination(t.Context(), transport.Endpoint{
				URL: "sftp://pd@" + listener.Addr().String(), Password: "open sesame",
				HostKey: ssh.FingerprintSHA256(key.PublicKey()),
			}))
			defer conn.Close()
			noError(t, conn.Put("T.eft", []byte("prints")))
			if got := must(os.ReadFile(filepath.Join(dir, "T.eft"))); string(got) != "prints" {
				t.Errorf("the server holds %q", got)
			}
		})
	}
}
