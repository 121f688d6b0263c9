// Package settings reads and writes a station's settings file. It holds no secrets.
package settings

import (
	"bytes"
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/BurntSushi/toml"

	"livescan/internal/peripheral/flatbed"
	"livescan/internal/station/operators"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
	"livescan/nistbuild"
	"livescan/nistbuild/profile"
)

const (
	fileName = "settings.toml"
	version  = 1
	maxBytes = 8 << 20
)

// Settings is everything that an administrator chooses for a station.
type Settings struct {
	Version int `toml:"version"`
	// SetUp is true once the first run has been completed.
	SetUp  bool   `toml:"set_up"`
	Agency Agency `toml:"agency"`
	// Scanner is the ID of the scanner to use; empty takes the first that can do a ten-print.
	Scanner string `toml:"scanner"`
	// ScannerCheckDays is how long a passed scanner check holds; zero never asks for another.
	ScannerCheckDays int `toml:"scanner_check_days"`
	// Flatbed is the address of a network scanner for paper cards; empty leaves the choice to SANE.
	Flatbed string `toml:"flatbed,omitempty"`
	// Camera is the ID of the camera for booking photos; empty takes the first.
	Camera string `toml:"camera,omitempty"`
	// Defaults start each new form, keyed by field mnemonic.
	Defaults map[string]string `toml:"defaults"`
	// IntakeFolder is where a records system drops form files to start bookings.
	IntakeFolder string `toml:"intake_folder"`
	// Offenses are offered as charges are typed.
	Offenses Offenses `toml:"offenses,omitempty"`

	Access   Access   `toml:"access"`
	Display  Display  `toml:"display"`
	Delivery Delivery `toml:"delivery"`
	Printing Printing `toml:"printing"`
}

// Agency says who sends, to whom and under which rules.
type Agency struct {
	Name string `toml:"name"`
	ORI  string `toml:"ori"`
	DAI  string `toml:"dai"`
	// Profile is a built-in profile's name or a profile file's path.
	Profile string `toml:"profile"`
	// Station tells this workstation from the agency's others; zero is none.
	Station int `toml:"station"`
	// ScoreVendor and ScoreAlgorithm are the IBIA numbers under which quality scores are
	// sent in Type-14 records. Without them the scores are written as "not attempted".
	ScoreVendor    string `toml:"score_vendor"`
	ScoreAlgorithm int    `toml:"score_algorithm"`
}

// Scorer returns the numbers under which quality scores are sent.
func (a Agency) Scorer() nistbuild.Scorer {
	return nistbuild.Scorer{Vendor: a.ScoreVendor, Algorithm: a.ScoreAlgorithm}
}

// Display is how the window looks and sounds.
type Display struct {
	Language  string  `toml:"language"` // "en", "fr", or empty for the system's
	Theme     string  `toml:"theme"`    // "light", "dark", or empty for the system's
	TextScale float64 `toml:"text_scale"`
	Sounds    bool    `toml:"sounds"`
}

// Default returns the settings of a fresh station.
func Default() Settings {
	return Settings{
		Version: version,
		Agency:  Agency{Profile: profile.Default},
		Access:  Access{IdleMinutes: 15, Passwords: operators.Basic},
		Display: Display{TextScale: 1, Sounds: true},

		ScannerCheckDays: 180,
	}
}

// Load reads the settings of the station in home. With no file they are the defaults.
func Load(home string) (Settings, error) {
	s, err := ReadFile(filepath.Join(home, fileName))
	if errors.Is(err, fs.ErrNotExist) {
		return Default(), nil
	}
	return s, err
}

// ReadFile reads a settings file, such as one exported from another station.
func ReadFile(path string) (Settings, error) {
	text, err := textfile.Read(path, maxBytes)
	if _, namesTheFile := errors.AsType[*fs.PathError](err); namesTheFile {
		return Settings{}, err
	} else if err != nil {
		return Settings{}, textfile.Named(path, err)
	}
	s, err := parse(text)
	if err != nil {
		return Settings{}, message.Errorf("%s: %w", path, err)
	}
	return s, nil
}

func parse(text string) (Settings, error) {
	// The version comes first: a newer file may hold keys and types unknown here.
	var head struct {
		Version int `toml:"version"`
	}
	if _, err := toml.Decode(text, &head); err != nil {
		return Settings{}, message.Errorf("The settings cannot be read (%w). Correct that line.", err)
	}
	if head.Version > version {
		return Settings{}, message.Errorf(
			"These settings are in format %d, from a newer livescan. Install that version to use them.", head.Version)
	}
	s := Default()
	meta, err := toml.Decode(text, &s)
	if err != nil {
		return Settings{}, message.Errorf("The settings cannot be read (%w). Correct that line.", err)
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		return Settings{}, message.Errorf("There is no setting called %s. Correct or remove it.", unknown[0])
	}
	return s, s.check()
}

func (s Settings) check() error {
	switch {
	case s.Agency.Station < 0 || s.Agency.Station > nistbuild.MaxStationNumber:
		return Faulty("agency.station",
			message.Errorf("The station number must be from 0 to %d.", nistbuild.MaxStationNumber))
	case s.ScannerCheckDays < 0 || s.ScannerCheckDays > 3650:
		return Faulty("scanner_check_days", errors.New("The days between scanner checks must be from 0 to 3650."))
	case !(s.Display.TextScale >= 0.8 && s.Display.TextScale <= 2):
		return errors.New("The text scale must be from 0.8 to 2.")
	case !slices.Contains([]string{"", "light", "dark"}, s.Display.Theme):
		return errors.New("The theme is light, dark, or empty for the system's.")
	case !slices.Contains([]string{"", "en", "fr"}, s.Display.Language):
		return errors.New("The language is en, fr, or empty for the system's.")
	}
	if err := (nistbuild.Scorer{Vendor: s.Agency.ScoreVendor}).Check(); err != nil {
		return Faulty("agency.score_vendor", err)
	}
	if err := s.Agency.Scorer().Check(); err != nil {
		return Faulty("agency.score_algorithm", err)
	}
	if _, err := flatbed.NetworkID(s.Flatbed); err != nil && s.Flatbed != "" {
		return Faulty("flatbed", err)
	}
	if err := s.Offenses.check(); err != nil {
		return err
	}
	if err := s.Access.check(); err != nil {
		return err
	}
	if err := s.Printing.check(); err != nil {
		return err
	}
	return s.Delivery.check()
}

// FlatbedID returns the device ID of the network scanner for paper cards, or "" if none is set.
func (s Settings) FlatbedID() string {
	id, _ := flatbed.NetworkID(s.Flatbed) // it was checked when it was read
	return id
}

// Marshal returns the settings as the text of a settings file.
func (s Settings) Marshal() ([]byte, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	s.Version = version
	var text bytes.Buffer
	encoder := toml.NewEncoder(&text)
	encoder.Indent = ""
	err := encoder.Encode(s)
	return text.Bytes(), err
}

// Save writes the settings of the station in home.
func (s Settings) Save(home string) error {
	text, err := s.Marshal()
	if err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(home, fileName), text, atomicfile.Private)
}
