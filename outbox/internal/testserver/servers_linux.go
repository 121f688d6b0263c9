package testserver

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/elliptic"
	"crypto/rand"
	_ "embed"
	"encoding/pem"
	"fmt"
	"os"
	"os/user"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh"

	"livescan/internal/testkit"
)

var (
	//go:embed smtp_server.py
	smtpScript []byte
	//go:embed ftp_server.py
	ftpScript []byte
	//go:embed dovecot.conf
	dovecotConfig string
)

// needModule reports a missing Python module as a missing program, by its package's name.
func needModule(tb testing.TB, name string) {
	if _, err := os.Stat("/usr/lib/python3/dist-packages/" + name); err != nil {
		testkit.Program(tb, "python3-"+name)
	}
}

// python starts a script under Debian's own Python, the one that sees Debian's modules.
func (s *Server) python(script []byte, a *Authority) *Server {
	s.write("server.pem", a.server)
	s.write("ca.pem", a.root)
	args := []string{s.write("server.py", script), User, Password}
	for _, port := range s.Ports {
		args = append(args, strconv.Itoa(port))
	}
	return s.start("/usr/bin/python3", args...)
}

// The ports of SMTP.
const (
	SMTPStartTLS   = iota // needs STARTTLS and a password
	SMTPClientCert        // TLS first, with a client certificate
	SMTPLoginOnly         // needs STARTTLS, and offers only AUTH LOGIN
	SMTPPlain
	SMTPSmall // announces a SIZE of 10,000 bytes, and demands that a message declare its own
	smtpPorts
)

// SMTP starts aiosmtpd, which decodes each attachment into Files. It answers a
// recipient such as rcpt550@ or data451@ with that code at that stage, and one that begins late
// with 550 5.7.60 after the message. It is 3 seconds slow to accept mail for slow@.
func SMTP(tb testing.TB, a *Authority) *Server {
	needModule(tb, "aiosmtpd")
	return prepare(tb, smtpPorts).python(smtpScript, a)
}

// SMTPWithOAuth is SMTP that takes the tokens of a server, and no password.
func SMTPWithOAuth(tb testing.TB, a *Authority, tokens *Tokens) *Server {
	needModule(tb, "aiosmtpd")
	s := prepare(tb, smtpPorts)
	s.write("check-url", []byte(tokens.checkURL))
	return s.python(smtpScript, a)
}

// The ports of FTP.
const (
	FTPPlain = iota
	FTPExplicit
	FTPImplicit
	ftpPorts
)

// FTP starts pyftpdlib on Files. A file whose name holds CODE452 or CODE553 is
// refused with that code; one with SHORT loses its end and is reported as stored.
// A folder named no-dots refuses hidden names, and no-rename renaming. One named taking
// moves each file to Files/taken when it is closed.
func FTP(tb testing.TB, a *Authority) *Server {
	needModule(tb, "pyftpdlib")
	return prepare(tb, ftpPorts).python(ftpScript, a)
}

// The ports of Dovecot.
const (
	IMAP = iota
	IMAPS
	POP3
	POP3S
	dovecotPorts
)

// Dovecot starts an IMAP and POP3 server whose Maildir is Files, with any further lines of settings.
// With a nil authority it has no TLS.
func Dovecot(tb testing.TB, a *Authority, settings ...string) *Server {
	return prepare(tb, dovecotPorts).dovecot(a, "passwd-file", User+":{PLAIN}"+Password, settings)
}

// DovecotWithOAuth is Dovecot that takes the tokens of a server, and no password.
func DovecotWithOAuth(tb testing.TB, a *Authority, tokens *Tokens) *Server {
	return prepare(tb, dovecotPorts).dovecot(a, "oauth2", "tokeninfo_url = "+tokens.checkURL,
		[]string{"auth_mechanisms = xoauth2"})
}

