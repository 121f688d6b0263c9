package station

import (
	"livescan/internal/station/offenses"
	"livescan/internal/station/settings"
	"livescan/nistbuild/profile"
)

// LoadOffenses replaces the agency's offense list with the one in a CSV file, and returns it.
func (a Admin) LoadOffenses(path string) (list settings.Offenses, err error) {
	err = a.Configure(func(s *settings.Settings) error {
		rules, err := profile.Load(s.Agency.Profile)
		if err != nil {
			return err
		}
		if list, err = offenses.Read(path, rules); err == nil {
			s.Offenses = list
		}
		return err
	})
	return list, err
}
