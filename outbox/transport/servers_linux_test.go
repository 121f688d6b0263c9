package transport_test

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/crypto/ssh"

	"livescan/outbox"
	"livescan/outbox/internal/letter"
	"livescan/outbox/internal/testserver"
	"livescan/outbox/transport"
	"livescan/outbox/transport/imap"
	"livescan/outbox/transport/pop3"
	"livescan/outbox/transport/smtp"
)

func signedIn(scheme, address string, a *testserver.Authority) transport.Endpoint {
	return transport.Endpoint{
		URL: scheme + "://" + testserver.User + "@" + address, Password: testserver.Password, CAFile: a.CAFile,
		MailTo: "prints@agency.example",
	}
}

func directoryPlace(t *testing.T, e transport.Endpoint, address, dir string) place {
	return place{
		endpoint: e, address: address, files: dir,
		offer:   func(name string, data []byte) { noError(t, os.WriteFile(filepath.Join(dir, name), data, 0o644)) },
		waiting: func() int { return len(visible(dir)) },
	}
}

// wantRefusal checks that a file is not taken, why, and whether that is final.
func wantRefusal(t *testing.T, e transport.Endpoint, name, words string, permanent bool) {
	t.Helper()
	err := put(t.Context(), e, name, payload(1, 1000))
	wantError(t, err, words)
	wantSentence(t, err, place{endpoint: e})
	if transport.IsPermanent(err) != permanent {
		t.Errorf("permanent is not %v: %v", permanent, err)
	}
}

// testDirectory adds what folder, SFTP and FTP share beyond the two contracts.
func testDirectory(t *testing.T, p place) {
	testDestination(t, p)
	p.variant = p.variant || strings.HasPrefix(p.endpoint.URL, "sftp") // sshd is slow to start a session
	testSource(t, p)
	t.Run("never replaces another file", func(t *testing.T) {
		defer p.empty(t)
		for _, size := range []int{1000, 999} {
			p.offer("T.eft", payload(2, size))
			wantRefusal(t, p.endpoint, "T.eft", "already holds a different file", true)
		}
	})
	t.Run("direct upload finishes what was cut short", func(t *testing.T) {
		defer p.empty(t)
		e, data := p.endpoint, payload(1, 1000)
		e.DirectUpload = true
		p.offer("T.eft", slices.Concat(data[:100], make([]byte, 100), data[200:300]))
		if noError(t, put(t.Context(), e, "T.eft", data)); !p.holds("T.eft", data) {
			t.Error("the beginning was not replaced")
		}
		p.offer("T.eft", payload(2, 300))
		wantRefusal(t, e, "T.eft", "already holds a different file", true)
	})
	t.Run("keeps a file that was rewritten after it was fetched", func(t *testing.T) {
		defer p.empty(t)
		p.offer("answer", payload(1, 100))
		source := must(outbox.OpenSource(t.Context(), p.endpoint))
		defer source.Close()
		must(source.Fetch(must(source.List())[0]))
		p.offer("answer", payload(2, 100))
		if noError(t, source.Remove("answer")); !p.holds("answer", payload(2, 100)) {
			t.Error("the second response is gone")
		}
	})
	t.Run("signal files", func(t *testing.T) {
		defer p.empty(t)
		e := p.endpoint
		e.Signal = "sig"
		noError(t, put(t.Context(), e, "T.eft", payload(1, 100)))
		if names := visible(p.files); !slices.Equal(names, []string{"T.eft", "T.sig"}) {
			t.Fatalf("the server holds %v", names)
		}
		p.offer("T.sre", payload(2, 100))
		p.offer("unsignaled.sre", payload(3, 100))
		if got := must(drain(t.Context(), e, true)); len(got) != 2 ||
			!slices.Equal(visible(p.files), []string{"unsignaled.sre"}) {
			t.Errorf("got %d files and left %v", len(got), visible(p.files))
		}
	})
	t.Run("leaves unfinished files", func(t *testing.T) {
		defer p.empty(t)
		for _, name := range []string{".hidden", "a.sre.filepart", "b.TMP"} {
			p.offer(name, payload(1, 100))
		}
		p.offer("empty.sre", nil)
		if got := must(drain(t.Context(), p.endpoint, true)); len(got) != 0 {
			t.Errorf("got %d files", len(got))
		}
		noError(t, os.Remove(filepath.Join(p.files, ".hidden")))
	})
	t.Run("no such folder", func(t *testing.T) {
		e := p.endpoint
		e.URL += "/absent"
		wantRefusal(t, e, "T.eft", "absent", false)
	})
}