func (s *Server) dovecot(a *Authority, accountDriver, accounts string, settings []string) *Server {
	tb := s.tb
	program := testkit.Program(tb, "dovecot")
	group, err := user.LookupGroupId(s.Account.Gid)
	check(tb, err)
	for _, name := range []string{"new", "cur", "tmp"} {
		check(tb, os.Mkdir(filepath.Join(s.Files, name), 0o755))
	}
	ssl := "ssl = no"
	if a != nil {
		ssl = fmt.Sprintf("ssl = required\nssl_cert = <%[1]s\nssl_key = <%[1]s", s.write("server.pem", a.server))
	}
	s.write("passwd", []byte(accounts+"\n"))
	usr := filepath.Join(testkit.PackageRoot(program), "usr")
	// An unpacked Dovecot finds its parts through _usr in each folder that it works in; see scripts/lib.sh.
	for _, folder := range []string{s.dir, filepath.Join(s.dir, "run"), filepath.Join(s.dir, "run", "login")} {
		check(tb, os.MkdirAll(folder, 0o755))
		check(tb, os.Symlink(usr, filepath.Join(folder, "_usr")))
	}
	values := map[string]string{"dir": s.dir, "user": s.Account.Username, "group": group.Name, "ssl": ssl}
	values["driver"], values["settings"] = accountDriver, strings.Join(settings, "\n")
	for port, name := range []string{"imap", "imaps", "pop3", "pop3s"} {
		values[name] = strconv.Itoa(s.Ports[port])
	}
	if a == nil {
		values["imaps"], values["pop3s"] = "0", "0"
		s.Ports[IMAPS], s.Ports[POP3S] = s.Ports[IMAP], s.Ports[POP3]
	}
	config := os.Expand(dovecotConfig, func(name string) string { return values[name] })
	return s.start(program, "-F", "-c", s.write("dovecot.conf", []byte(config)))
}

// SSH is OpenSSH's server, which takes the key in KeyFile for its Account.
type SSH struct {
	*Server
	KeyFile string
	// HostKeys are its Ed25519 key and its ECDSA key.
	HostKeys []ssh.PublicKey
}

// OpenSSH starts sshd.
func OpenSSH(tb testing.TB) SSH {
	program := testkit.Program(tb, "sshd")
	s := SSH{Server: prepare(tb, 1)}
	save := func(name string, key crypto.Signer) (string, ssh.PublicKey) {
		block, err := ssh.MarshalPrivateKey(key, "")
		check(tb, err)
		public, err := ssh.NewPublicKey(key.Public())
		check(tb, err)
		return s.write(name, pem.EncodeToMemory(block)), public
	}
	_, clientKey, _ := ed25519.GenerateKey(nil)
	_, firstKey, _ := ed25519.GenerateKey(nil)
	secondKey, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(tb, err)
	var client ssh.PublicKey
	s.KeyFile, client = save("client", clientKey)
	args := []string{"-D", "-e", "-f", s.write("sshd_config", nil)}
	for i, key := range []crypto.Signer{firstKey, secondKey} {
		path, public := save("host"+strconv.Itoa(i), key)
		args, s.HostKeys = append(args, "-h", path), append(s.HostKeys, public)
	}
	options := []string{
		"ListenAddress " + s.Address(0),
		"AuthorizedKeysFile " + s.write("authorized", ssh.MarshalAuthorizedKey(client)),
		"StrictModes no", "PidFile none", "UsePAM no", "PasswordAuthentication no", "MaxStartups 100",
		"Subsystem sftp internal-sftp",
	}
	// Since version 9.8, sshd starts further programs for each connection.
	for option, name := range map[string]string{"SshdSessionPath": "sshd-session", "SshdAuthPath": "sshd-auth"} {
		path := filepath.Join(testkit.PackageRoot(program), "usr/lib/openssh", name)
		if _, err := os.Stat(path); err == nil {
			options = append(options, fmt.Sprintf("%s %q", option, path))
		}
	}
	for _, option := range options {
		args = append(args, "-o", option)
	}
	s.start(program, args...)
	return s
}
