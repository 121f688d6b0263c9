package destination

import (
	"cmp"
	"errors"

	"livescan/internal/station/settings"
	"livescan/outbox/transport"
	"livescan/ui/internal/kit"
)

// mailSecurity is the boxes for OAuth and S/MIME, each group shown only once its check box is on.
type mailSecurity struct {
	oauth, smime, pkcs1                          *kit.Check
	tokenURL, clientID, clientSecret, scope      *kit.Entry
	certificate, key, certificatePassword, their *kit.Entry
	signer                                       *kit.Entry
}

func (f *form) usesOAuth() bool { return f.isOneOf(byMail) && f.oauth.Checked }

func (f *form) addMailSecurity(role settings.Role, p settings.Place) {
	under := func(c *kit.Check, add func()) {
		first := len(f.boxes)
		add()
		for i := first; i < len(f.boxes); i++ {
			f.boxes[i].when = func() bool { return c.Checked }
		}
	}
	f.oauth = f.check(byMail, kit.T("Sign in with OAuth 2.0"), p.OAuthTokenURL != "")
	under(f.oauth, func() {
		f.tokenURL = f.entry(byMail, kit.T("OAuth token address"), "https://", p.OAuthTokenURL)
		f.clientID = f.entry(byMail, kit.T("OAuth client ID"), "", p.OAuthClientID)
		f.clientSecret = f.secret(byMail, kit.T("OAuth client secret"), "")
		f.scope = f.entry(byMail, kit.T("OAuth scope"), kit.T("Empty for Microsoft 365"), p.OAuthScope)
	})
	own, their := kit.T("To sign what is sent"), kit.T("To encrypt what is sent")
	if role == settings.Source {
		own, their = kit.T("To decrypt responses"), kit.T("To demand its signature")
	}
	f.smime = f.check(byMail, kit.T("Use S/MIME"), p.SMIMECertFile+p.SMIMEAgencyFile != "")
	under(f.smime, func() {
		f.their = f.entry(byMail, kit.T("The agency's S/MIME certificate (file)"), their, p.SMIMEAgencyFile)
		f.certificate = f.entry(byMail, kit.T("This station's S/MIME certificate (file)"), own, p.SMIMECertFile)
		f.certificatePassword = f.secret(byMail, kit.T("That file's password"), kit.T("For a .p12 or .pfx file"))
		f.key = f.entry(byMail, kit.T("This station's S/MIME key (file)"),
			kit.T("If it is not in the certificate's file"), p.SMIMEKeyFile)
		f.signer = f.entry(mailboxes, kit.T("The agency's mail address"),
			kit.T("If its file is an authority's"), p.MailFrom)
		f.pkcs1 = f.check("smtp smtps", kit.T("Older encryption (PKCS #1 v1.5)"), p.SMIMEPKCS1)
	})
}

// readMailSecurity refuses a group that is on and empty, which would be saved as off.
func (f *form) readMailSecurity(e *transport.Endpoint) error {
	e.OAuthTokenURL, e.OAuthClientID, e.OAuthScope = f.text(f.tokenURL), f.text(f.clientID), f.text(f.scope)
	e.SMIMECertFile, e.SMIMEKeyFile, e.SMIMEAgencyFile = f.file(f.certificate), f.file(f.key), f.file(f.their)
	e.Password, e.SMIMEPassword = cmp.Or(e.Password, f.typedSecret(f.clientSecret)),
		f.typedSecret(f.certificatePassword)
	e.MailFrom, e.SMIMEPKCS1 = cmp.Or(e.MailFrom, f.text(f.signer)), f.checked(f.pkcs1)
	switch {
	case f.usesOAuth() && (e.OAuthTokenURL == "" || e.OAuthClientID == ""):
		return errors.New("Give the OAuth token address and client ID, or turn OAuth off.")
	case f.checked(f.smime) && e.SMIMECertFile+e.SMIMEAgencyFile == "":
		return errors.New("Give at least one S/MIME certificate, or turn S/MIME off.")
	}
	return nil
}
