package transport

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/sys/message"
)

// Endpoint says where a destination or source is and how to reach it. It is what settings hold.
type Endpoint struct {
	// URL is scheme://user@host:port/folder, with no password and no options.
	URL string `toml:"url" json:"url"`
	// MailFrom and MailTo are the addresses of an SMTP destination. At a source, MailFrom is the
	// agency's address, for which an authority in SMIMEAgencyFile must have issued the signer's certificate.
	MailFrom string `toml:"mail_from,omitempty" json:"mail_from,omitempty"`
	MailTo   string `toml:"mail_to,omitempty" json:"mail_to,omitempty"`
	// HostKey pins an SFTP server: a SHA256: fingerprint, or its public key.
	HostKey string `toml:"host_key,omitempty" json:"host_key,omitempty"`
	// KeyFile is the station's private key: for SFTP, or the one of CertFile.
	KeyFile string `toml:"key_file,omitempty" json:"key_file,omitempty"`
	// CertFile is a client certificate. CAFile replaces the system's authorities.
	CertFile string `toml:"cert_file,omitempty" json:"cert_file,omitempty"`
	CAFile   string `toml:"ca_file,omitempty" json:"ca_file,omitempty"`
	// Signal is the extension of an empty file that marks a file of the same stem as complete.
	Signal string `toml:"signal,omitempty" json:"signal,omitempty"`
	// ImplicitTLS starts FTPS with TLS instead of AUTH TLS, as port 990 does by itself.
	ImplicitTLS bool `toml:"implicit_tls,omitempty" json:"implicit_tls,omitempty"`
	// AllowClearText lets data leave this machine unencrypted.
	AllowClearText bool `toml:"allow_clear_text,omitempty" json:"allow_clear_text,omitempty"`
	// TimeoutSeconds is how long the other side may be silent. Zero stands for 30.
	TimeoutSeconds int `toml:"timeout_seconds,omitzero" json:"timeout_seconds,omitempty"`
	// DirectUpload writes a file under its final name, for a server that allows no hidden name or no renaming.
	DirectUpload bool `toml:"direct_upload,omitempty" json:"direct_upload,omitempty"`

	// With OAuthTokenURL and OAuthClientID, mail signs in by OAuth 2.0, and Password is the client secret.
	OAuthTokenURL string `toml:"oauth_token_url,omitempty" json:"oauth_token_url,omitempty"`
	OAuthClientID string `toml:"oauth_client_id,omitempty" json:"oauth_client_id,omitempty"`
	OAuthScope    string `toml:"oauth_scope,omitempty" json:"oauth_scope,omitempty"`

	// SMIMECertFile is the station's certificate, with which a destination signs mail and a source decrypts it.
	// SMIMEKeyFile is its key, unless the one file holds both.
	SMIMECertFile string `toml:"smime_cert_file,omitempty" json:"smime_cert_file,omitempty"`
	SMIMEKeyFile  string `toml:"smime_key_file,omitempty" json:"smime_key_file,omitempty"`
	// SMIMEAgencyFile is the agency's certificate. A destination encrypts for it, and a source demands its signature.
	SMIMEAgencyFile string `toml:"smime_agency_file,omitempty" json:"smime_agency_file,omitempty"`
	// SMIMEPKCS1 encrypts with RSA PKCS #1 v1.5, for an agency that cannot read RSA-OAEP.
	SMIMEPKCS1 bool `toml:"smime_pkcs1,omitempty" json:"smime_pkcs1,omitempty"`

	// SMIMEPassword unlocks an SMIMECertFile in PKCS #12 form. It is never written out.
	SMIMEPassword Secret `toml:"-" json:"-"`
	// MountPoint is where the share that holds a local folder was seen mounted. Without it the folder is refused.
	MountPoint string `toml:"-" json:"-"`
	// Password signs in, or unlocks KeyFile. It is never written out.
	Password Secret `toml:"-" json:"-"`
	// CreateFolder creates a missing local folder. A saved destination never
	// does: an unmounted share would become a local folder that nobody reads.
	CreateFolder bool `toml:"-" json:"-"`
}

