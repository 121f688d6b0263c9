// Package station holds one workstation's state: its settings, store, accounts and audit log.
// The packages below it hold the use cases that the window and the command line share.
package station

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"livescan/internal/station/settings"
	"livescan/internal/sys/message"
	"livescan/internal/sys/userdir"
	"livescan/nistbuild/profile"
	"livescan/outbox"
)

// Station is one workstation in one mode. Its fields do not change once it is
// in use: after the settings change, open it again. It is safe for concurrent use.
type Station struct {
	// Home holds the settings, for both modes.
	Home string
	// Training stations keep their own store and never reach a real destination.
	Training bool
	Settings settings.Settings
	Store    *outbox.Store
	// Now tells the time.
	Now func() time.Time
	// Trail knows who is at work, and records what they do.
	*Trail

	rules func() *profile.Profile
}

// Launch is how the window was asked to start.
type Launch struct {
	Home     string
	Training bool
	// Prints is a prints folder for the virtual scanner to play.
	Prints string
	// File is a transaction to show in the viewer.
	File string
}

// FindHome returns the station's folder: the one given, else $LIVESCAN_HOME, else one in the user's data directory.
// A restore that was cut off there is finished first, so that no command finds half a station.
func FindHome(given string) (string, error) {
	home, err := homePath(given)
	if err != nil {
		return "", err
	}
	return home, outbox.FinishRestore(home)
}

func homePath(given string) (string, error) {
	if home := cmp.Or(given, os.Getenv("LIVESCAN_HOME")); home != "" {
		return filepath.Abs(home)
	}
	data, err := userdir.Data()
	if err != nil {
		return "", message.Errorf(
			"There is no home folder for this user (%w). Set LIVESCAN_HOME to the station's folder.",
			err)
	}
	return filepath.Join(data, "livescan"), nil
}

// Open opens the station in home, creating it if need be. It needs no closing.
// If only the settings are at fault, the error comes with a station that is good for reading its Store.
func Open(home string, training bool) (s *Station, err error) {
	s = &Station{Home: home, Training: training, Now: time.Now, Trail: NewTrail(home, training)}
	if err := os.MkdirAll(s.Dir(), 0o700); err != nil {
		return nil, message.Errorf(
			"The station's folder cannot be made (%w). Set LIVESCAN_HOME to a folder that you may write to.", err)
	}
	if training {
		s.Store, err = outbox.Open(s.Dir())
	} else {
		s.Store, err = s.vault.open()
	}
	if err != nil {
		return nil, err
	}
	if s.Settings, err = settings.Load(home); err != nil {
		return s, err
	}
	return s, s.UseProfile(cmp.Or(s.Settings.Agency.Profile, profile.Default))
}

// Profile returns the rules that the station works under.
func (s *Station) Profile() *profile.Profile { return s.rules() }

// UseProfile changes the profile for this run only. An empty name keeps the station's.
// A file is read at once, since it may be faulty; a built-in profile waits until it is needed.
func (s *Station) UseProfile(nameOrPath string) error {
	if nameOrPath == "" {
		return nil
	}
	load := sync.OnceValues(func() (*profile.Profile, error) { return profile.Load(nameOrPath) })
	if !slices.Contains(profile.Names(), nameOrPath) {
		if _, err := load(); err != nil {
			return err
		}
	}
	s.Settings.Agency.Profile = nameOrPath
	s.rules = func() *profile.Profile {
		rules, _ := load() // the tests load every built-in profile
		return rules
	}
	return nil
}

// Dir returns the folder that holds this mode's data.
func (s *Station) Dir() string {
	if s.Training {
		return filepath.Join(s.Home, "training")
	}
	return s.Home
}

// OperationalStore returns the store of real work. It holds the passwords, since both modes share the settings.
func (s *Station) OperationalStore() (*outbox.Store, error) {
	if s.Training {
		return s.vault.open()
	}
	return s.Store, nil
}
