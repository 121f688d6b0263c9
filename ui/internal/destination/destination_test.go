package destination

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/internal/station/settings"
	"livescan/ui/internal/kit/kittest"
)

func TestAFolderIsTestedSavedAndRemoved(t *testing.T) {
	d, drop := kittest.Open(t), filepath.Join(t.TempDir(), "drop")
	d.Shell.Open(ListPage(d.Shell))
	d.See("None yet.")
	d.Press(fyne.KeyF2, fyne.KeyF10)
	d.See("whole path, such as")
	d.Press(fyne.KeyTab)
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
