package ui

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
	"livescan/internal/station/operators"
	"livescan/internal/station/settings"
	"livescan/internal/testkit/filetest"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

const deskPassword = "blue heron 7"

func launchDesk(t *testing.T, launch Launch) (*kittest.Desk, *workstation) {
	d := kittest.NewDesk(t)
	w := &workstation{launch: launch, window: d.Window, do: d.Do, scanners: scanners.OnlyVirtual()}
	w.open(launch.Training)
	d.Window.Resize(fyne.NewSize(1366, 700))
	t.Cleanup(w.close)
	return d, w
}

// staffedHome returns a station that is set up, with the administrator jdoe and the officer 4417.
func staffedHome(t *testing.T) string {
	home := t.TempDir()
	admin, err := station.NewTrail(home, false).Admin()
	if err = errors.Join(err,
		admin.AddOperator(operators.Operator{ID: "jdoe", Name: "Jane Doe", Role: operators.Administrator},
			deskPassword),
		admin.AddOperator(operators.Operator{ID: "4417", Name: "Sam Roe", Role: operators.Officer}, deskPassword),
		admin.Configure(func(s *settings.Settings) error {
			s.SetUp, s.Agency.Name, s.Display.Theme = true, "Anytown Police", "light"
			return nil
		}),
	); err != nil {
		t.Fatal(err)
	}
	return home
}

// fill types each text and presses Enter after it.
func fill(d *kittest.Desk, texts ...string) {
	for _, text := range texts {
		d.Type(text)
		d.Press(fyne.KeyReturn)
	}
}

