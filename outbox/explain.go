package outbox

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"fmt"
	"net"
	"os"
	"strings"
	"unicode"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

// maxReason bounds what a server can have stored with an entry, in characters.
const maxReason = 600

// explain words a transport's error, fit to show and store. A server may echo the password, so it is blanked out.
func explain(target transport.Target, err error) error {
	if err == nil {
		return nil
	}
	words := sentence(target, err)
	if password := string(target.Password); password != "" {
		encode := func(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }
		words = words.Map(strings.NewReplacer(encode("\x00"+target.User+"\x00"+password), "***", encode(password),
			"***", password, "***").Replace)
	}
	return words.Map(func(text string) string { return oneLine(text, maxReason) }).Wrap(err)
}

// oneLine makes another's text safe to show, and at most limit characters long.
func oneLine(text string, limit int) string {
	words := strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool {
		return unicode.IsSpace(r) || unicode.IsControl(r)
	})
	return fmt.Sprintf("%.*s", limit, strings.Join(words, " "))
}

func is[E error](err error) bool {
	_, found := errors.AsType[E](err)
	return found
}

func sentence(t transport.Target, err error) message.Text {
	network, _ := errors.AsType[*net.OpError](err)
	text := err.Error()
	switch {
	case strings.HasSuffix(text, ".") && unicode.IsUpper(rune(text[0])):
		return message.Of(err) // the transport has worded it
	case errors.Is(err, context.Canceled):
		return message.Of("The transfer was stopped before it ended. It will be tried again.")
	case errors.Is(err, os.ErrDeadlineExceeded) || errors.Is(err, context.DeadlineExceeded):
		return message.Sprintf("%s did not answer for %d seconds. Check the network, the address and the port.",
			t.Address, int(t.Timeout.Seconds()))
	case is[*net.DNSError](err):
		return message.Sprintf("The name %s cannot be found on the network. Check the network cable and the address.",
			t.Host)
	case is[x509.UnknownAuthorityError](err):
		return message.Sprintf("The certificate of %s comes from an authority that this station does not trust, "+
			"so nothing was sent. Set ca_file to the agency's own authority.", t.Host)
	case is[*tls.CertificateVerificationError](err):
		return message.Sprintf("The certificate of %s is not valid (%v), so nothing was sent. "+
			"Check the address and this station's clock, or tell the agency.", t.Host, err)
	case is[tls.RecordHeaderError](err):
		return message.Sprintf(
			"%s does not begin with encryption. Check the port, and whether the server uses STARTTLS.",
			t.Address)
	case network != nil && network.Op == "remote error":
		return message.Sprintf("%s refused the encrypted connection (%v). "+
			"Check whether it needs a client certificate in cert_file.", t.Address, network.Err)
	case network != nil && network.Op == "dial":
		return message.Sprintf("%s cannot be reached (%v). Check the network, the address and the port.",
			t.Address, network.Err)
	}
	return message.Sprintf("The connection to %s broke off (%v). It will be tried again.", t.Address, err)
}
