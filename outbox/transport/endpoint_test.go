package transport_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"livescan/outbox/transport"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), words) {
		t.Fatalf("got the error %v, want one with %q", err, words)
	}
}

// These tests only read addresses. Nothing is connected to.
func TestAddresses(t *testing.T) {
	for line, want := range map[string]string{
		"sftp://pd@state.example/in":                            "sftp state.example:22 pd /in 1",
		"sftp://pd@state.example:2222/~/in":                     "sftp state.example:2222 pd in 1",
		"FTPS://pd@state.example/in":                            "ftp state.example:21 pd in 0",
		"ftps://pd@state.example:990//srv":                      "ftp state.example:990 pd /srv 1",
		"ftp://state.example?allow_clear_text":                  "ftp state.example:21   3",
		"ftp://[::1]:2121":                                      "ftp [::1]:2121   3",
		"smtp://pd%40pd.example@state.example?to=a@b.example":   "smtp state.example:25 pd@pd.example  0",
		"smtp://localhost:2525/a@b.example":                     "smtp localhost:2525  a@b.example 2",
		"smtp://localhost?to=a@b.example&ca_file=agency.pem":    "smtp localhost:25   0",
		"smtp://127.0.0.1.state.example?mail_to=a+b@c.example":  "smtp 127.0.0.1.state.example:25   0",
		"smtps://state.example?to=a@b.example&allow_clear_text": "smtp state.example:465   1",
	} {
		target, err := must(transport.Parse(" " + line + "\n")).AsDestination()
		if got := fmt.Sprint(target.Protocol, " ", target.Address, " ", target.User, " ", target.Path,
			" ", target.Security); got != want || err != nil {
			t.Errorf("%s gives %q, %v; want %q", line, got, err, want)
		}
	}
}

func TestBadAddressesAreExplainedWithoutThePassword(t *testing.T) {
	for line, want := range map[string]string{
		"":                                     "cannot be read",
		"drop":                                 "cannot be read",
		"file://drop":                          "not a whole path",
		"file://drop/":                         "not a whole path",
		"https://pd:hunter2@state.example":     "not a way to carry files",
		"ftp://pd:hunter2@state.example":       "would not be encrypted",
		"ftps://pd:hunter2#1@state.example":    "cannot be read",
		"ftps://pd:hunter2%zz@state.example":   "cannot be read",
		"ftps://pd:hunter2%0a@state.example":   "line break",
		"ftps://state.example/a%0d%0aDELE%20b": "cannot be read",
		"ftps://state.example:70000":           "port",
		"ftps://state.example?signal=../x":     "extension",
		"ftps://state.example?insecure=1":      "no option",
		"sftp://state.example/in":              "needs a user",
		"imaps://pd:hunter2@state.example":     "only collect",
		"smtp://state.example":                 "mail_to",
		"smtp://state.example?to=a@b.example%0d%0aBcc:c@d.example": "not one mail address",
	} {
		e, err := transport.Parse(line)
		if err == nil {
			_, err = e.AsDestination()
		}
		if wantError(t, err, want); strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: the password shows in %q", line, err)
		}
	}
	_, err := transport.Endpoint{URL: "ftps://pd:hunter2@state.example"}.AsSource()
	wantError(t, err, "cannot hold a password")
}

func TestThePasswordIsNeverWrittenOut(t *testing.T) {
	e := must(transport.Parse("sftp://pd:hunter2@state.example/in?host_key=SHA256:a+b/c"))
	if string(e.Password) != "hunter2" || e.HostKey != "SHA256:a+b/c" {
		t.Fatalf("Parse = %+v", e)
	}
	if text := fmt.Sprintf("%v %+v %#v %s", e, e, e, must(json.Marshal(e))); strings.Contains(text, "hunter2") {
		t.Error(text)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("sftp://pd:pw@state.example:22/~/in?signal=sig&timeout_seconds=5")
	f.Add("smtp://state.example/a@b.example")
	f.Add("file:///srv/a%20b")
	f.Fuzz(func(t *testing.T, line string) {
		e, _ := transport.Parse(line)
		target, err := e.AsDestination()
		if err == nil && target.Protocol != "file" &&
			strings.ContainsAny(target.User+target.Path+target.Address+string(target.Password), "\r\n") {
			t.Errorf("a line break would reach the server: %q", line)
		}
	})
}

func FuzzFileName(f *testing.F) {
	for _, tcn := range []string{"MA1-2026.1_a", "../../etc/passwd", `..\x`, ".", "-rf", "C:x",
		"a\r\nb", "%41", "a.", "é"} {
		f.Add(tcn)
	}
	safe := regexp.MustCompile(`^[A-Za-z0-9_%][A-Za-z0-9_%.-]*$`)
	f.Fuzz(func(t *testing.T, tcn string) {
		name := transport.FileName(tcn)
		if tcn != "" && (!safe.MatchString(name) || !filepath.IsLocal(name) || strings.Contains(name, "..")) {
			t.Errorf("%q gives %q", tcn, name)
		}
		if back, _ := url.PathUnescape(name); back != tcn+".eft" {
			t.Errorf("%q gives %q, which another TCN might give too", tcn, name)
		}
	})
}

func TestFileName(t *testing.T) {
	for tcn, want := range map[string]string{
		"MA1-2026.1_a": "MA1-2026.1_a.eft", "nul": "%6Eul.eft", "COM1.x": "%43OM1.x.eft",
	} {
		if got := transport.FileName(tcn); got != want {
			t.Errorf("FileName(%q) = %q, want %q", tcn, got, want)
		}
	}
}
