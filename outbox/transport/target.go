package transport

import (
	"cmp"
	"errors"
	"net"
	"net/mail"
	"net/netip"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
)

const (
	defaultTimeoutSeconds = 30
	maxTimeoutSeconds     = 600
)

// Target is a checked Endpoint, taken apart for a transport.
type Target struct {
	Endpoint
	// Protocol is file, smtp, sftp, ftp, imap or pop3.
	Protocol   string
	Host, User string
	// Address is host:port, or the folder.
	Address string
	// Path is the folder or mailbox; "" is the one that the user signs in to.
	Path     string
	Security Security
	Timeout  time.Duration
}

// Security says when a connection is encrypted.
type Security int

// The ways to encrypt. SFTP always does, whatever this says.
const (
	// StartTLS upgrades the connection, or gives up.
	StartTLS Security = iota
	// TLSFirst encrypts from the first byte.
	TLSFirst
	// TLSIfOffered is for this machine, or where clear text is allowed.
	TLSIfOffered
	// ClearText is plain FTP.
	ClearText
)

var schemes = map[string]struct {
	protocol, port string
	security       Security
}{
	"smtp": {"smtp", "25", StartTLS}, "smtps": {"smtp", "465", TLSFirst},
	"imap": {"imap", "143", StartTLS}, "imaps": {"imap", "993", TLSFirst},
	"pop3": {"pop3", "110", StartTLS}, "pop3s": {"pop3", "995", TLSFirst},
	"ftp": {"ftp", "21", ClearText}, "ftps": {"ftp", "21", StartTLS},
	"sftp": {"sftp", "22", TLSFirst},
}

var errBadPort = errors.New("The port must be a number from 1 to 65535.")

var signalPattern = lazy.Regexp(`^[A-Za-z0-9_]{0,16}$`)

// AsDestination checks that e can take transactions. It touches no network.
func (e Endpoint) AsDestination() (Target, error) {
	t, err := e.resolve()
	switch {
	case err != nil:
		return t, err
	case t.Protocol == "imap" || t.Protocol == "pop3":
		return t, errors.New("IMAP and POP3 only collect responses. To send by mail, use an smtp:// address.")
	case t.Protocol == "smtp":
		err = t.resolveMail()
	}
	return t, err
}

// AsSource checks that e can hold responses. It touches no network.
func (e Endpoint) AsSource() (Target, error) {
	t, err := e.resolve()
	if err == nil && t.Protocol == "smtp" {
		err = errors.New("SMTP only sends. To collect responses by mail, use an imaps:// or pop3s:// address.")
	}
	return t, err
}

func (e Endpoint) resolve() (Target, error) {
	t := Target{Endpoint: e, Timeout: time.Duration(cmp.Or(e.TimeoutSeconds, defaultTimeoutSeconds)) * time.Second}
	t.Signal = strings.TrimPrefix(e.Signal, ".")
	switch {
	case e.TimeoutSeconds < 0 || e.TimeoutSeconds > maxTimeoutSeconds:
		return t, message.Errorf("The timeout must be from 1 to %d seconds.", maxTimeoutSeconds)
	case !signalPattern().MatchString(t.Signal) || strings.EqualFold(t.Signal, "eft"):
		return t, errors.New(
			"The signal file's extension must be up to 16 letters or digits, such as sig, and cannot be eft.")
	case strings.ContainsAny(string(e.Password), "\r\n\x00"):
		return t, errors.New("The password holds a line break. Enter it again on one line.")
	}
	path, isFolder := folderPath(e.URL)
	if !isFolder {
		err := t.resolveServer()
		if err == nil {
			err = t.resolveMailSecurity()
		}
		return t, err
	}
	if !isWholePath(path) {
		return t, message.Errorf(
			"The folder %q is not a whole path. Write it like file:///srv/drop, with three slashes.",
			path)
	}
	t.Protocol, t.Address, t.Path = "file", path, path
	err := t.resolveMailSecurity()
	return t, err
}

