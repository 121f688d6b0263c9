package admin

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/assets/translations"
	"livescan/internal/peripheral/sound"
	"livescan/internal/station/operators"
	"livescan/internal/station/settings"
	"livescan/internal/sys/version"
	"livescan/ui/internal/access"
	"livescan/ui/internal/kit"
)

func display(d desk, stored settings.Settings) section {
	system := option{"", kit.T("As the computer is set")}
	languages := []option{system}
	for _, l := range translations.Languages {
		languages = append(languages, option{l.Code, l.Name})
	}
	language := newChoice(stored.Display.Language, languages...)
	colors := newChoice(stored.Display.Theme, system, option{"light", kit.T("Light")}, option{"dark", kit.T("Dark")})
	var sizes []option
	for _, percent := range []int{80, 90, 100, 110, 125, 150, 175, 200} {
		if scale := float64(percent) / 100; scale <= max(stored.Display.TextScale,
			kit.LargestScale(d.shell.Window.Canvas().Size())) {
			sizes = append(sizes, option{fmt.Sprint(scale), kit.T("%d%%", percent)})
		}
	}
	size := newChoice(fmt.Sprint(stored.Display.TextScale), sizes...)
	sounds := kit.NewCheck(kit.T("Play a sound after each print"), stored.Display.Sounds, nil)
	fields := kit.NewFields()
	fields.Add(kit.T("Language"), language.Choice, "")
	fields.Add(kit.T("Colors"), colors.Choice, "")
	fields.Add(kit.T("Text size"), size.Choice, kit.T("A larger window offers larger sizes, up to 200%%."))
	fields.Add(kit.T("Sounds"), sounds, "")
	test := kit.NewButton(kit.T("Test the sound"), theme.VolumeUpIcon(), func() { sound.Play(sound.Good) }).
		WithKey(fyne.KeyF5)
	return section{Page: &kit.Page{
		Title:   kit.T("Display"),
		Content: kit.Sheet(kit.Inset(8, fields.Box), kit.Paragraph(kit.T("Changes show when you leave Settings."))),
		Focus:   language.Choice, Actions: []*kit.Button{test},
	}, save: func() func() error {
		chosen := settings.Display{Language: language.value(), Theme: colors.value(), Sounds: sounds.Checked}
		chosen.TextScale, _ = strconv.ParseFloat(size.value(), 64)
		return d.set(func(s *settings.Settings) { s.Display = chosen })
	}}

}

func secondFactorField(fields kit.Fields, stored settings.Settings) *kit.Check {
	check := kit.NewCheck(kit.T("Also ask for a code from a phone (recommended)"), stored.Access.SecondFactor, nil)
	fields.Add(kit.T("Second factor"), check,
		kit.T("Your security policy may require it. Each operator sets up an authenticator app at the next sign-in."))
	return check
}

func signInRules(d desk, stored settings.Settings) section {
	fields := kit.NewFields()
	minutes := fields.Entry(kit.T("Idle minutes before the lock"), strconv.Itoa(stored.Access.IdleMinutes),
		kit.T("From 1 to %d. Taking prints counts as work.", settings.MaxIdleMinutes))
	rules := newChoice(string(stored.Access.Passwords),
		option{string(operators.Basic), kit.T("8 characters or more, changed every 90 days")},
		option{string(operators.Advanced), kit.T("20 characters or more, with no expiry")})
	fields.Add(kit.T("Passwords"), rules.Choice,
		kit.T("A longer minimum holds from each operator's next change of password."))
	second := secondFactorField(fields, stored)
	notice := kit.NewEntry("")
	notice.MultiLine, notice.Wrapping, notice.Scroll = true, fyne.TextWrapWord, fyne.ScrollVerticalOnly
	notice.SetMinRowsVisible(4)
	notice.SetText(cmp.Or(stored.Access.Notice, access.Notice()))
	fields.Add(kit.T("Use notice"), notice,
		kit.T("Accepted at every sign-in. Empty it to get the built-in notice back."))
	return section{Page: &kit.Page{
		Title: kit.T("Sign-in"), Focus: minutes,
		Content: kit.Sheet(kit.Inset(8, fields.Box), kit.Paragraph(kit.Say(version.FIPS()))),
	}, save: func() func() error {
		chosen := settings.Access{
			IdleMinutes: wholeNumber(minutes), Passwords: operators.Rules(rules.value()),
			SecondFactor: second.Checked, Notice: strings.TrimSpace(notice.Text),
		}
		if chosen.Notice == access.Notice() {
			chosen.Notice = ""
		}
		return d.set(func(s *settings.Settings) { s.Access = chosen })
	}}

}
