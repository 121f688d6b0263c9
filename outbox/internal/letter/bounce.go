package letter

import (
	"cmp"
	"slices"
	"strings"

	"livescan/internal/sys/lazy"
)

// maxQuoted bounds the submissions that one message can speak of.
const maxQuoted = 20

// quote notes the submissions whose Message-ID a text holds.
func (o *opener) quote(text []byte) {
	for _, match := range ownID().FindAllSubmatch(text, maxQuoted) {
		o.addQuoted(string(match[1]))
	}
}

func (o *opener) addQuoted(name string) {
	if len(o.Quoted) < maxQuoted && !slices.Contains(o.Quoted, name) {
		o.Quoted = append(o.Quoted, name)
	}
}

// quoteHeader notes the submission that a returned message was. A relay may have replaced its Message-ID.
func (o *opener) quoteHeader(raw []byte) {
	e, _ := readEntity(raw) // a header that is cut short still names it
	o.quote([]byte(e.header.Get("Message-Id")))
	if subject := e.header.Get("Subject"); strings.HasSuffix(subject, ".eft") && !strings.Contains(subject, " ") {
		o.addQuoted(subject)
	}
}

var (
	blankLine = lazy.Regexp(`\r?\n\s*\n`)
	// These tell the bounces of mail systems older than RFC 3464.
	mailSystem = lazy.Regexp(`(?i)mailer-daemon|postmaster`)
	failure    = lazy.Regexp(`(?i)fail|undeliver|returned`)
	warning    = lazy.Regexp(`(?i)delay|warning`)
	smtpReply  = lazy.Regexp(`\b5\d\d[ -][ -~]+`)
)

// readStatus reads a delivery status notification (RFC 3464), which has a block for each recipient.
func (o *opener) readStatus(status []byte) {
	o.Routine = true
	for _, block := range blankLine().Split(string(status), maxParts) {
		e, _ := readEntity([]byte(strings.TrimSpace(block) + "\r\n\r\n"))
		if o.Bounce == "" && strings.HasPrefix(strings.ToLower(e.header.Get("Action")), "failed") {
			_, diagnosis, _ := strings.Cut(e.header.Get("Diagnostic-Code"), ";")
			o.Bounce = cmp.Or(strings.TrimSpace(diagnosis), e.header.Get("Status"), o.Subject, "failed")
		}
	}
}

func (o *opener) readFreeFormBounce(top entity) {
	if o.Routine || warning().MatchString(o.Subject) {
		return
	}
	if top.header.Has("X-Failed-Recipients") ||
		mailSystem().MatchString(top.header.Get("From")) && failure().MatchString(o.Subject) {
		o.Bounce = cmp.Or(string(smtpReply().Find(top.body)), o.Subject, "failed")
	}
}