// isWholePath also refuses a server's name with no share after it, which Windows counts as absolute.
func isWholePath(path string) bool {
	server, onNetwork := strings.CutPrefix(filepath.ToSlash(filepath.VolumeName(path)), "//")
	_, share, _ := strings.Cut(server, "/")
	return filepath.IsAbs(path) && (!onNetwork || share != "")
}

func (t *Target) resolveServer() error {
	u, err := url.Parse(t.URL)
	if err != nil || u.Hostname() == "" || strings.ContainsAny(u.User.Username()+u.Path, "\r\n\x00") {
		return errBadURL
	}
	scheme, known := schemes[u.Scheme]
	if !known {
		return message.Errorf("%s:// is not a way to carry files. Use file, smtp, smtps, sftp, ftps, ftp, "+
			"imap, imaps, "+
			"pop3 or pop3s.", u.Scheme)
	}
	if _, has := u.User.Password(); has || u.RawQuery != "" || u.Fragment != "" {
		return errors.New("A saved address cannot hold a password or options. " +
			"Remove them from it, and enter them in the settings screen or with 'livescan destination set'.")
	}
	if u.Scheme == "ftps" && (t.ImplicitTLS || u.Port() == "990") {
		scheme.port, scheme.security = "990", TLSFirst
	}
	port := cmp.Or(u.Port(), scheme.port)
	if number, err := strconv.ParseUint(port, 10, 16); err != nil || number == 0 {
		return errBadPort
	}
	t.Protocol, t.Security, t.Host, t.User = scheme.protocol, scheme.security, u.Hostname(), u.User.Username()
	t.Address, t.Path = net.JoinHostPort(t.Host, port), t.serverPath(u.Path)

	mayBeClear := t.AllowClearText || isThisMachine(t.Host)
	switch {
	case t.Security == ClearText && !mayBeClear:
		return ClearTextError(t.Host)
	case t.Security == StartTLS && mayBeClear && t.Protocol != "ftp" && t.CAFile == "" && t.CertFile == "":
		t.Security = TLSIfOffered
	case t.Protocol == "sftp" && t.User == "":
		return errors.New("An SFTP address needs a user. Write it like sftp://user@host/folder.")
	}
	return nil
}

// serverPath follows each protocol's custom: an SFTP path is absolute unless it
// begins /~/, and the others start where the user signs in (FTP: // for the root).
func (t *Target) serverPath(path string) string {
	if t.Protocol != "sftp" {
		return strings.TrimPrefix(path, "/")
	}
	if rest, home := strings.CutPrefix(path+"/", "/~/"); home {
		return strings.TrimSuffix(rest, "/")
	}
	return path
}

func (t *Target) resolveMail() error {
	t.MailTo = cmp.Or(t.MailTo, t.Path)
	if t.MailTo == "" {
		return errors.New("A mail destination needs the agency's mail address. " +
			"Set mail_to, as in smtp://host:587?mail_to=prints@agency.example.")
	}
	if t.MailFrom == "" && strings.Contains(t.User, "@") {
		t.MailFrom = t.User
	}
	t.MailFrom = cmp.Or(t.MailFrom, "livescan@localhost")
	for _, text := range []*string{&t.MailTo, &t.MailFrom} {
		address, err := mail.ParseAddress(*text)
		if err != nil {
			return message.Errorf("%q is not one mail address. Write it like prints@agency.example.", *text)
		}
		*text = address.Address
	}
	return nil
}

func isThisMachine(host string) bool {
	ip, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}

// ClearTextError is the refusal to talk to host unencrypted.
func ClearTextError(host string) error {
	return message.Errorf("The connection to %s would not be encrypted, so nothing was sent. "+
		"Use an encrypted address or, on a network that is protected otherwise, set allow_clear_text.", host)
}

// UnknownHostError says that an SFTP server's key is not pinned yet.
type UnknownHostError struct {
	// Fingerprint is the value for Endpoint.HostKey.
	Fingerprint string
}

func (e UnknownHostError) Error() string { return e.Unwrap().Error() }

// Unwrap returns the message with its format and arguments, for translation.
func (e UnknownHostError) Unwrap() error {
	return message.Errorf("The server's key is %s, and no key is pinned for it. Have the agency confirm that key, "+
		"then set it as host_key.", e.Fingerprint)
}
