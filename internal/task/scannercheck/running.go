package scannercheck

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
)

const (
	// runningFile has no .json, which would make it an entry.
	runningFile    = "gray-levels"
	runningVersion = 1
	// The figure covers the latest 20 bookings, and is judged from 3, since one person's skin says little.
	runningPrints, leastRunningPrints = 280, 42
	// MEFTS Appendix C section 1.4 wants so many levels in so many percent of a scanner's prints.
	wantedLevels, wantedPercent = 200, 80
)

// RunningRange is the gray range of the latest prints that a scanner took in bookings.
type RunningRange struct {
	Prints int `json:"prints"`
	// Percent200 of them have 200 gray levels or more, rounded down.
	Percent200 int `json:"percent_200"`
}

// Low reports whether there are enough prints to judge by, and too few of them reach 200 levels.
func (r RunningRange) Low() bool {
	return r.Prints >= leastRunningPrints && r.Percent200 < wantedPercent
}

// Text gives the figure in words.
func (r RunningRange) Text() message.Text {
	if r.Prints < leastRunningPrints {
		return message.Sprintf("Gray range in bookings: not known until the scanner has taken %d prints.",
			leastRunningPrints)
	}
	return message.Sprintf("Gray range in bookings: %d%% of the last %d prints have %d levels or more, and %d%% must.",
		r.Percent200, r.Prints, wantedLevels, wantedPercent)
}

// running is the stored form. It holds nothing about the subjects.
type running struct {
	Version int    `json:"version"`
	Device  Device `json:"device"`
	// Levels has the oldest first.
	Levels []int `json:"levels"`
}

func (r running) figure() RunningRange {
	reached := 0
	for _, levels := range r.Levels {
		if levels >= wantedLevels {
			reached++
		}
	}
	return RunningRange{len(r.Levels), 100 * reached / max(len(r.Levels), 1)}
}

// CountPrint adds one print's gray levels to a device's running figure, and returns the figure before and after.
// It brings a retired device back.
func (h History) CountPrint(d Device, levels int) (before, after RunningRange, err error) {
	folder := h.folder(d)
	r, err := readRunning(folder)
	if err != nil {
		return before, after, err
	}
	before = r.figure()
	r = running{runningVersion, d, append(r.Levels[max(0, len(r.Levels)+1-runningPrints):], levels)}
	if err := save(folder, runningFile, r); err != nil {
		return before, before, err
	}
	return before, r.figure(), unretire(folder)
}

// readRunning starts afresh from a damaged file, since the figure comes back by itself.
func readRunning(folder string) (running, error) {
	path := filepath.Join(folder, runningFile)
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return running{}, nil
	}
	var r running
	text, err := textfile.Read(path, maxEntryBytes)
	damaged := err != nil || json.Unmarshal([]byte(text), &r) != nil
	switch {
	case r.Version > runningVersion:
		return running{}, message.Errorf("%s was written by a newer livescan. Install that version.", path)
	case damaged:
		return running{}, nil
	}
	return r, nil
}
