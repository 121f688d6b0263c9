package transport_test

import (
	"bytes"
	"errors"
	"net/mail"
	"os"
	"path/filepath"
	"testing"

	"livescan/outbox"
	"livescan/outbox/internal/testserver"
	"livescan/outbox/transport"
)

// outcome is what an error tells the outbox.
type outcome struct{ inDoubt, permanent, holds bool }

var (
	passing    = outcome{}
	failsFile  = outcome{permanent: true}
	holdsQueue = outcome{holds: true}
)

func wantOutcome(t *testing.T, err error, words string, want outcome) {
	t.Helper()
	wantError(t, err, words)
	got := outcome{transport.MayHaveArrived(err), transport.IsPermanent(err), transport.IsDestinationFault(err)}
	if got != want {
		t.Errorf("%v\nis %+v, want %+v", err, got, want)
	}
}

func probe(t *testing.T, e transport.Endpoint) error {
	conn, err := outbox.OpenDestination(t.Context(), e)
	if err != nil {
		return err
	}
	defer conn.Close()
	return conn.Probe()
}

func TestWhatMailServersAnswer(t *testing.T) {
	t.Parallel()
	server := testserver.SMTP(t, testserver.NewAuthority(t))
	to := func(port int, name string) transport.Endpoint {
		return transport.Endpoint{URL: "smtp://" + server.Address(port), MailTo: name + "@agency.example"}
	}
	for name, want := range map[string]outcome{
		"rcpt451": holdsQueue, "rcpt550": holdsQueue, "rcpt554": holdsQueue, "late": holdsQueue,
		"data452": passing, "data554": failsFile,
	} {
		wantOutcome(t, put(t.Context(), to(testserver.SMTPPlain, name), "T.eft", payload(1, 100)), "", want)
	}

	small := to(testserver.SMTPSmall, "prints")
	noError(t, put(t.Context(), small, "T.eft", payload(1, 6000)))
	wantOutcome(t, put(t.Context(), small, "T.eft", payload(1, 8000)), "at most 10000", failsFile)

	idOf := func(name string, data []byte) string {
		noError(t, put(t.Context(), small, name, data))
		return must(mail.ReadMessage(bytes.NewReader(server.LastMessage()))).Header.Get("Message-ID")
	}
	if id := idOf("T.eft", payload(1, 100)); id == "" || id != idOf("T.eft", payload(1, 100)) ||
		id == idOf("T.eft", payload(2, 100)) || id == idOf("U.eft", payload(1, 100)) {
		t.Errorf("the Message-ID %s is not that file's own at each attempt", id)
	}

	slow := to(testserver.SMTPPlain, "slow")
	slow.TimeoutSeconds = 1
	err := put(t.Context(), slow, "SLOW.eft", payload(1, 100))
	// On a busy machine, one second may run out before the message.
	for try := 0; try < 20 && err != nil && !transport.MayHaveArrived(err); try++ {
		err = put(t.Context(), slow, "SLOW.eft", payload(1, 100))
	}
	noError(t, err)
}

func TestServersThatNeedDirectUpload(t *testing.T) {
	t.Parallel()
	authority := testserver.NewAuthority(t)
	server := testserver.FTP(t, authority)
	data := payload(1, 1000)
	for _, c := range []struct {
		folder, arrivesIn string
		want              outcome
	}{
		{"no-dots", "no-dots", holdsQueue},
		{"no-rename", "no-rename", outcome{inDoubt: true, holds: true}},
		{"taking", "taken", outcome{inDoubt: true, permanent: true}},
	} {
		for _, name := range []string{c.folder, c.arrivesIn} {
			noError(t, os.MkdirAll(filepath.Join(server.Files, name), 0o755))
		}
		server.Own(server.Files)
		e := signedIn("ftp", server.Address(testserver.FTPPlain)+"/"+c.folder, authority)
		wantOutcome(t, put(t.Context(), e, "T.eft", data), "direct upload", c.want)
		hidden := filepath.Join(server.Files, c.folder, ".T.eft.part")
		if first, err := os.Stat(hidden); err == nil {
			wantOutcome(t, put(t.Context(), e, "T.eft", data), "direct upload", c.want)
			if !must(os.Stat(hidden)).ModTime().Equal(first.ModTime()) {
				t.Errorf("%s got a second copy", c.folder)
			}
		}
		if err := probe(t, e); !errors.Is(err, transport.ErrNeedsDirectUpload) {
			t.Errorf("the test of %s says: %v", c.folder, err)
		}

		e.DirectUpload = true
		noError(t, probe(t, e))
		noError(t, put(t.Context(), e, "T.eft", data))
		if !(place{files: filepath.Join(server.Files, c.arrivesIn)}).holds("T.eft", data) ||
			len(must(os.ReadDir(filepath.Join(server.Files, c.folder)))) > 1 {
			t.Errorf("%s did not get the file, or not that alone", c.folder)
		}
		wantOutcome(t, put(t.Context(), e, "CODE550.eft", data), "550", holdsQueue)
	}
}

func TestABareMountPointTakesNothing(t *testing.T) {
	point := t.TempDir()
	for _, dir := range []string{point, filepath.Join(point, "in")} {
		e := transport.Endpoint{URL: dir, MountPoint: must(filepath.EvalSymlinks(point)), CreateFolder: true}
		wantOutcome(t, put(t.Context(), e, "T.eft", payload(1, 100)), "not mounted", holdsQueue)
		_, err := outbox.OpenSource(t.Context(), e)
		wantError(t, err, "not mounted")
	}
	if left := must(os.ReadDir(point)); len(left) > 0 {
		t.Errorf("the mount point holds %v", left)
	}
}
