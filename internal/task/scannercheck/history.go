// Package scannercheck runs the scanner tests at a station: it gets the images,
// leads from target to target, keeps each device's history and draws the report.
package scannercheck

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
	"livescan/quality/iqs"
)

const (
	entryVersion  = 1
	maxEntryBytes = 4 << 20
	maxNameLength = 80
	// retiredFile in a device's folder stops its reminders.
	retiredFile = "retired"
	targetFile  = "target.json"
)

// Device is a scanner that is checked. One with no driver, such as a flatbed, has its name as its ID.
type Device struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// NamedDevice returns the device that a typed name or ID stands for.
func NamedDevice(name string) (Device, error) {
	name = strings.Join(strings.Fields(name), " ")
	if name == "" || utf8.RuneCountInString(name) > maxNameLength || strings.ContainsFunc(name, unicode.IsControl) ||
		!utf8.ValidString(name) {
		return Device{},
			message.Errorf(
				"Give the scanner a name of 1 to %d ordinary characters, such as its model and serial number.",
				maxNameLength)
	}
	return Device{ID: name, Name: name}, nil
}

// Is reports whether two devices are the same one.
func (d Device) Is(other Device) bool {
	//nolint:staticcheck // the same folding as the folder's name
	return strings.ToLower(d.ID) == strings.ToLower(other.ID)
}

// Entry is one test's result on one device.
type Entry struct {
	Version  int        `json:"version"`
	Device   Device     `json:"device"`
	At       time.Time  `json:"at"`
	Operator string     `json:"operator"`
	Result   iqs.Result `json:"result"`
}

// storedEntry adds to an entry's JSON the wording of each of its sentences.
type storedEntry struct {
	Entry
	Wordings map[string]string `json:"wordings"`
}

// History keeps a folder for each device and a file for each entry, so two programs can record at once.
type History struct{ Dir string }

// folder is named by a hash, since an ID may be any text.
func (h History) folder(d Device) string {
	sum := sha256.Sum256([]byte(strings.ToLower(d.ID)))
	return filepath.Join(h.Dir, fmt.Sprintf("%x", sum[:8]))
}

// Record adds an entry. It brings a retired device back.
func (h History) Record(e Entry) error {
	e.Version = entryVersion
	folder := h.folder(e.Device)
	name := fmt.Sprintf("%s-%s.json", e.At.UTC().Format("20060102T150405.000000000"), e.Result.Test)
	stored := storedEntry{e, map[string]string{e.Result.Summary: e.Result.Wording}}
	for _, f := range e.Result.Findings {
		stored.Wordings[f.Message] = f.Wording
	}
	if err := save(folder, name, stored); err != nil {
		return err
	}
	return unretire(folder)
}

func unretire(folder string) error {
	if err := os.Remove(filepath.Join(folder, retiredFile)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// Retire stops the reminders about a device. Its entries stay.
func (h History) Retire(d Device, at time.Time) error { return save(h.folder(d), retiredFile, at) }

func save[V storedEntry | running | time.Time | *iqs.Target](folder, name string, value V) error {
	data, err := json.MarshalIndent(value, "", " ")
	if err == nil {
		err = os.MkdirAll(folder, 0o700)
	}
	if err == nil {
		err = atomicfile.Write(filepath.Join(folder, name), data, atomicfile.Private)
	}
	if err != nil {
		return message.Errorf("The scanner's history could not be saved (%w). Free some disk space and try again.", err)
	}
	return nil
}

// KeepTarget remembers the station's sine target, so that it need be chosen only once.
func (h History) KeepTarget(t *iqs.Target) error { return save(h.Dir, targetFile, t) }

// Target returns the remembered sine target, or nil.
func (h History) Target() *iqs.Target {
	target, _ := iqs.ReadTarget(filepath.Join(h.Dir, targetFile)) // one that cannot be read is asked for again
	return target
}

// Logs returns the log of every device that has entries or too few grays, by name.
func (h History) Logs() ([]Log, error) {
	folders, err := listFolder(h.Dir)
	var logs []Log
	for _, folder := range folders {
		if !folder.IsDir() {
			continue
		}
		log, err := readLog(filepath.Join(h.Dir, folder.Name()))
		if err != nil {
			return nil, err
		}
		if log.Noteworthy() {
			logs = append(logs, log)
		}
	}
	slices.SortFunc(logs, func(a, b Log) int { return cmp.Compare(a.Device.Name, b.Device.Name) })
	return logs, err
}

// Log returns one device's log, which is empty if it has never been checked.
func (h History) Log(d Device) (Log, error) {
	log, err := readLog(h.folder(d))
	if log.Device.ID == "" {
		log.Device = d
	}
	return log, err
}

func listFolder(dir string) ([]fs.DirEntry, error) {
	files, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, message.Errorf("The scanner's history cannot be read (%w). Check who may open that folder.", err)
	}
	return files, nil
}

func readLog(folder string) (Log, error) {
	files, err := listFolder(folder)
	if err != nil {
		return Log{}, err
	}
	counted, err := readRunning(folder)
	log := Log{Device: counted.Device, Entries: []Entry{}, GrayRange: counted.figure()}
	for _, file := range slices.Backward(files) {
		log.Retired = log.Retired || file.Name() == retiredFile
		if filepath.Ext(file.Name()) != ".json" || strings.HasPrefix(file.Name(), ".") {
			continue
		}
		entry, err := readEntry(filepath.Join(folder, file.Name()))
		if err != nil {
			return Log{}, err
		}
		log.Entries = append(log.Entries, entry)
	}
	if len(log.Entries) > 0 {
		log.Device = log.Entries[0].Device
	}
	return log, err
}

func readEntry(path string) (Entry, error) {
	text, err := textfile.Read(path, maxEntryBytes)
	if err != nil {
		return Entry{}, err
	}
	var e storedEntry
	err = json.Unmarshal([]byte(text), &e)
	switch {
	case e.Version > entryVersion:
		return Entry{}, message.Errorf("%s was written by a newer livescan. Install that version.", path)
	case err != nil || e.Version < 1 || e.Result.Test.Title() == "":
		return Entry{},
			message.Errorf("The scanner check in %s is damaged. Move that file elsewhere and repeat the test.",
				path)
	}
	e.Result.Wording = e.Wordings[e.Result.Summary]
	for i, f := range e.Result.Findings {
		e.Result.Findings[i].Wording = e.Wordings[f.Message]
	}
	return e.Entry, nil
}
