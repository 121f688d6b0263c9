package flatbed

import (
	"bytes"
	"context"
	"crypto/sha256"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"time"

	"livescan/internal/sys/message"
)

const (
	connectTime  = 10 * time.Second
	maxXMLBytes  = 1 << 20
	maxPageBytes = 512 << 20
)

var errUntrusted = errors.New("untrusted certificate")

// link speaks HTTP with one network scanner, and with no other host: it takes no proxy and follows no redirection.
type link struct {
	address
	transport *http.Transport
}

func newLink(a address) link {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if a.pin != "" {
		config.InsecureSkipVerify = true // the pin takes the place of the authorities
		config.VerifyConnection = func(state tls.ConnectionState) error {
			if fingerprint(state.PeerCertificates[0].Raw) != a.pin {
				return &tls.CertificateVerificationError{UnverifiedCertificates: state.PeerCertificates,
					Err: errUntrusted}
			}
			return nil
		}
	}
	return link{a, &http.Transport{
		DialContext: (&net.Dialer{Timeout: connectTime}).DialContext, TLSClientConfig: config,
		TLSHandshakeTimeout: askTime, DisableKeepAlives: true, DisableCompression: true,
	}}
}

func fingerprint(certificate []byte) string { return fmt.Sprintf("%x", sha256.Sum256(certificate)) }

// call is one request. An empty host sends the address's own.
type call struct {
	method, path, host string
	body               []byte
	patience           time.Duration
	maxBytes           int64
}

type reply struct {
	status int
	header http.Header
	body   []byte
}

func (l link) do(outer context.Context, c call) (reply, error) {
	ctx, cancel := context.WithTimeout(outer, c.patience)
	defer cancel()
	target := l.base
	target.Path = c.path
	request, err := http.NewRequestWithContext(ctx, c.method, target.String(), bytes.NewReader(c.body))
	if err != nil {
		return reply{}, err
	}
	if request.Host = c.host; c.body != nil {
		request.Header.Set("Content-Type", "text/xml")
	}
	response, err := l.transport.RoundTrip(request)
	if err != nil {
		return reply{}, l.explain(outer, err)
	}
	defer response.Body.Close()
	var body []byte
	if response.ContentLength <= c.maxBytes {
		if body, err = io.ReadAll(io.LimitReader(response.Body, c.maxBytes+1)); err != nil {
			return reply{}, l.explain(outer, err)
		}
	}
	if max(response.ContentLength, int64(len(body))) > c.maxBytes {
		return reply{}, message.Errorf("The scanner's answer is over %d MB. Check its address, or ask for fewer ppi.",
			c.maxBytes>>20)
	}
	return reply{response.StatusCode, response.Header, body}, nil
}

func (l link) explain(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if refused, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return message.Sprintf("This computer does not know the certificate of %s. Compare its fingerprint with the "+
			"one on the scanner's own settings page. If they agree, end the address with #sha256=%s",
			l.base.Host, fingerprint(refused.UnverifiedCertificates[0].Raw)).Wrap(errUntrusted)
	}
	return message.Sprintf("The scanner at %s does not answer (%v). Check its address, and that it is switched on "+
		"and on the network.", l.base.Host, err).Wrap(ErrConnection)
}

// refusal explains an answer that is not the one hoped for.
func (l link) refusal(r reply) error {
	switch {
	case r.status == http.StatusServiceUnavailable:
		return ErrBusy
	case r.status == http.StatusUnauthorized || r.status == http.StatusForbidden:
		return message.Errorf("The scanner at %s does not let this computer scan. "+
			"Ask its administrator to allow eSCL (AirScan) without a password.", l.base.Host)
	case r.status/100 == 3 || r.status == http.StatusUpgradeRequired:
		return message.Errorf("The scanner at %s wants another address. Try it with https:// in front.", l.base.Host)
	}
	return message.Errorf("The scanner refused the scan (HTTP %d). Switch it off and on, and try again.", r.status)
}
