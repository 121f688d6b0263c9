package transport_test

import (
	"fmt"
	"strings"
	"testing"

	"livescan/internal/sys/message"
	"livescan/outbox/internal/testserver"
	"livescan/outbox/transport"
)

func TestOAuth(t *testing.T) {
	t.Parallel()
	authority := testserver.NewAuthority(t)
	tokens := testserver.NewTokens(t, authority)
	mailbox, relay := testserver.DovecotWithOAuth(t, authority, tokens), testserver.SMTPWithOAuth(t, authority, tokens)
	use := func(e transport.Endpoint) error {
		if strings.HasPrefix(e.URL, "smtp") {
			return put(t.Context(), e, "T.eft", payload(1, 100))
		}
		mailPlace(e, "", mailbox).offer(fmt.Sprint("m", len(mailbox.Messages()), tokens.Issued.Load(), e.URL[:4]),
			payload(1, 100))
		got, err := drain(t.Context(), e, false)
		if err == nil && len(got) == 0 {
			t.Errorf("%s gave no mail", e.URL)
		}
		return err
	}
	refused := func(e transport.Endpoint, words string) {
		t.Helper()
		err := use(e)
		wantError(t, err, words)
		if said := err.Error() + message.Of(err).Pack(); strings.Contains(said, "TOKEN") ||
			e.Password != "" && strings.Contains(said, string(e.Password)) {
			t.Errorf("it shows a secret: %s", said)
		}
	}
	withOAuth := func(e transport.Endpoint) transport.Endpoint {
		e.OAuthTokenURL, e.OAuthClientID, e.OAuthScope = tokens.URL, testserver.ClientID, testserver.Scope
		e.Password = testserver.ClientSecret
		return e
	}
	for scheme, address := range map[string]string{
		"smtp": relay.Address(testserver.SMTPStartTLS),
		"imap": mailbox.Address(testserver.IMAP), "pop3s": mailbox.Address(testserver.POP3S),
	} {
		e := signedIn(scheme, address, authority)
		refused(e, "only OAuth 2.0")
		e = withOAuth(e)
		noError(t, use(e))
		issued := tokens.Issued.Load()
		if noError(t, use(e)); tokens.Issued.Load() != issued {
			t.Errorf("%s asked for a second token", scheme)
		}
		tokens.Revoke()
		refused(e, "did not accept the OAuth token")
		noError(t, use(e))
	}

	good := withOAuth(signedIn("smtp", relay.Address(testserver.SMTPStartTLS), authority))
	for words, spoil := range map[string]func(*transport.Endpoint){
		"invalid_client wrong: ***": func(e *transport.Endpoint) { e.Password = "another secret" },
		"No client secret":          func(e *transport.Endpoint) { e.Password = "" },
		"535 wrong: ***":            func(e *transport.Endpoint) { e.OAuthScope = "calendar" },
		"307":                       func(e *transport.Endpoint) { e.OAuthTokenURL += "/moved" },
		"token server cannot be":    func(e *transport.Endpoint) { e.CAFile = "" },
		"needs the token address":   func(e *transport.Endpoint) { e.OAuthClientID = "" },
		"does not offer OAuth":      func(e *transport.Endpoint) { e.URL = "smtp://pd@" + passwordsOnly(t, authority) },
	} {
		e := good
		spoil(&e)
		refused(e, words)
	}
}

func passwordsOnly(t *testing.T, a *testserver.Authority) string {
	return testserver.SMTP(t, a).Address(testserver.SMTPStartTLS)
}

// These are only read; nothing is contacted.
func TestMailSecurityOptions(t *testing.T) {
	const server = "imaps://pd@mail.example?oauth_client_id=c&oauth_token_url="
	for address, words := range map[string]string{
		server + "http://login.example/token":            "must begin with https://",
		server + "https://c:secret@login.example/token":  "no password",
		"sftp://pd@host.example?smime_agency_file=a.pem": "for mail only",
		"imaps://pd@mail.example?smime_key_file=key.pem": "needs its certificate",
	} {
		_, err := must(transport.Parse(address)).AsSource()
		wantError(t, err, words)
	}
	target := must(must(transport.Parse(server + "https://login.microsoftonline.com/t/oauth2/v2.0/token")).AsSource())
	if target.OAuthScope != "https://outlook.office365.com/.default" {
		t.Errorf("the scope is %q", target.OAuthScope)
	}
}
