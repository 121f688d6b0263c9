package transport

import (
	"cmp"
	"errors"
	"net/url"
	"strings"
)

// usualScopes are the scopes of mail at the token servers of Microsoft 365.
var usualScopes = map[string]string{
	"login.microsoftonline.com": "https://outlook.office365.com/.default",
	"login.microsoftonline.us":  "https://outlook.office365.us/.default",
}

// resolveMailSecurity checks the options for OAuth and S/MIME. One that would go unheeded is refused.
func (t *Target) resolveMailSecurity() error {
	usesOAuth := t.OAuthTokenURL+t.OAuthClientID+t.OAuthScope != ""
	usesSMIME := t.SMIMECertFile+t.SMIMEKeyFile+t.SMIMEAgencyFile != ""
	switch {
	case (usesOAuth || usesSMIME) && t.Protocol != "smtp" && t.Protocol != "imap" && t.Protocol != "pop3":
		return errors.New("OAuth and S/MIME are for mail only. Remove their options, or use a mail address.")
	case t.SMIMEKeyFile != "" && t.SMIMECertFile == "":
		return errors.New("The S/MIME key needs its certificate. Set smime_cert_file too.")
	case !usesOAuth:
		return nil
	case t.OAuthTokenURL == "" || t.OAuthClientID == "" || t.User == "" || strings.Contains(t.User, "\x01"):
		return errors.New("OAuth needs the token address (oauth_token_url), the client ID (oauth_client_id), " +
			"and the mailbox's address as the user name.")
	}
	u, err := url.Parse(t.OAuthTokenURL)
	if err != nil || u.Hostname() == "" || u.User != nil || u.Query().Has("client_secret") ||
		u.Scheme != "https" && (u.Scheme != "http" || !isThisMachine(u.Hostname())) {
		return errors.New("The token address must begin with https:// and hold no password or secret.")
	}
	t.OAuthScope = cmp.Or(t.OAuthScope, usualScopes[strings.ToLower(u.Hostname())])
	return nil
}
