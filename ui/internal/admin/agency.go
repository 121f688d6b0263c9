package admin

import (
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station"
	"livescan/internal/station/settings"
	"livescan/nistbuild"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

type agencyForm struct {
	desk
	name, ori, dai, number *kit.Entry
	vendor, algorithm      *kit.Entry
	profile                *choice
	builtIn                []*profile.Profile
}

func agency(d desk, stored settings.Settings) section {
	f := &agencyForm{desk: d, builtIn: station.ProfilesForBooking()}
	fields := kit.NewFields()
	f.name = fields.Entry(kit.T("Agency's name"), stored.Agency.Name, "")
	f.profile = newChoice(stored.Agency.Profile, f.profileOptions()...)
	file := kit.NewButton(kit.T("From a file…"), theme.FolderOpenIcon(), func() {
		d.shell.PickFile(kit.T("Choose a profile file"), func(path string) {
			f.profile.offer(path, f.profileOptions())
		})
	}).WithKey(fyne.KeyF2)
	fields.Add(kit.T("Profile"), container.NewBorder(nil, nil, nil, file, f.profile.Choice),
		kit.T("The receiving agency's rules for fields and prints."))
	f.ori = fields.Entry(kit.T("Sending agency (ORI)"), stored.Agency.ORI, "")
	f.dai = fields.Entry(kit.T("Receiving agency (DAI)"), stored.Agency.DAI,
		kit.T("The receiving agency gives you both codes."))
	f.number = fields.Entry(kit.T("Station number"), strconv.Itoa(stored.Agency.Station),
		kit.T("From 1 to %d, different at each of the agency's stations. With one station, 0 will do.",
			nistbuild.MaxStationNumber))
	f.vendor, f.algorithm = kit.NewEntry(kit.T("Vendor")), kit.NewEntry(kit.T("Algorithm"))
	f.vendor.SetText(stored.Agency.ScoreVendor)
	if number := stored.Agency.ScoreAlgorithm; number != 0 {
		f.algorithm.SetText(strconv.Itoa(number))
	}
	fields.Add(kit.T("Quality score (IBIA)"), container.NewGridWithRows(1, f.vendor, f.algorithm),
		kit.T("Leave both empty unless the receiving agency gives you these numbers."))
	f.profile.OnChanged = func(string) { f.showExamples() }
	f.showExamples()
	test := kit.NewButton(kit.T("Test"), theme.MediaPlayIcon(), f.test).WithKey(fyne.KeyF5)
	return section{Page: &kit.Page{
		Title: kit.T("Agency"), Content: kit.Sheet(kit.Inset(8, fields.Box)),
		Focus: f.name, Keyed: []*kit.Button{file}, Actions: []*kit.Button{test},
	}, save: f.save}
}

func (f *agencyForm) profileOptions() (options []option) {
	for _, rules := range f.builtIn {
		options = append(options, option{rules.Name, rules.In(kit.Language()).Label})
	}
	return options
}

func (f *agencyForm) showExamples() {
	for mnemonic, entry := range map[string]*kit.Entry{"ORI": f.ori, "DAI": f.dai} {
		example := ""
		for _, rules := range f.builtIn {
			if hint := rules.Field(mnemonic).Items[0].Hint; rules.Name == f.profile.value() && hint != "" {
				example = kit.T("such as %s", hint)
			}
		}
		entry.SetPlaceHolder(example)
	}
}

func (f *agencyForm) typed() settings.Agency {
	return settings.Agency{
		Name: f.name.Text, ORI: f.ori.Text, DAI: f.dai.Text, Profile: f.profile.value(), Station: wholeNumber(f.number),
		ScoreVendor: strings.TrimSpace(f.vendor.Text), ScoreAlgorithm: wholeNumber(f.algorithm),
	}
}

func (f *agencyForm) fields() byKey {
	return byKey{
		"agency.profile": f.profile.Choice, "agency.ori": f.ori, "agency.dai": f.dai, "agency.station": f.number,
		"agency.score_vendor": f.vendor, "agency.score_algorithm": f.algorithm,
	}
}

func (f *agencyForm) test() {
	agency, tcn := f.typed(), ""
	f.try(f.fields().blame(func() (err error) {
		agency, tcn, err = station.TryAgency(agency)
		return err
	}), func() {
		f.shell.Notify(kit.Good,
			kit.T("The codes fit the profile. Transactions will go from %s to %s, with numbers like %s.",
				agency.ORI, agency.DAI, tcn))
	})
}

func (f *agencyForm) save() func() error {
	typed := f.typed()
	return f.fields().blame(func() error {
		return f.admin.Configure(func(s *settings.Settings) error {
			agency, _, err := station.TryAgency(typed)
			if err == nil {
				s.Agency = agency
			}
			return err
		})
	})
}
