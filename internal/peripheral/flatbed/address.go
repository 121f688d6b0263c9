package flatbed

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"net/url"
	"strconv"
	"strings"

	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
)

const (
	networkPrefix = "escl:"
	pinPrefix     = "sha256="
	longestURL    = 500
)

var (
	networkDevice = lazy.Regexp(`(?i)^\s*(escl|https?):`)
	// Some programs show a scanner's address with the scheme escl://.
	typedPrefix = lazy.Regexp(`(?i)^escl:(//)?\s*`)
	// An address copied from a browser may go on to one of the protocol's pages.
	typedPage = lazy.Regexp(`(?i)/Scanner(Capabilities|Status)$`)
)

// address is where a network scanner answers.
type address struct {
	base url.URL
	// pin is the SHA-256 of the one certificate to accept, in hexadecimal. Without it the system's authorities decide.
	pin string
}

// parseAddress reads a host name or a URL, with or without "escl:" before it.
func parseAddress(typed string) (address, error) {
	text := typedPrefix().ReplaceAllString(strings.TrimSpace(typed), "")
	if !strings.Contains(text, "://") {
		text = "http://" + text
	}
	u, err := url.Parse(text)
	if err != nil || len(text) > longestURL || !isPlainWebAddress(u) {
		// What was typed is not repeated, since it may hold a password.
		return address{}, message.Errorf("That is not a network scanner's address. Type its name or number, such as " +
			"scanner.example, or a whole address, such as http://scanner.example:8080/eSCL.")
	}
	pin, pinned := strings.CutPrefix(strings.ToLower(u.Fragment), pinPrefix)
	pin = strings.ReplaceAll(pin, ":", "")
	if sum, err := hex.DecodeString(pin); u.Fragment != "" &&
		(!pinned || err != nil || len(sum) != sha256.Size || u.Scheme != "https") {
		return address{}, message.Errorf("Only an https address may end in #sha256= and the 64 characters of " +
			"the scanner's certificate fingerprint. Correct the address.")
	}
	path := cmp.Or(typedPage().ReplaceAllString(strings.TrimRight(u.Path, "/"), ""), "/eSCL")
	return address{url.URL{Scheme: u.Scheme, Host: u.Host, Path: path}, pin}, nil
}

func isPlainWebAddress(u *url.URL) bool {
	port, err := strconv.ParseUint(cmp.Or(u.Port(), "80"), 10, 16)
	return (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != "" && u.User == nil && u.RawQuery == "" &&
		err == nil && port != 0 && (strings.HasPrefix(u.Host, "[") || !strings.Contains(u.Hostname(), ":"))
}

// NetworkID returns the device ID of the network scanner at a typed address.
func NetworkID(typed string) (string, error) {
	a, err := parseAddress(typed)
	if err != nil {
		return "", err
	}
	if a.pin != "" {
		a.base.Fragment = pinPrefix + a.pin
	}
	return networkPrefix + a.base.String(), nil
}
