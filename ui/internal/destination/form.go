package destination

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"

	"livescan/internal/station/settings"
	"livescan/internal/sys/userdir"
	"livescan/outbox/transport"
	"livescan/ui/internal/kit"
)

// way is one choice of how files travel.
type way struct{ scheme, label string }

func waysFor(role settings.Role) []way {
	ways := []way{
		{"file", kit.T("Folder or network share")}, {"sftp", kit.T("SFTP")},
		{"ftps", kit.T("FTPS")}, {"ftp", kit.T("FTP (not encrypted)")},
	}
	if role == settings.Source {
		return append(ways,
			way{"imaps", kit.T("Mailbox: IMAP over TLS")}, way{"imap", kit.T("Mailbox: IMAP with STARTTLS")},
			way{"pop3s", kit.T("Mailbox: POP3 over TLS")}, way{"pop3", kit.T("Mailbox: POP3 with STARTTLS")})
	}
	return append(ways, way{"smtp", kit.T("Mail: SMTP with STARTTLS")}, way{"smtps", kit.T("Mail: SMTP over TLS")})
}

// The schemes that a box applies to.
const (
	mailboxes = "imap imaps pop3 pop3s"
	byMail    = "smtp smtps " + mailboxes
	inFolders = "file sftp ftp ftps"
	withTLS   = "ftps " + byMail
	onServers = "sftp ftp " + withTLS
	anyScheme = "file " + onServers
)

// box is a labeled field, shown for some schemes only.
type box struct {
	schemes string
	field   fyne.CanvasObject
	// when, if set, must hold too.
	when func() bool
}

type form struct {
	fields  kit.Fields
	ways    []way
	way     *kit.Choice
	boxes   []box
	trial   trial
	changed func()

	name, agency, folder, host, port, user, password, remote, mailbox *kit.Entry
	mailTo, mailFrom, hostKey, keyFile, certFile, caFile              *kit.Entry
	signal, timeout                                                   *kit.Entry
	implicitTLS, clearText, direct                                    *kit.Check
	mailSecurity
}

func newForm(role settings.Role, p settings.Place, changed func()) *form {
	f := &form{fields: kit.NewFields(), ways: waysFor(role), changed: changed}
	parts := p.Parts()
	var labels []string
	for _, w := range f.ways {
		labels = append(labels, w.label)
	}
	f.way = kit.NewChoice(labels,
		max(0, slices.IndexFunc(f.ways, func(w way) bool { return w.scheme == parts.Scheme })), func(int) {
			f.arrange()
			changed()
		})
	f.add(anyScheme, kit.T("Connection"), f.way)
	f.addAddress(parts)
	f.mailTo = f.entry("smtp smtps", kit.T("The agency's mail address"), "", p.MailTo)
	f.mailFrom = f.entry("smtp smtps", kit.T("This station's mail address"), "", p.MailFrom)
	f.hostKey = f.entry("sftp", kit.T("Server's key"), kit.T("Test connection shows it"), p.HostKey)
	optional := kit.T("Only if the agency asks for it")
	f.caFile = f.entry(withTLS, kit.T("The agency's certificate authority (file)"), optional, p.CAFile)
	f.certFile = f.entry(withTLS, kit.T("This station's certificate (file)"), optional, p.CertFile)
	f.keyFile = f.entry("sftp "+withTLS, kit.T("This station's private key (file)"), optional, p.KeyFile)
	f.signal = f.entry(inFolders, kit.T("Signal file's extension"), optional, p.Signal)
	f.name = f.entry(anyScheme, kit.T("Name to show"), kit.T("Agency"), p.Name)
	sending, uploading := "", ""
	if role == settings.Destination {
		sending, uploading = anyScheme, inFolders
	}
	f.agency = f.entry(sending, kit.T("Only for this receiving agency (DAI)"),
		kit.T("Empty takes every transaction"), p.Agency)
	f.timeout = f.entry(onServers, kit.T("Seconds to wait for an answer"), "30", "")
	if p.TimeoutSeconds != 0 {
		f.timeout.Text = strconv.Itoa(p.TimeoutSeconds)
	}
	f.implicitTLS = f.check("ftps", kit.T("Implicit TLS (port 990)"), p.ImplicitTLS)
	f.clearText = f.check("ftp smtp imap pop3", kit.T("Allow sending without encryption"), p.AllowClearText)
	f.direct = f.check(uploading, kit.T("Direct upload"), p.DirectUpload)
	f.addMailSecurity(role, p)
	f.arrange()
	return f
}

