package ui

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/lang"

	"livescan/internal/station/settings"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

func homeWith(t *testing.T, display settings.Display) string {
	home := t.TempDir()
	s := stored(t, home)
	s.Display = display
	if err := s.Save(home); err != nil {
		t.Fatal(err)
	}
	return home
}

func TestTheSettingDecidesTheLanguage(t *testing.T) {
	d, w := launchDesk(t, Launch{Home: t.TempDir()})
	french, english := [2]string{"Bienvenue", "Coller"}, [2]string{"Welcome", "Paste"}
	for _, test := range []struct {
		system, setting string
		want            [2]string // a word of ours and one of Fyne's
	}{
		{"en_US", "fr", french}, {"fr_CA", "en", english}, {"fr_CA", "", french}, {"de_DE", "", english},
		{"de_DE", "fr", french}, {"en_US", "", english},
	} {
		t.Setenv("LC_ALL", test.system+".UTF-8")
		t.Setenv("LANGUAGE", "")
		w.launch.Home = homeWith(t, settings.Display{Language: test.setting, TextScale: 1})
		w.open(false)
		if !d.Shows(test.want[0]) || lang.L("Paste") != test.want[1] {
			t.Errorf("with %q set on a system in %s, Fyne says %q and the window:\n%s", test.setting,
				test.system, lang.L("Paste"), d.Text())
		}
	}
}

func TestAShiftFitsInFrenchWithTheLargestText(t *testing.T) {
	display := settings.Display{Language: "fr", Theme: "dark", TextScale: kit.LargestScale(fyne.NewSize(1366, 700))}
	d, w := launchDesk(t, Launch{Home: homeWith(t, display), Training: true})
	visit := func(key fyne.KeyName, text, name string) {
		t.Helper()
		d.Press(key)
		d.See(text)
		d.Fits("french-" + name)
		for _, b := range kittest.All[*kit.Button](d) {
			if left := fyne.CurrentApp().Driver().AbsolutePositionForObject(b).X; left < 0 ||
				left+b.Size().Width > 1366 {
				t.Errorf("%s: the button %q is off the screen", name, b.Text)
			}
		}
	}
	visit(fyne.KeyF2, "Date de naissance", "form")
	visit(fyne.KeyF10, "Des champs sont à corriger", "form-missing")
	visit(fyne.KeyF9, "GAUCHE", "prints")
	visit(fyne.KeyF4, "Auriculaire gauche", "missing-fingers")
	d.Press(fyne.KeyEscape)
	visit(fyne.KeyF10, "Date de naissance (DOB)\u00a0: champ obligatoire", "review")
	for _, screen := range []struct {
		key        fyne.KeyName
		text, name string
	}{{fyne.KeyF3, "Posez la fiche", "card"}, {fyne.KeyF4, "est vide", "outbox"},
		{fyne.KeyF6, "Uniformité des gris", "scanner-check"}} {
		w.shell.Home()
		visit(screen.key, screen.text, screen.name)
	}
	visit(fyne.KeyEscape, "Nouvelle signalisation", "home")
}
