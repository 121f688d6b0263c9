package outbox

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"livescan/outbox/internal/parcel"
	"livescan/outbox/internal/smime"
	"livescan/outbox/internal/testserver"
	"livescan/outbox/transport"
)

func mailWith(subject string, files ...[]byte) []byte {
	out := []byte("Subject: " + subject + "\r\nContent-Type: multipart/mixed; boundary=b\r\n\r\n--b\r\n\r\nHello.\r\n")
	for _, file := range files {
		out = smime.AppendBase64(append(out, "--b\r\nContent-Transfer-Encoding: base64\r\n\r\n"...), file)
	}
	return append(out, "--b--\r\n"...)
}

func reportOn(action string, sent []byte) []byte {
	return fmt.Appendf(nil, "Content-Type: multipart/report; boundary=r\r\n\r\n--r\r\n"+
		"Content-Type: message/delivery-status\r\n\r\nAction: %s\r\nDiagnostic-Code: smtp; 550 no such user\r\n"+
		"--r\r\nContent-Type: message/rfc822\r\n\r\n%s\r\n--r--\r\n", action, sent)
}

func mailboxAt(server *testserver.Server, scheme string) transport.Endpoint {
	port := map[string]int{"imap": testserver.IMAP, "pop3": testserver.POP3}[scheme]
	return transport.Endpoint{
		URL: scheme + "://" + testserver.User + "@" + server.Address(port), Password: testserver.Password,
	}
}

func wantMessages(t *testing.T, server *testserver.Server, want string) {
	t.Helper()
	if got := strings.Join(server.Messages(), " "); got != want {
		t.Errorf("the mailbox holds %q, want %q", got, want)
	}
}

// counted counts the items that are fetched.
type counted struct {
	guardedSource
	fetched *int
}

func (c counted) Inspect(item string) (parcel.Parcel, error) {
	*c.fetched++
	return c.guardedSource.Inspect(item)
}

func TestStationsShareAMailbox(t *testing.T) {
	t.Parallel()
	relay := testserver.SMTP(t, testserver.NewAuthority(t))
	mailed := func(s *Store, tcn string) []byte {
		_, _, err := s.Add(submissionOf(tcn), Details{TCN: tcn})
		noError(t, err)
		must(s.SendAll(t.Context(),
			Route{Name: "mail", Connect: func(ctx context.Context) (transport.Destination, error) {
				return OpenDestination(ctx, transport.Endpoint{
					URL: "smtp://" + relay.Address(testserver.SMTPPlain), MailTo: "prints@agency.example",
				})
			}}))
		return relay.LastMessage()
	}
	for _, scheme := range []string{"imap", "pop3"} {
		server, a, b := testserver.Dovecot(t, nil), fresh(t), fresh(t)
		for name, message := range map[string][]byte{
			"own-copy": mailed(a, "COPIED1"),
			"bounce-a": reportOn("failed", mailed(a, "BOUNCED/1")),
			"bounce-b": reportOn("failed", mailed(b, "BOUNCED2")),
			"delay":    reportOn("delayed", mailed(a, "DELAYED1")),
			"returned": mailWith("Not for us", submissionOf("RETURNED1")),
			"answer-a": mailWith("Result", hit(state, "HIT1"), submissionOf("HIT1")),
			"both":     mailWith("Results", hit(fbi, "HIT1"), hit(state, "HIT2")),
			"letter":   mailWith("About HIT1, please call"),
			"lunch":    mailWith("Lunch on 2026-06-01"),
		} {
			server.Deliver(name, message)
		}
		mailed(a, "RETURNED1")
		mailed(a, "HIT1")
		mailed(b, "HIT2")
		server.Deliver("question", mailWith("Re: COPIED1.eft"))

		collector, e := &Collector{Store: a}, mailboxAt(server, scheme)
		collectFrom(t, collector, e)
		wantMessages(t, server, "both bounce-b delay letter lunch own-copy question returned")
		for tcn, want := range map[string]State{
			"COPIED1": Sent, "DELAYED1": Sent, "BOUNCED/1": Failed, "RETURNED1": Failed, "HIT1": Identified,
		} {
			if entry := must(a.Get(tcn)); entry.State != want || entry.InDoubt != (tcn == "RETURNED1") {
				t.Errorf("%s: %+v", scheme, entry)
			}
		}
		if reason, kept := must(a.Get("BOUNCED/1")).LastError, must(a.Unmatched()); len(kept) != 1 ||
			!strings.Contains(reason, "550 no such user") {
			t.Errorf("%s: the reason is %q, and unmatched are %+v", scheme, reason, kept)
		}
		collectFrom(t, &Collector{Store: b}, e)
		wantMessages(t, server, "both delay letter lunch own-copy question returned")
		if must(b.Get("HIT2")).State != Identified || must(b.Get("BOUNCED2")).State != Failed {
			t.Errorf("%s: the second station has %+v", scheme, must(b.Counts()))
		}

		var fetched int
		for range 2 {
			fetched = 0
			must(collector.Collect(counted{must(OpenSource(t.Context(), e)).(guardedSource), &fetched}))
		}
		if fetched > 0 {
			t.Errorf("%s: %d messages that need nothing are fetched at every round", scheme, fetched)
		}
	}
}

