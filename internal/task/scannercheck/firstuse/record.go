package firstuse

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"livescan/devices"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
)

const (
	recordVersion  = 1
	maxRecordBytes = 1 << 20
	inServiceFile  = "first-use-in-service.json"
)

// Record is the latest check of one scanner that passed or failed.
type Record struct {
	Version  int          `json:"version"`
	Scanner  devices.Info `json:"scanner"`
	At       time.Time    `json:"at"`
	Operator string       `json:"operator"`
	Answers  Answers      `json:"answers"`
}

// Unit is a scanner as a booking names it.
type Unit struct {
	Make   string `json:"make"`
	Model  string `json:"model"`
	Serial string `json:"serial"`
}

// Is reports whether info is this unit.
func (u Unit) Is(info devices.Info) bool {
	return strings.EqualFold(u.Make, info.Make) && u.Serial == info.Serial && (u.Serial != "" || u.Model == info.Model)
}

type inService struct {
	Version int    `json:"version"`
	Units   []Unit `json:"units"`
}

// Records keeps the results in a folder, as files: the folders there are the image tests' histories.
type Records struct{ Dir string }

// path names a scanner by its driver too, because a pass is as much the driver's as the unit's.
func (r Records) path(info devices.Info, suffix string) string {
	sum := sha256.Sum256([]byte(info.Driver + "\x00" + info.Serial))
	return filepath.Join(r.Dir, fmt.Sprintf("first-use-%x%s.json", sum[:8], suffix))
}

// Of returns a scanner's record, which has no answers if there is none.
func (r Records) Of(info devices.Info) (Record, error) {
	record, err := load[Record](r.path(info, ""))
	if errors.Is(err, fs.ErrNotExist) {
		return Record{}, nil
	}
	return record, err
}

// Keep saves a support report and returns its path. A check that could not tell leaves the record as it was.
func (r Records) Keep(report Report, operator string) (string, error) {
	if report.Outcome != NotKnown {
		if _, err := r.Of(report.Scanner); errors.Is(err, errNewer) {
			return "", err
		}
		record := Record{recordVersion, report.Scanner, report.At, operator, report.Answers}
		if err := save(r.path(report.Scanner, ""), record); err != nil {
			return "", err
		}
	}
	path := r.path(report.Scanner, "-report")
	if err := save(path, report); err != nil {
		return "", err
	}
	return path, nil
}

// InService returns the scanners that took real bookings before there was a check. They are looked for only once:
// no other can join them, and the bookings that name them will be purged.
func (r Records) InService(find func() ([]Unit, error)) ([]Unit, error) {
	path := filepath.Join(r.Dir, inServiceFile)
	kept, err := load[inService](path)
	if err == nil || errors.Is(err, errNewer) {
		return kept.Units, err
	}
	units, err := find()
	if err == nil {
		_ = save(path, inService{recordVersion, units}) // on a full disk they are looked for again
	}
	return units, err
}

var errNewer = errors.New("newer format")

func load[V Record | inService](path string) (value V, err error) {
	text, err := textfile.Read(path, maxRecordBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return value, err
	}
	var head struct{ Version int }
	if err == nil {
		err = json.Unmarshal([]byte(text), &head)
	}
	if head.Version > recordVersion {
		return value, message.Sprintf("%s was written by a newer livescan. Install that version.", path).Wrap(errNewer)
	}
	if err != nil || head.Version < 1 || json.Unmarshal([]byte(text), &value) != nil {
		return *new(V), message.Errorf("The scanner's first-use check in %s cannot be read. Do the check again.", path)
	}
	return value, nil
}

func save[V Record | inService | Report](path string, value V) error {
	data, err := json.MarshalIndent(value, "", " ")
	if err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o700)
	}
	if err == nil {
		err = atomicfile.Write(path, data, atomicfile.Private)
	}
	if err != nil {
		return message.Errorf("The check could not be saved (%w). Free some disk space and do it again.", err)
	}
	return nil
}
