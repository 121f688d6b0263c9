package delivery

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"livescan/internal/station"
	"livescan/internal/station/settings"
	"livescan/internal/sys/mount"
	"livescan/outbox"
	"livescan/outbox/transport"
)

func TestAShareThatIsGoneHoldsTheQueue(t *testing.T) {
	// A link to another file system stands in for the share, since mounting needs privileges.
	const elsewhere = "/dev/shm"
	if runtime.GOOS == "windows" || mount.Read().Holding(elsewhere) == "" || mount.Read().Holding(t.TempDir()) != "" {
		t.Skip("this machine has no second file system to stand in for a share")
	}
	share := got(os.MkdirTemp(elsewhere, "share")) //nolint:usetesting // it must be on that file system
	defer os.RemoveAll(share)
	st, point := got(station.Open(t.TempDir(), false)), filepath.Join(t.TempDir(), "point")
	if err := os.Symlink(share, point); err != nil {
		t.Fatal(err)
	}
	savePlace(t, st, settings.Destination, "State", "", point)
	if os.Remove(point) != nil || os.Mkdir(point, 0o755) != nil {
		t.Fatal("cannot leave a bare mount point")
	}
	queueFor(st, "T", "")
	for _, tried := range [][]outbox.Entry{
		got(NewExchange(st).Send(t.Context())),
		got(NewExchange(st).SendTo(t.Context(), transport.Endpoint{URL: point})),
	} {
		if e := tried[0]; e.State != outbox.Queued || e.InDoubt || !strings.Contains(e.LastError, "not mounted") ||
			len(got(os.ReadDir(point))) > 0 {
			t.Fatalf("%+v", e)
		}
	}

	// Removing the destination is how to say that the folder is a local one now.
	if err := NewDestinations(st).Remove(settings.Destination, "State"); err != nil {
		t.Fatal(err)
	}
	savePlace(t, st, settings.Destination, "State", "", point)
	warnings := got(NewDestinations(st).Test(t.Context(), settings.Destination, st.Delivery().Destinations[0]))
	if e := got(NewExchange(st).Send(t.Context()))[0]; e.State != outbox.Sent || len(warnings) != 1 {
		t.Errorf("%+v, with the warnings %v", e, warnings)
	}
}

func TestAClientSecretIsKeptForItsTokenServerAlone(t *testing.T) {
	st := got(station.Open(t.TempDir(), false))
	places := NewDestinations(st)
	place := settings.Place{Name: "Mail", Endpoint: got(transport.Parse(
		"imaps://pd@127.0.0.1?oauth_client_id=c&oauth_token_url=https://127.0.0.1/a&smime_cert_file=/pd.p12"))}
	saved := place
	saved.Password, saved.SMIMEPassword = "client sesame", "file sesame"
	if err := places.Save(settings.Source, "", saved); err != nil {
		t.Fatal(err)
	}
	if e := got(places.withPassword(settings.Source, place)); e != saved.Endpoint {
		t.Errorf("got %+v", e)
	}
	moved, byPassword := place, place
	moved.OAuthTokenURL, byPassword.OAuthTokenURL, byPassword.OAuthClientID = "https://127.0.0.1/b", "", ""
	if places.HasPassword(settings.Source, moved) || places.HasPassword(settings.Source, byPassword) {
		t.Error("the secret would go to another server")
	}
	if text := got(os.ReadFile(filepath.Join(st.Home, "settings.toml"))); strings.Contains(string(text), "sesame") {
		t.Errorf("the settings are:\n%s", text)
	}
	if err := places.Remove(settings.Source, "Mail"); err != nil || places.HasPassword(settings.Source, place) ||
		places.HasCertificatePassword(settings.Source, place) {
		t.Errorf("a secret outlives its place: %v", err)
	}
}