func TestFolder(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "drop #1? 100%")
	noError(t, os.Mkdir(dir, 0o755))
	testDirectory(t, directoryPlace(t, must(transport.Parse("file://"+dir)), "", dir))
}

func TestSFTP(t *testing.T) {
	t.Parallel()
	server := testserver.OpenSSH(t)
	e := transport.Endpoint{
		URL:     "sftp://" + server.Account.Username + "@" + server.Address(0) + server.Files,
		KeyFile: server.KeyFile, HostKey: ssh.FingerprintSHA256(server.HostKeys[0]),
	}
	testDirectory(t, directoryPlace(t, e, server.Address(0), server.Files))

	other := e
	other.HostKey = "host " + string(ssh.MarshalAuthorizedKey(server.HostKeys[1]))
	noError(t, put(t.Context(), other, "PINNED-SECOND-KEY.eft", payload(1, 100)))
	other.HostKey = "SHA256:" + strings.Repeat("A", 43)
	wantRefusal(t, other, "T.eft", "not the pinned one", false)
	other.HostKey = ""
	if unknown, _ := errors.AsType[transport.UnknownHostError](put(t.Context(), other, "T.eft",
		nil)); unknown.Fingerprint != e.HostKey {
		t.Errorf("with no pin the server's key is given as %q", unknown.Fingerprint)
	}
	other = e
	other.KeyFile, other.Password = "", "not accepted here"
	wantRefusal(t, other, "T.eft", "sign in", false)
	noError(t, os.Chmod(server.Files, 0o555))
	wantOutcome(t, put(t.Context(), e, "T.eft", payload(1, 100)), "denied permission", holdsQueue)
	noError(t, os.Chmod(server.Files, 0o755))
}

func TestFTP(t *testing.T) {
	t.Parallel()
	authority := testserver.NewAuthority(t)
	for name, port := range map[string]int{
		"plain": testserver.FTPPlain, "explicit": testserver.FTPExplicit, "implicit": testserver.FTPImplicit,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := testserver.FTP(t, authority)
			e := signedIn("ftps", server.Address(port), authority)
			if e.ImplicitTLS = port == testserver.FTPImplicit; port == testserver.FTPPlain {
				wantRefusal(t, e, "T.eft", "would not begin a session", false)
				e = signedIn("ftp", server.Address(port), authority)
			} else {
				testCertificates(t, e)
			}
			p := directoryPlace(t, e, server.Address(port), server.Files)
			p.variant = port != testserver.FTPExplicit
			testDirectory(t, p)
			wantRefusal(t, e, "CODE452.eft", "452 storage says no", false)
			wantRefusal(t, e, "CODE553.eft", "553 storage says no", true)
			wantRefusal(t, e, "SHORT.eft", "Only 100 of 1000 bytes", false)
			e.Password = "another password"
			wantRefusal(t, e, "T.eft", "sign in", false)
			if names := visible(server.Files); len(names) > 0 {
				t.Errorf("refused files are visible: %v", names)
			}
		})
	}
}

// testCertificates checks that a server is refused unless its authority and its name are right.
func testCertificates(t *testing.T, e transport.Endpoint) {
	t.Helper()
	open := func(e transport.Endpoint) error {
		if strings.HasPrefix(e.URL, "smtp") {
			return put(t.Context(), e, "T.eft", nil)
		}
		_, err := outbox.OpenSource(t.Context(), e)
		return err
	}
	untrusted, misnamed := e, e
	untrusted.CAFile, untrusted.AllowClearText = "", true
	wantError(t, open(untrusted), "does not trust")
	misnamed.URL = strings.Replace(e.URL, "127.0.0.1", "localhost", 1)
	wantError(t, open(misnamed), "is not valid")
}

// elsewhere treats a server of ours as if it were on another machine, where clear text is not allowed.
func elsewhere(target transport.Target) transport.Target {
	target.Security = transport.StartTLS
	return target
}