// Secret is a password that formatting does not reveal.
type Secret string

// Format writes asterisks for every verb.
func (Secret) Format(f fmt.State, _ rune) { fmt.Fprint(f, "***") }

// errBadURL does not quote the address, which may hold a password.
var errBadURL = errors.New("The address cannot be read. Write it like file:///srv/drop or " +
	"sftp://user@host:22/folder, with %XX for any # ? / % or space in a name or password.")

// Parse reads an endpoint from one line: a folder's path, or a URL that may hold
// a password and, as ?name=value&..., the options under their names in settings.
func Parse(line string) (Endpoint, error) {
	line = strings.TrimSpace(line)
	if _, isFolder := folderPath(line); isFolder {
		return Endpoint{URL: line}, nil
	}
	u, err := url.Parse(line)
	if err != nil || u.Host == "" || u.Fragment != "" {
		return Endpoint{}, errBadURL
	}
	// A plus is itself in a fingerprint or a mail address.
	options, err := url.ParseQuery(strings.ReplaceAll(u.RawQuery, "+", "%2B"))
	if err != nil {
		return Endpoint{}, errBadURL
	}
	var e Endpoint
	if password, has := u.User.Password(); has {
		e.Password, u.User = Secret(password), url.User(u.User.Username())
	}
	u.RawQuery, u.ForceQuery = "", false
	e.URL = u.String()
	for _, name := range slices.Sorted(maps.Keys(options)) {
		if err := e.Set(name, options.Get(name)); err != nil {
			return Endpoint{}, err
		}
	}
	return e, nil
}

// Set sets one option by its name in settings. "to" and "from" stand for mail_to and mail_from.
func (e *Endpoint) Set(name, value string) (err error) {
	texts := map[string]*string{
		"mail_from": &e.MailFrom, "from": &e.MailFrom, "mail_to": &e.MailTo, "to": &e.MailTo, "host_key": &e.HostKey,
		"key_file": &e.KeyFile, "cert_file": &e.CertFile, "ca_file": &e.CAFile, "signal": &e.Signal,
		"oauth_token_url": &e.OAuthTokenURL, "oauth_client_id": &e.OAuthClientID, "oauth_scope": &e.OAuthScope,
		"smime_cert_file": &e.SMIMECertFile, "smime_key_file": &e.SMIMEKeyFile, "smime_agency_file": &e.SMIMEAgencyFile,
	}
	switches := map[string]*bool{
		"implicit_tls": &e.ImplicitTLS, "allow_clear_text": &e.AllowClearText, "direct_upload": &e.DirectUpload,
		"smime_pkcs1": &e.SMIMEPKCS1,
	}
	switch {
	case texts[name] != nil:
		*texts[name] = value
	case switches[name] != nil:
		*switches[name], err = strconv.ParseBool(cmp.Or(value, "true"))
	case name == "timeout_seconds":
		e.TimeoutSeconds, err = strconv.Atoi(value)
	default:
		return message.Errorf("There is no option %q. 'livescan destination set --help' lists the options.", name)
	}
	if err != nil {
		return message.Errorf(
			"The option %s cannot be %q. Use true or false for a switch, and a whole number for seconds.",
			name, value)
	}
	return nil
}

// folderPath reads file:///dir or a bare absolute path. It is not a URL parser's
// job: scripts write file://$PWD with whatever # ? or % the path holds.
func folderPath(address string) (path string, isFolder bool) {
	const prefix = "file://"
	if len(address) < len(prefix) || !strings.EqualFold(address[:len(prefix)], prefix) {
		return address, filepath.IsAbs(address)
	}
	path = address[len(prefix):]
	if unescaped, err := url.PathUnescape(path); err == nil {
		path = unescaped
	}
	if rest, local := strings.CutPrefix(path, "localhost/"); local {
		path = "/" + rest
	}
	if filepath.Separator == '\\' {
		switch drive := strings.TrimPrefix(path, "/"); {
		case len(drive) > 1 && drive[1] == ':':
			path = drive
		case drive == path:
			path = "//" + path // file://server/share
		}
	}
	return filepath.FromSlash(path), true
}
