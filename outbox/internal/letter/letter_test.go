package letter

import (
	"bytes"
	"crypto/rand"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/outbox/internal/smime"
	"livescan/outbox/transport"
)

const response = "1.001:9\x1d\x1c"

func multipart(kind string, parts ...string) string {
	b := rand.Text()
	return "Content-Type: multipart/" + kind + "; boundary=" + b + "\r\n\r\n--" + b + "\r\n" +
		strings.Join(parts, "\r\n--"+b+"\r\n") + "\r\n--" + b + "--\r\n"
}

func files(raw []byte) []transport.File { return Open(raw, smime.Keys{}, time.Now()).Plain() }

func submission(data []byte) []byte {
	return append(Heading("a@b.example", "c@d.example", "T.eft", data, time.Time{}), Content("T.eft", data)...)
}

func forwarded(inner string) string {
	return multipart("mixed", "\r\nSee below.", "Content-Type: message/rfc822\r\n\r\n"+inner)
}

func status(action string) string {
	return "Content-Type: message/delivery-status\r\n\r\nReporting-MTA: dns; relay\r\n\r\n" +
		"Final-Recipient: rfc822; c@d.example\r\nAction: " + action + "\r\nStatus: 5.1.1\r\n" +
		"Diagnostic-Code: smtp; 550 no such\r\n user\r\n"
}

func TestBounces(t *testing.T) {
	sent := string(submission([]byte(response)))
	heading, _, _ := strings.Cut(sent, "\r\n\r\n")
	const headers, daemon = "Content-Type: text/rfc822-headers\r\n\r\n", "From: MAILER-DAEMON@relay\r\nSubject: "
	for _, c := range []struct {
		raw, bounce string
		routine     bool
	}{
		{multipart("report", status("failed"), "Content-Type: message/rfc822\r\n\r\n"+sent), "550 no such user", true},
		{multipart("report", status("Failed"), headers+heading), "550 no such user", true},
		{multipart("report", status("failed"), headers+"Subject: T.eft"), "550 no such user", true},
		{forwarded(multipart("report", status("failed"), headers+heading)), "550 no such user", true},
		{daemon + "Undelivered\r\n" + multipart("report", status("delayed"), headers+heading), "", true},
		{multipart("report", status("delivered"), headers+heading), "", true},
		{daemon + "failure notice\r\n\r\nRemote host said: 552 mailbox full\r\n\r\n" + sent, "552 mailbox full", false},
		{daemon + "Warning: delivery failed so far\r\n\r\n" + sent, "", false},
		{"From: clerk@agency\r\nSubject: It failed\r\n\r\n" + heading, "", false},
	} {
		p := Open([]byte(c.raw), smime.Keys{}, time.Now())
		if p.Bounce != c.bounce || p.Routine != c.routine || !slices.Equal(p.Quoted, []string{"T.eft"}) {
			t.Errorf("%q\ngives the bounce %q of %q, routine %v", c.raw, p.Bounce, p.Quoted, p.Routine)
		}
	}
}

func TestNestingIsBounded(t *testing.T) {
	raw := strings.Repeat("Content-Type: message/rfc822\r\n\r\n", 10_000) + "\r\n" + response
	if p := Open([]byte(raw), smime.Keys{}, time.Now()); p.Doubt == nil || len(p.Files) > 0 {
		t.Errorf("got %d files, doubt %v", len(p.Files), p.Doubt)
	}
}

func TestFiles(t *testing.T) {
	const (
		body     = "Content-Type: text/plain; charset=windows-1252\r\n\r\nSee attached."
		attached = "Content-Disposition: attachment; filename=a.sre\r\nContent-Transfer-Encoding: base64\r\n\r\n" +
			"MS4wMDE6OR0c"
		sheet  = "Content-Type: application/pdf; name=sheet.pdf\r\nContent-Disposition: attachment\r\n\r\n%PDF"
		signed = "Content-Type: application/pkcs7-signature\r\nContent-Disposition: attachment\r\n\r\nx"
	)
	for raw, want := range map[string]string{
		multipart("mixed", body, attached, sheet, signed):                          "a.sre sheet.pdf ",
		"Content-Type: application/x-nist\r\n\r\n" + response:                      "attachment ",
		multipart("mixed", body, sheet):                                            "message.eml ",
		forwarded(forwarded(multipart("mixed", attached))):                         "a.sre ",
		multipart("report", status("failed"), attached):                            "message.eml ",
		multipart("mixed", attached, strings.Replace(attached, "MS4w", "M!!w", 1)): "message.eml ",
		strings.TrimSuffix(multipart("mixed", attached), "--\r\n"):                 "message.eml ",
		"not a message": "message.eml ",
	} {
		got := ""
		for _, file := range files([]byte(raw)) {
			got += file.Name + " "
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", raw, got, want)
		}
	}
}

func FuzzFiles(f *testing.F) {
	f.Add([]byte(multipart("mixed", "\r\n"+response)))
	f.Add([]byte(forwarded(multipart("report", status("failed")))))
	f.Add([]byte(multipart("signed", "\r\n"+response, "\r\n\x30\x80\x02\x01\x01\x00\x00")))
	f.Fuzz(func(t *testing.T, data []byte) {
		if len(files(data)) == 0 {
			t.Error("a message gave nothing to store")
		}
		data = append([]byte(response), data...)
		if files := files(submission(data)); len(files) != 1 ||
			!bytes.Equal(files[0].Data, data) {
			t.Error("an attachment did not come back as it was")
		}
	})
}
