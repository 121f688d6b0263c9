// Package station holds one workstation's state: its settings, store, accounts and audit log.
// The packages below it hold the use cases that the window and the command line share.
package station

import (
	"cmp"
	"os"
	"path/filepath"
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
	Profile  *profile.Profile
	Store    *outbox.Store
	// Now tells the time.
	Now func() time.Time
	// Trail knows who is at work, and records what they do.
	*Trail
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
func FindHome(given string) (string, error) {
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
func Open(home string, training bool) (*Station, error) {
	s := &Station{Home: home, Training: training, Now: time.Now, Trail: NewTrail(home, training)}
	if err := s.makeDir(); err != nil {
		return nil, err
	}
	var err error
	if s.Settings, err = settings.Load(home); err != nil {
		return nil, err
	}
	if s.Profile, err = profile.Load(s.Settings.Agency.Profile); err != nil {
		return nil, err
	}
	if s.Store, err = outbox.Open(s.Dir()); err != nil {
		return nil, err
	}
	return s, nil
}

// OpenStore opens only a station's store, which is quicker and works whatever is wrong with its settings.
func OpenStore(home string, training bool) (*outbox.Store, error) {
	s := &Station{Home: home, Training: training}
	if err := s.makeDir(); err != nil {
		return nil, err
	}
	return outbox.Open(s.Dir())
}

func (s *Station) makeDir() error {
	if err := os.MkdirAll(s.Dir(), 0o700); err != nil {
		return message.Errorf(
			"The station's folder cannot be made (%w). Set LIVESCAN_HOME to a folder that you may write to.", err)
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

// UseProfile changes the profile for this run only. An empty name keeps the station's.
func (s *Station) UseProfile(nameOrPath string) error {
	if nameOrPath == "" || nameOrPath == s.Settings.Agency.Profile {
		return nil
	}
	chosen, err := profile.Load(nameOrPath)
	if err == nil {
		s.Profile, s.Settings.Agency.Profile = chosen, nameOrPath
	}
	return err
}

// OperationalStore returns the store of real work. It holds the passwords, since both modes share the settings.
func (s *Station) OperationalStore() (*outbox.Store, error) {
	if s.Training {
		return outbox.Open(s.Home)
	}
	return s.Store, nil
}
