package letter

import (
	"bytes"
	"cmp"
	"errors"
	"net/mail"
	"path"
	"slices"
	"strings"
	"time"

	"livescan/nistbuild/an2k"
	"livescan/outbox/internal/parcel"
	"livescan/outbox/internal/smime"
	"livescan/outbox/transport"
)

const (
	// maxParts bounds the parts of a message, and maxDepth how deeply they nest.
	maxParts = 200
	maxDepth = 16
	// OpeningTime is ample for Open, during which a server is not expected to speak.
	OpeningTime = 10 * time.Minute
)

// opener takes one message apart.
type opener struct {
	parcel.Parcel
	keys  smime.Keys
	now   time.Time
	parts int
}

// standing is what the signatures around a part say of it.
type standing struct {
	depth int
	// forged is why a signature does not match. No other signature makes up for that.
	forged error
	// unvouched is why the signature that the station demands is lacking.
	unvouched error
}

// Open returns what a message holds: its transactions and other attachments, through any forwarding, signing
// and encryption. A message with no transaction has no Files.
func Open(raw []byte, keys smime.Keys, now time.Time) parcel.Parcel {
	o := opener{Parcel: parcel.Parcel{Message: raw}, keys: keys, now: now}
	top, err := readEntity(raw)
	if err != nil {
		return o.Parcel
	}
	o.Subject, _ = top.header.Text("Subject")
	o.Written, _ = mail.ParseDate(top.header.Get("Date"))
	o.Routine = ownID().MatchString(top.header.Get("Message-Id"))
	o.quote([]byte(top.header.Get("In-Reply-To") + top.header.Get("References")))
	if err := o.walk(raw, standing{unvouched: keys.Unsigned()}); err != nil {
		o.Doubt = cmp.Or(o.Doubt, parcel.ErrBroken)
	}
	o.readFreeFormBounce(top)
	if !slices.ContainsFunc(o.Files, func(f transport.File) bool { return an2k.IsTransaction(f.Data) }) {
		o.Files = nil
	}
	return o.Parcel
}

func (o *opener) walk(raw []byte, s standing) error {
	if o.parts, s.depth = o.parts+1, s.depth+1; o.parts > maxParts || s.depth > maxDepth {
		return errDamaged
	}
	e, err := readEntity(raw)
	if err != nil {
		return err
	}
	if strings.HasPrefix(e.kind, "multipart/") {
		return o.walkParts(e, s)
	}
	data, err := e.decoded()
	extension := strings.ToLower(path.Ext(e.name()))
	disposition, _, _ := e.header.ContentDisposition()
	switch {
	case an2k.IsTransaction(data):
		o.add(e.name(), data, s)
	case err != nil || len(data) == 0 || strings.HasSuffix(e.kind, "-signature"):
	case e.kind == "application/pkcs7-mime" || extension == ".p7m":
		return o.unwrap(data, s)
	case strings.HasSuffix(e.kind, "delivery-status"):
		o.readStatus(data)
	case strings.HasSuffix(e.kind, "-headers"):
		o.quoteHeader(data)
	case e.kind == "message/rfc822" || e.kind == "message/global" || extension == ".eml":
		o.quoteHeader(data)
		return o.walk(data, s)
	case disposition == "attachment":
		o.add(e.name(), data, s)
	case strings.HasPrefix(e.kind, "text/"):
		o.quote(data)
	}
	return err
}

func (o *opener) add(name string, data []byte, s standing) {
	o.Files = append(o.Files, transport.File{Name: cmp.Or(name, "attachment"), Data: data})
	if an2k.IsTransaction(data) {
		o.Doubt = cmp.Or(o.Doubt, s.forged, s.unvouched)
	}
}

func (o *opener) walkParts(e entity, s standing) error {
	parts, err := e.parts()
	if e.kind == "multipart/report" {
		o.Routine = true // unless it turns out to tell of a failure
	}
	if e.kind == "multipart/signed" && len(parts) > 0 && !strings.Contains(e.params["protocol"], "pgp") {
		var signature []byte
		if len(parts) > 1 {
			if second, err := readEntity(parts[1]); err == nil {
				signature, _ = second.decoded() // a damaged signature does not match
			}
		}
		content, verdict := o.keys.VerifyDetached(parts[0], signature, o.now)
		err = cmp.Or(o.walkContent(content, s.under(verdict)), err)
		parts = parts[min(2, len(parts)):] // any further part is not signed
	}
	for _, part := range parts {
		err = cmp.Or(o.walk(part, s), err)
	}
	return err
}

func (s standing) under(v smime.Verdict) standing {
	s.forged = cmp.Or(s.forged, v.Forged)
	if s.unvouched != nil {
		s.unvouched = v.Unvouched
	}
	return s
}

// unwrap reads a part that is encrypted, or that holds its content inside its signature.
func (o *opener) unwrap(der []byte, s standing) error {
	content, verdict, err := o.keys.Unwrap(der, o.now)
	if err != nil {
		o.Locked, o.ForAnother = err, errors.Is(err, smime.ErrForAnother)
		return nil
	}
	if verdict != nil {
		s = s.under(*verdict)
	}
	return o.walkContent(content, s)
}

// walkContent reads what was signed or encrypted, which some systems do to the bare file.
func (o *opener) walkContent(content []byte, s standing) error {
	if an2k.IsTransaction(content) {
		o.add("", bytes.Clone(content), s)
		return nil
	}
	return o.walk(content, s)
}