func stored(t *testing.T, home string) settings.Settings {
	s, err := settings.Load(home)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestFirstRunByKeyboard(t *testing.T) {
	home, drop := t.TempDir(), t.TempDir()
	d, w := launchDesk(t, Launch{Home: home})
	d.Fits("setup-welcome")
	d.Press(fyne.KeyReturn)
	d.See("step 1 of")
	d.Press(fyne.KeyF10)
	if d.See("Fill in both"); len(kittest.All[*kit.Banner](d)) > 0 {
		t.Error("the fault is not at its field")
	}
	d.Fits("setup-agency-fault")
	fill(d, "ma0000100", "MA0000000")
	if d.Shows("Fill in both") {
		t.Error("the fault stays after it is mended")
	}
	kittest.All[*kit.Entry](d)[0].SetText("Anytown Police")
	d.Press(fyne.KeyF5)
	d.See("from MA0000100 to MA0000000")
	d.Fits("setup-agency")
	d.Press(fyne.KeyF10)

	d.See("step 2 of")
	fill(d, "Jane Doe")
	d.Press(fyne.KeyF10)
	d.See("A user ID has up to") // and the keyboard is there
	fill(d, "jdoe", deskPassword, deskPassword)
	d.Fits("setup-administrator")
	d.Press(fyne.KeyF10)
	d.See("No scanner is connected")
	d.Press(fyne.KeyF5)
	d.See("Plug one in")
	d.Fits("setup-scanner")
	d.Press(fyne.KeyF10)

	d.See("step 4 of")
	d.Press(fyne.KeyTab)
	d.Type(drop)
	d.Press(fyne.KeyF5)
	d.See("The connection works")
	d.Fits("setup-destination")
	d.Press(fyne.KeyF10)
	d.See("step 5 of")
	d.Press(fyne.KeyF10)
	d.See("Print a test page")
	d.Fits("setup-printer")
	d.Tap("Finish")

	d.See("livescan: Anytown Police")
	if s := stored(t, home); !s.SetUp || len(s.Delivery.Destinations) != 1 || s.Agency.ORI != "MA0000100" ||
		w.shell.Station.Operator() != "jdoe" {
		t.Errorf("%s is signed in, with %+v", w.shell.Station.Operator(), s)
	}
}

func TestTrainingNeedsNoAccountAndLeavingItDoes(t *testing.T) {
	d, _ := launchDesk(t, Launch{Home: staffedHome(t), Training: true})
	d.See("Unfinished bookings")
	d.Press(fyne.KeyF9)
	d.See("Sign in: Anytown Police")
	fill(d, "4417", deskPassword)
	d.See("Unfinished bookings")
	d.See("No destination is set")
	d.Fits("home-signed-in")
	d.Press(fyne.KeyF7)
	d.See("Only an administrator")
	d.Press(fyne.KeyReturn, fyne.KeyF9)
	d.See("TRAINING")
	d.Press(fyne.KeyF9)
	d.See("Sign in: Anytown Police")
}

func TestALockedBookingIsHiddenAndWaitsForTheNextOfficer(t *testing.T) {
	d, _ := launchDesk(t, Launch{Home: staffedHome(t)})
	fill(d, "jdoe", deskPassword)
	d.Tap("New booking")
	d.See("Finish later")
	d.Type("SUBJECT,TEST")
	d.Press(fyne.KeyF12)
	if d.Shows("SUBJECT") || !d.Shows("Locked") {
		t.Fatalf("the locked screen shows:\n%s", d.Text())
	}
	d.Press(fyne.KeyF2)
	fill(d, "4417", deskPassword)
	d.See("Unfinished bookings")
	d.See("SUBJECT,TEST")
	d.Fits("home-with-draft")
}

func TestSettingsFitWithTheLargestText(t *testing.T) {
	home := staffedHome(t)
	large := stored(t, home)
	large.Display.TextScale = 1.5
	if err := large.Save(home); err != nil {
		t.Fatal(err)
	}
	d, w := launchDesk(t, Launch{Home: home})
	d.Fits("large-sign-in")
	fill(d, "jdoe", deskPassword)
	d.Tap("Settings")
	d.See("Who did what")
	d.Fits("large-settings")
	menu := w.shell.Page()
	for _, key := range []fyne.KeyName{fyne.KeyA, fyne.KeyG, fyne.KeyH} {
		d.Press(key)
		d.Until("a section", func() bool { return w.shell.Page() != menu && !d.Shows("Searching") })
		d.Fits("large-" + string(key))
		d.Press(fyne.KeyEscape)
	}
}

func TestSettings(t *testing.T) {
	home, out := staffedHome(t), t.TempDir()
	d, w := launchDesk(t, Launch{Home: home})
	visit := func(key fyne.KeyName, text, shot string) {
		d.See("Who did what")
		d.Press(key)
		d.See(text)
		d.Fits(shot)
	}
	saveIn := func(dir string) {
		d.Press(fyne.KeyF2)
		fill(d, dir)
		d.See("Saved as")
		d.Press(fyne.KeyEscape)
	}
	fill(d, "jdoe", deskPassword)
	d.Tap("Settings")
	d.See("Who did what")
	d.Fits("settings")

	visit(fyne.KeyE, "Sam Roe (4417)", "settings-operators")
	d.Press(fyne.KeyF2)
	fill(d, "Pat Poe", "ppoe", "", "for now only 7", "for now only 7")
	d.Fits("settings-new-operator")
	d.Press(fyne.KeyF10)
	d.See("chooses a new password")
	d.Press(fyne.KeyEscape)

	visit(fyne.KeyF, "Use notice", "settings-sign-in")
	d.Type("0")
	d.Press(fyne.KeyF10)
	d.See("1 to 30 idle minutes")
	d.Press(fyne.KeyBackspace, fyne.KeyBackspace, fyne.KeyF10)

	visit(fyne.KeyH, "Text size", "settings-display")
	d.Press(fyne.KeyTab, fyne.KeyRight, fyne.KeyF10)

	visit(fyne.KeyI, "Each new form", "settings-bookings")
	d.Type(out)
	d.Press(fyne.KeyF10)

	visit(fyne.KeyJ, "0 keeps them forever", "settings-storage")
	d.Press(fyne.KeyF5)
	d.See("All is sound")
	d.Press(fyne.KeyF2)
	kittest.All[*kit.Entry](d)[0].SetText(out)
	d.Press(fyne.KeyTab, fyne.KeyTab)
	fill(d, deskPassword, deskPassword)
	d.Fits("settings-backup")
	d.Press(fyne.KeyF10)
	d.See("Saved as")
	d.Type("90")
	d.Press(fyne.KeyF10)
	d.See("older than 90 days will be deleted")
	d.Press(fyne.KeyReturn)

	visit(fyne.KeyL, "Offenses in the list: 0", "settings-no-offenses")
	d.Press(fyne.KeyF2)
	fill(d, filetest.Save(t, "offenses.csv", []byte("Code;Wording\n266/120;Trespass\n")))
	d.See("266/120 Trespass")
	d.Fits("settings-offenses")
	d.Press(fyne.KeyEscape)

	visit(fyne.KeyK, "Replaces this station's settings", "settings-copy")
	saveIn(out)

	visit(fyne.KeyG, "display.theme = dark", "audit")
	d.Press(fyne.KeyF5, fyne.KeyReturn)
	d.See("The audit log is intact")
	d.Fits("audit-verified")
	d.Press(fyne.KeyReturn)
	d.Type("ppoe")
	d.Press(fyne.KeyReturn)
	d.See("1 to 1 of 1")
	saveIn(out)

	d.Press(fyne.KeyEscape)
	d.See("Unfinished bookings")
	if s := w.shell.Station.Settings; s.Access.IdleMinutes != 1 || s.Delivery.KeepDays != 90 ||
		s.Display.Theme != "dark" || s.IntakeFolder != out || w.shell.Station.Operator() != "jdoe" {
		t.Errorf("the station runs with %+v", s)
	}
	exported, err := settings.ReadFile(filepath.Join(out, "livescan-settings.toml"))
	if files, _ := os.ReadDir(out); err != nil || exported.Display.Theme != "dark" || len(exported.Offenses) != 1 ||
		len(files) != 3 {
		t.Errorf("exported %v, %v", files, err)
	}
}