func TestSMTP(t *testing.T) {
	t.Parallel()
	authority := testserver.NewAuthority(t)
	server := testserver.SMTP(t, authority)
	startTLS := signedIn("smtp", server.Address(testserver.SMTPStartTLS), authority)
	plain := must(transport.Parse("smtp://" + server.Address(testserver.SMTPPlain) + "?to=prints@agency.example"))
	withCert := transport.Endpoint{
		URL: "smtps://" + server.Address(testserver.SMTPClientCert), MailTo: plain.MailTo, CAFile: authority.CAFile,
		CertFile: authority.ClientFile,
	}
	t.Run("starttls", func(t *testing.T) {
		testDestination(t, place{
			endpoint: startTLS, address: server.Address(testserver.SMTPStartTLS), files: server.Files,
		})
	})
	t.Run("client certificate", func(t *testing.T) {
		testDestination(t, place{
			endpoint: withCert, address: server.Address(testserver.SMTPClientCert), files: server.Files, variant: true,
		})
	})
	testCertificates(t, startTLS)
	testCertificates(t, withCert)
	withCert.CertFile = ""
	wantRefusal(t, withCert, "T.eft", "", false)
	noError(t, put(t.Context(), signedIn("smtp", server.Address(testserver.SMTPLoginOnly), authority),
		"LOGIN.eft", payload(1, 100)))
	noError(t, put(t.Context(), plain, "PLAIN.eft", payload(1, 100)))
	_, err := smtp.Open(t.Context(), elsewhere(must(plain.AsDestination())))
	wantError(t, err, "would not be encrypted")

	for to, want := range map[string]string{
		"rcpt451": "451 mailbox", "rcpt550": "550 mailbox", "data452": "452 content", "data554": "554 content",
	} {
		e := startTLS
		e.MailTo = to + "@agency.example"
		wantRefusal(t, e, "T.eft", want, to == "data554")
	}
	startTLS.Password = "another password"
	wantRefusal(t, startTLS, "T.eft", "535 wrong: ***", false)
	startTLS.URL = "smtp://" + server.Address(testserver.SMTPStartTLS)
	wantRefusal(t, startTLS, "T.eft", "530", false)
}

func mailPlace(e transport.Endpoint, address string, server *testserver.Server) place {
	return place{
		endpoint: e, address: address,
		offer: func(name string, data []byte) {
			server.Deliver(strings.ReplaceAll(name, " ", "_"), slices.Concat(
				letter.Heading("afis@agency.example", "station@pd.example", name, data, time.Now()),
				letter.Content(name, data)))
		},
		waiting: func() int { return len(server.Messages()) },
	}
}

func TestMailboxes(t *testing.T) {
	t.Parallel()
	authority := testserver.NewAuthority(t)
	for scheme, port := range map[string]int{
		"imap": testserver.IMAP, "imaps": testserver.IMAPS, "pop3": testserver.POP3, "pop3s": testserver.POP3S,
	} {
		t.Run(scheme, func(t *testing.T) {
			t.Parallel()
			server := testserver.Dovecot(t, authority)
			e := signedIn(scheme, server.Address(port), authority)
			p := mailPlace(e, server.Address(port), server)
			p.variant = strings.HasSuffix(scheme, "s")
			testSource(t, p)
			testCertificates(t, e)
			e.Password = "another password"
			_, err := outbox.OpenSource(t.Context(), e)
			wantError(t, err, "sign in")
		})
	}
}

func TestMailboxesWithoutTLS(t *testing.T) {
	t.Parallel()
	server := testserver.Dovecot(t, nil)
	for scheme, port := range map[string]int{"imap": testserver.IMAP, "pop3": testserver.POP3} {
		e := signedIn(scheme, server.Address(port), new(testserver.Authority))
		mailPlace(e, "", server).offer(scheme, payload(1, 100))
		if got := must(drain(t.Context(), e, true)); len(got) != 1 {
			t.Errorf("%s on this machine gave %d files", scheme, len(got))
		}
		open := imap.Open
		if scheme == "pop3" {
			open = pop3.Open
		}
		_, err := open(t.Context(), elsewhere(must(e.AsSource())))
		wantError(t, err, "would not be encrypted")
	}
}