func (f *form) addAddress(parts transport.Parts) {
	local, remote := "", parts.Path
	if parts.Scheme == "file" {
		local, remote = remote, local
	}
	f.folder = f.entry("file", kit.T("Folder"), kit.T("Its whole path"), local)
	f.host = f.entry(onServers, kit.T("Server"), "prints.agency.example", parts.Host)
	f.port = f.entry(onServers, kit.T("Port"), kit.T("Empty for the usual one"), parts.Port)
	f.user = f.entry(onServers, kit.T("User name"), "", parts.User)
	f.password = f.secret(onServers, kit.T("Password"), "")
	f.boxes[len(f.boxes)-1].when = func() bool { return !f.usesOAuth() }
	f.remote = f.entry("sftp ftp ftps", kit.T("Folder on the server"), kit.T("Empty for the user's own"), remote)
	f.mailbox = f.entry("imap imaps", kit.T("Mailbox"), "INBOX", remote)
}

func (f *form) add(schemes, label string, field fyne.CanvasObject) {
	f.fields.Add(label, field, "")
	f.boxes = append(f.boxes, box{schemes: schemes, field: field})
}

func (f *form) entry(schemes, label, placeholder, text string) *kit.Entry {
	e := kit.NewEntry(placeholder)
	e.Text, e.OnChanged = text, func(string) { f.changed() }
	f.add(schemes, label, e)
	return e
}

func (f *form) secret(schemes, label, placeholder string) *kit.Entry {
	e := f.entry(schemes, label, placeholder, "")
	e.Password, e.ActionItem = true, &fyne.Container{} // no eye to show it to the room
	return e
}

func (f *form) check(schemes, label string, checked bool) *kit.Check {
	c := kit.NewCheck(label, checked, func(bool) {
		f.arrange()
		f.changed()
	})
	f.add(schemes, "", c)
	return c
}

func (f *form) scheme() string { return f.ways[f.way.SelectedIndex()].scheme }

func (f *form) isOneOf(schemes string) bool {
	return slices.Contains(strings.Fields(schemes), f.scheme())
}

// arrange shows the boxes that the chosen way needs.
func (f *form) arrange() {
	for _, b := range f.boxes {
		f.fields.SetVisible(b.field, f.isOneOf(b.schemes) && (b.when == nil || b.when()))
	}
	f.fields.Box.Refresh()
}

// text is empty for a hidden box, so that nothing unseen is saved.
func (f *form) text(e *kit.Entry) string {
	switch {
	case !e.Visible():
		return ""
	case e == f.trial.box:
		return f.trial.text
	}
	return strings.TrimSpace(e.Text)
}

func (f *form) file(e *kit.Entry) string { return userdir.Typed(f.text(e)) }

func (f *form) checked(c *kit.Check) bool { return c.Visible() && c.Checked }

func (f *form) typedSecret(e *kit.Entry) transport.Secret {
	if !e.Visible() {
		return ""
	}
	return transport.Secret(e.Text)
}

func (f *form) empty() bool { return f.text(f.folder)+f.text(f.host) == "" }

func (f *form) place() (p settings.Place, err error) {
	p = settings.Place{Name: cmp.Or(f.text(f.name), f.name.PlaceHolder), Agency: f.text(f.agency),
		Endpoint: transport.Endpoint{
			MailTo: f.text(f.mailTo), MailFrom: f.text(f.mailFrom), HostKey: f.text(f.hostKey),
			Signal:  f.text(f.signal),
			KeyFile: f.file(f.keyFile), CertFile: f.file(f.certFile), CAFile: f.file(f.caFile),
			ImplicitTLS: f.checked(f.implicitTLS), AllowClearText: f.checked(f.clearText),
			DirectUpload: f.checked(f.direct), Password: f.typedSecret(f.password),
		}}
	if err := f.readMailSecurity(&p.Endpoint); err != nil {
		return p, err
	}
	if seconds := f.text(f.timeout); seconds != "" {
		if err := p.Set("timeout_seconds", seconds); err != nil {
			return p, err
		}
	}
	p.URL, err = transport.Parts{
		Scheme: f.scheme(), Host: f.text(f.host), Port: f.text(f.port), User: f.text(f.user),
		Path: cmp.Or(f.file(f.folder), f.text(f.remote), f.text(f.mailbox)),
	}.URL()
	return p, err
}
