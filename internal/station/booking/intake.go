package booking

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/internal/task/examine"
)

const (
	// settleTime lets a records system finish writing a file.
	settleTime = 2 * time.Second
	// A file that starts no booking is renamed, with the reason beside it.
	refusedSuffix, reasonSuffix = ".refused", ".refused.txt"
)

// Taken is the result of one look at the intake folder.
type Taken struct {
	// Started holds the IDs of the new drafts.
	Started []string `json:"started"`
	// Refused counts the files in the folder that could not be used, now or before.
	Refused int `json:"refused"`
}

// TakeIn starts a draft from each form file in the intake folder, and removes the
// file once the draft is stored. Training leaves the folder alone: its subjects are real.
func (s Intake) TakeIn() (Taken, error) {
	result, dir := Taken{Started: []string{}}, s.station.Settings.IntakeFolder
	if dir == "" || s.station.Training {
		return result, nil
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return result, message.Errorf("The intake folder cannot be read (%w). Check it in Settings.", err)
	}
	var errs []error
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), refusedSuffix) {
			result.Refused++
			continue
		}
		claimed, err := s.claim(dir, entry)
		if claimed != "" {
			err = s.takeIn(claimed, &result)
		}
		errs = append(errs, err)
	}
	return result, errors.Join(errs...)
}

// claimSuffix marks the files that this station is taking in.
func (s Intake) claimSuffix() string {
	host, _ := os.Hostname()
	return ".taking-" + examine.ContentID([]byte(host + s.station.Home))[:8]
}

// claim renames a finished form file, so that of several stations only one takes it. It returns "" for any other file.
func (s Intake) claim(dir string, entry fs.DirEntry) (string, error) {
	path := filepath.Join(dir, entry.Name())
	if strings.HasSuffix(path, s.claimSuffix()) {
		return path, nil // left by a crash
	}
	if !strings.EqualFold(filepath.Ext(path), ".json") || strings.HasPrefix(entry.Name(), ".") ||
		!entry.Type().IsRegular() {
		return "", nil
	}
	if info, err := entry.Info(); err != nil || s.station.Now().Sub(info.ModTime()).Abs() < settleTime {
		return "", nil
	}
	// The ID in the name makes taking the file in again after a crash harmless.
	claimed := path + "." + NewDesk(s.station).newDraft(nil).ID + s.claimSuffix()
	switch err := os.Rename(path, claimed); {
	case errors.Is(err, fs.ErrNotExist):
		return "", nil
	case err != nil:
		return "", message.Errorf("A file in the intake folder cannot be taken (%w). Let this user change that folder.",
			errors.Unwrap(err))
	}
	return claimed, nil
}

func (s Intake) takeIn(claimed string, result *Taken) error {
	withID := strings.TrimSuffix(claimed, s.claimSuffix())
	id := strings.TrimPrefix(filepath.Ext(withID), ".")
	original := strings.TrimSuffix(withID, "."+id)
	form, err := NewForms(s.station).ReadKnown(claimed)
	if err != nil {
		result.Refused++
		reason := strings.ReplaceAll(err.Error(), claimed, filepath.Base(original))
		return errors.Join(atomicfile.Write(withID+reasonSuffix, []byte(reason+"\n"), atomicfile.Shared),
			os.Rename(claimed, withID+refusedSuffix))
	}
	drafts, err := NewDesk(s.station).Drafts()
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(drafts, func(d DraftSummary) bool { return d.ID == id }) {
		b := NewDesk(s.station).NewBooking(form)
		b.draft.ID = id
		b.draft.unsign(b.Profile) // whoever takes the prints signs
		if err := b.change(func(*draft) error { return nil }); err != nil {
			return err
		}
		result.Started = append(result.Started, id)
	}
	return os.Remove(claimed)
}
