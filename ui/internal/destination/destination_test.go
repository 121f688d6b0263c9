package destination

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/internal/station/settings"
	"livescan/outbox/transport"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

func TestAFolderIsTestedSavedAndRemoved(t *testing.T) {
	d, drop := kittest.Open(t), filepath.Join(t.TempDir(), "drop")
	d.Shell.Open(ListPage(d.Shell))
	d.See("None yet.")
	d.Press(fyne.KeyF2, fyne.KeyF10)
	d.See("whole path, such as") // and the keyboard is there
	d.Type(drop)
	d.Press(fyne.KeyF5)
	d.Until("the missing folder", func() bool { return strings.Count(d.Text(), drop) > 1 })
	if err := os.Mkdir(drop, 0o755); err != nil {
		t.Fatal(err)
	}
	d.Press(fyne.KeyF5)
	d.See("The connection works")
	d.Press(fyne.KeyF10)
	d.See("Change or test")
	d.Fits("destinations")
	if saved := d.Shell.Station.Delivery().Destinations; len(saved) != 1 || saved[0].URL != drop {
		t.Fatalf("saved %+v", saved)
	}
	d.Tap("Remove")
	d.Press(fyne.KeyReturn)
	d.Until("the row to go", func() bool { return !d.Shows(drop) })
}

func TestAPasswordStaysOutOfTheSettings(t *testing.T) {
	d := kittest.Open(t)
	st := d.Shell.Station
	d.Shell.Open(Page(d.Shell, settings.Destination, settings.Place{}))
	d.Press(fyne.KeyRight, fyne.KeyRight)
	for _, text := range []string{"127.0.0.1", "", "pd@town", "open sesame", "in"} {
		d.Press(fyne.KeyTab)
		d.Type(text)
	}
	d.Fits("destination-ftps")
	d.Press(fyne.KeyF10)
	d.See("First page")
	place := st.Delivery().Destinations[0]
	text, _ := os.ReadFile(filepath.Join(st.Home, "settings.toml"))
	if place.URL != "ftps://pd%40town@127.0.0.1/in" || strings.Contains(string(text), "sesame") {
		t.Errorf("the settings are:\n%s", text)
	}
	d.Shell.Open(Page(d.Shell, settings.Destination, place))
	d.See("Leave empty to keep it")
}

func TestOAuthAndSMIMEShowOnlyWhenAskedFor(t *testing.T) {
	d := kittest.Open(t)
	st := d.Shell.Station
	e := New(d.Shell, settings.Source, settings.Place{Endpoint: transport.Endpoint{URL: "imaps://pd@127.0.0.1"}})
	d.Shell.Open(&kit.Page{Title: "Mail", Content: e.Content})
	if d.Shows("OAuth client ID") || d.Shows("S/MIME certificate") {
		t.Errorf("a plain mailbox shows:\n%s", d.Text())
	}
	f, saved := e.form, false
	f.password.SetText("old password")
	f.oauth.SetChecked(true)
	f.smime.SetChecked(true)
	e.Save(nil)
	d.See("or turn OAuth off")
	for field, text := range map[*kit.Entry]string{
		f.tokenURL: "https://127.0.0.1/token", f.clientID: "station", f.clientSecret: "open sesame",
	} {
		field.SetText(text)
	}
	e.Save(nil)
	d.See("or turn S/MIME off")
	f.their.SetText(filepath.Join(st.Home, "agency.pem"))
	if place, _ := f.place(); place.Password != "open sesame" {
		t.Error("the hidden password is taken for the client secret")
	}
	e.Save(func() { saved = true })
	d.Until("the source saved", func() bool { return saved })
	place := st.Delivery().Sources[0]
	if place.OAuthClientID != "station" || place.SMIMEAgencyFile != f.their.Text {
		t.Errorf("saved %+v", place)
	}
	d.Shell.Open(Page(d.Shell, settings.Source, place))
	d.See("Leave empty to keep it")
	d.Fits("source-oauth")
}

func TestDirectUploadIsOffered(t *testing.T) {
	d, drop := kittest.Open(t), t.TempDir()
	// A folder with something in it, under the name that the test renames to, makes renaming fail.
	if err := os.MkdirAll(filepath.Join(drop, ".livescan-test", "in the way"), 0o755); err != nil {
		t.Fatal(err)
	}
	d.Shell.Open(Page(d.Shell, settings.Destination, settings.Place{Endpoint: transport.Endpoint{URL: drop}}))
	d.Press(fyne.KeyF5)
	d.See("Turn on direct upload?")
	d.Tap("Turn it on")
	d.See("The connection works")
	d.Press(fyne.KeyF10)
	d.See("First page")
	if !d.Shell.Station.Delivery().Destinations[0].DirectUpload {
		t.Error("it was not saved")
	}
}

func TestAFaultIsLaidAtItsBox(t *testing.T) {
	d := kittest.Open(t)
	for name, spoil := range map[string]func(*form) (*kit.Entry, string){
		"no server":   func(f *form) (*kit.Entry, string) { return f.host, "" },
		"bad server":  func(f *form) (*kit.Entry, string) { return f.host, "a b" },
		"bad port":    func(f *form) (*kit.Entry, string) { return f.port, "99999" },
		"no address":  func(f *form) (*kit.Entry, string) { return f.mailTo, "" },
		"bad address": func(f *form) (*kit.Entry, string) { return f.mailTo, "nobody" },
		"bad sender":  func(f *form) (*kit.Entry, string) { return f.mailFrom, "nobody" },
		"bad timeout": func(f *form) (*kit.Entry, string) { return f.timeout, "soon" },
	} {
		var place settings.Place
		place.URL, place.MailTo = "smtps://mail.example", "prints@agency.example"
		e := New(d.Shell, settings.Destination, place)
		d.Shell.Open(&kit.Page{Content: e.Content})
		box, text := spoil(e.form)
		box.SetText(text)
		if _, ok := e.place(); ok || d.Window.Canvas().Focused() != box {
			t.Errorf("%s:\n%s", name, d.Text())
		}
		d.Fits("destination-fault")
	}
}