func TestOtherMailIsNeverExpunged(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ setting, left string }{
		{"", "marked"}, {"imap_capability = IMAP4rev1", "answer marked"},
	} {
		server, s := testserver.Dovecot(t, nil, c.setting), havingSent(t, t.TempDir(), "T")
		server.Deliver("first", mailWith("Result", hit(fbi, "T")))
		collectFrom(t, &Collector{Store: s}, mailboxAt(server, "imap"))
		wantMessages(t, server, "")

		// T is Maildir's mark for a message that someone has deleted, and can still get back.
		marked := filepath.Join(server.Files, "cur", "marked:2,T")
		noError(t, os.WriteFile(marked, mailWith("Lunch"), 0o644))
		server.Deliver("answer", mailWith("Result", hit(state, "T")))
		if got := collectFrom(t, &Collector{Store: s}, mailboxAt(server, "imap")); len(got.Receipts) != 1 ||
			got.Foreign != 1 {
			t.Errorf("got %+v", got)
		}
		wantMessages(t, server, c.left)
	}
}

func TestABadSignatureIsNeverAnAnswer(t *testing.T) {
	t.Parallel()
	const month = 30 * 24 * time.Hour
	agency := testserver.NewCorrespondent(t, "afis@agency.example", month, nil)
	station := testserver.NewCorrespondent(t, "station@pd.example", 2*month, nil)
	sealed := func(tcn, old, replacement string) []byte {
		signed := testserver.OpenSSL(t, mailWith("Result", noHit(state, tcn)), "cms", "-sign",
			"-signer", agency.BothFile)
		return testserver.OpenSSL(t, bytes.Replace(signed, []byte(old), []byte(replacement), 1), "cms", "-encrypt",
			"-aes256", "-recip", station.CertFile, "-keyopt", "rsa_padding_mode:oaep", "-keyopt", "rsa_oaep_md:sha256")
	}
	server, s := testserver.Dovecot(t, nil), havingSent(t, t.TempDir(), "GOOD", "EARLY", "ALTERED", "UNSIGNED")
	server.Deliver("early", sealed("EARLY", "", ""))
	server.Deliver("altered", sealed("ALTERED", "Hello", "Howdy"))
	server.Deliver("unsigned", mailWith("Result", noHit(state, "UNSIGNED")))
	e, collector := mailboxAt(server, "imap"), &Collector{Store: s}
	e.SMIMECertFile, e.SMIMEAgencyFile = station.BothFile, station.CertFile // the wrong file
	collectFrom(t, collector, e)
	wantMessages(t, server, "altered early unsigned")
	e.SMIMEAgencyFile = agency.CertFile
	server.Deliver("good", sealed("GOOD", "", ""))
	collectFrom(t, collector, e)
	for _, tcn := range []string{"GOOD", "EARLY", "ALTERED", "UNSIGNED"} {
		entry := must(s.Get(tcn))
		if (entry.State == NotIdentified) != (tcn == "GOOD") || entry.Trouble(time.Now()) == (tcn == "GOOD") ||
			entry.Has(ResultNotIdentified) != (tcn == "GOOD" || tcn == "EARLY") {
			t.Errorf("%+v", entry)
		}
	}
	wantMessages(t, server, "altered unsigned")

	for after, want := range map[time.Duration]string{
		-2 * 24 * time.Hour: "", 0: "expires", month + time.Hour: "expires expired",
	} {
		var said []string
		for _, warning := range CertificateWarnings(e, time.Now().Add(after)) {
			said = append(said, strings.Fields(warning.Error())[3])
		}
		if strings.Join(said, " ") != want {
			t.Errorf("after %v the warnings say %q, want %q", after, said, want)
		}
	}
}
