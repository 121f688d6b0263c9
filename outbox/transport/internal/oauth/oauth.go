// Package oauth signs in to a mail server with XOAUTH2, by a token got with OAuth 2.0 client credentials.
package oauth

import (
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/base64"
	"errors"
	"net/http"
	"net/url"
	"strings"
	"sync"

	"golang.org/x/oauth2"
	"golang.org/x/oauth2/clientcredentials"

	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
	"livescan/outbox/transport"
	"livescan/outbox/transport/internal/wire"
)

// Mechanism is the name under which a server offers it.
const Mechanism = "XOAUTH2"

var (
	// ErrNeeded is for a server that takes tokens and no password.
	ErrNeeded = errors.New("The mail server takes no password, only OAuth 2.0. " +
		"Ask its administrator for a token address, a client ID and a client secret, and set up OAuth with them.")
	// ErrNotOffered is for a server that takes no token.
	ErrNotOffered = errors.New("The mail server does not offer OAuth 2.0 (XOAUTH2). " +
		"Check the address and port, or sign in with a password.")
)

// grant is all that a token depends on.
type grant struct {
	address, client, scope, caFile string
	secret                         transport.Secret
}

// tokens spares the token server a request at each look into a mailbox. They are kept in memory only.
var tokens sync.Map // grant to *oauth2.Token

// Ticket is one sign-in.
type Ticket struct {
	user  string
	token transport.Secret
	grant grant
}

// Get returns a ticket for the target, or nil if that signs in by password.
func Get(ctx context.Context, target transport.Target) (*Ticket, error) {
	if target.OAuthTokenURL == "" {
		return nil, nil
	}
	if target.Password == "" {
		return nil, errors.New("No client secret is saved for this OAuth client. Enter it in place of the password.")
	}
	g := grant{target.OAuthTokenURL, target.OAuthClientID, target.OAuthScope, target.CAFile, target.Password}
	kept, _ := tokens.Load(g)
	token, _ := kept.(*oauth2.Token)
	if !token.Valid() || token.Expiry.IsZero() {
		var err error
		if token, err = request(ctx, target); err != nil {
			return nil, err
		}
		tokens.Store(g, token)
	}
	return &Ticket{target.User, transport.Secret(token.AccessToken), g}, nil
}

func request(ctx context.Context, target transport.Target) (*oauth2.Token, error) {
	// The token server is seldom the agency's own, so ca_file adds to the system's authorities here.
	roots, err := x509.SystemCertPool()
	if err != nil {
		roots = x509.NewCertPool()
	}
	if err := wire.AddAuthorities(roots, target.CAFile); err != nil {
		return nil, err
	}
	client := &http.Client{
		Timeout: target.Timeout,
		Transport: &http.Transport{
			Proxy: http.ProxyFromEnvironment, DisableKeepAlives: true,
			TLSClientConfig: &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12},
		},
		// Following a redirection would show the secret to another server.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	config := clientcredentials.Config{
		ClientID: target.OAuthClientID, ClientSecret: string(target.Password), TokenURL: target.OAuthTokenURL,
		Scopes: strings.Fields(target.OAuthScope),
	}
	token, err := config.Token(context.WithValue(ctx, oauth2.HTTPClient, client))
	if refusal, answered := errors.AsType[*oauth2.RetrieveError](err); answered {
		secret := url.QueryEscape(config.ClientSecret)
		reason := hide(cmp.Or(strings.TrimSpace(refusal.ErrorCode+" "+refusal.ErrorDescription),
			refusal.Response.Status), config.ClientSecret, secret, encode(url.QueryEscape(config.ClientID)+":"+secret))
		return nil, message.Errorf("The token server gave no token: \"%s\". "+
			"Check the token address, the client ID and the scope, and whether the client secret has expired.",
			reason[:min(len(reason), maxReason)])
	}
	if failure, unreached := errors.AsType[*url.Error](err); unreached {
		return nil, cmp.Or(ctx.Err(), message.Errorf(
			"The token server cannot be reached (%v). Check the network and the token address.", failure.Err))
	}
	if err != nil || strings.ContainsAny(token.AccessToken, "\x01\r\n") {
		return nil, errors.New("The token server's answer holds no token. Check the token address.")
	}
	return token, nil
}

// maxReason leaves room for the advice after a token server's own words.
const maxReason = 300

// Response returns what the client says to sign in, before base64.
func (t *Ticket) Response() []byte {
	return []byte("user=" + t.user + "\x01auth=Bearer " + string(t.token) + "\x01\x01")
}

// Refused words the mail server's refusal, and has the next sign-in ask for a new token.
func (t *Ticket) Refused(reply error) error {
	tokens.Delete(t.grant)
	return transport.DestinationFault(message.Errorf("The mail server did not accept the OAuth token: \"%s\". "+
		"Check the user name and the scope, and that the client is allowed to use this mailbox.",
		hide(wire.Words(reply), string(t.token), encode(string(t.Response())))))
}

func encode(text string) string { return base64.StdEncoding.EncodeToString([]byte(text)) }

var longWord = lazy.Regexp(`[\w+/=~%.-]{12,}`)

// hide blanks out secrets that a server repeats, even in part.
func hide(text string, secrets ...string) string {
	for _, secret := range secrets {
		text = longWord().ReplaceAllStringFunc(strings.ReplaceAll(text, secret, "***"), func(word string) string {
			if strings.Contains(secret, strings.Trim(word, ".")) {
				return "***"
			}
			return word
		})
	}
	return text
}
