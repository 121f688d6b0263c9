package testserver

import (
	"crypto/rand"
	"crypto/tls"
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
)

// The client that Tokens accepts. Only a token for Scope is good for mail.
const (
	ClientID     = "livescan-station"
	ClientSecret = "cl1ent~secret/with+signs"
	Scope        = "mail"
)

// Tokens is an OAuth 2.0 token server for client credentials.
type Tokens struct {
	// URL is its token address, under TLS. The address URL+"/moved" redirects there.
	URL string
	// Issued counts its tokens.
	Issued atomic.Int64

	// checkURL tells a mail server whose the token is that is appended to it.
	checkURL string
	good     sync.Map
}

// NewTokens starts a token server.
func NewTokens(tb testing.TB, a *Authority) *Tokens {
	t, mux := &Tokens{}, http.NewServeMux()
	mux.HandleFunc("POST /token", t.issue)
	mux.Handle("/token/moved", http.RedirectHandler("/token", http.StatusTemporaryRedirect))
	mux.HandleFunc("GET /check", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		if _, good := t.good.Load(r.FormValue("token")); !good {
			w.WriteHeader(http.StatusUnauthorized)
			fmt.Fprint(w, `{"error":"invalid_token"}`)
			return
		}
		fmt.Fprintf(w, `{"email":%q}`, User)
	})
	pair, err := tls.X509KeyPair(a.server, a.server)
	check(tb, err)
	secured, plain := httptest.NewUnstartedServer(mux), httptest.NewServer(mux)
	secured.TLS, secured.Config.ErrorLog = &tls.Config{Certificates: []tls.Certificate{pair}},
		log.New(io.Discard, "", 0)
	secured.StartTLS()
	tb.Cleanup(secured.Close)
	tb.Cleanup(plain.Close)
	t.URL, t.checkURL = secured.URL+"/token", plain.URL+"/check?token="
	return t
}

func (t *Tokens) issue(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "application/json")
	id, secret, inHeader := r.BasicAuth()
	if secret, _ = url.QueryUnescape(secret); !inHeader {
		id, secret = r.FormValue("client_id"), r.FormValue("client_secret")
	}
	if id != ClientID || secret != ClientSecret || r.FormValue("grant_type") != "client_credentials" {
		w.WriteHeader(http.StatusUnauthorized)
		// Echoing the secret tests that the client does not repeat it.
		fmt.Fprintf(w, `{"error":"invalid_client","error_description":"wrong: %s"}`, secret)
		return
	}
	token := "TOKEN" + strings.Repeat(rand.Text(), 60) // as long as Microsoft's
	if t.Issued.Add(1); r.FormValue("scope") == Scope {
		t.good.Store(token, true)
	}
	fmt.Fprintf(w, `{"access_token":%q,"token_type":"Bearer","expires_in":3600}`, token)
}

// Revoke ends every token issued so far.
func (t *Tokens) Revoke() { t.good.Clear() }
