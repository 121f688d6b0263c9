package audit

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
)

// Archive moves the log into a new folder beside it, which it returns, and begins another. That
// one opens with a note, under the time and user of cause, of where the old log went and how it verified.
func (l *Log) Archive(cause Event) (folder string, err error) {
	report, err := l.Verify(Seal{})
	if err != nil {
		return "", err
	}
	err = l.locked(func() (err error) {
		if folder, err = os.MkdirTemp(l.dir, "audit-until-"+cause.Time.Format("20060102")+"-"); err != nil {
			return err
		}
		if err := l.moveInto(folder); err != nil {
			return err
		}
		note := cause.Detailf("the earlier log was set aside, intact, with %d entries", report.Entries)
		if !report.OK {
			note = cause.Detailf("the earlier log was set aside, damaged, with %d entries", report.Entries)
		}
		note.Kind, note.Ref, note.Failed = LogNote, filepath.Base(folder), !report.OK
		return l.append([]Event{note})
	})
	if err != nil {
		return "", message.Errorf("The audit log cannot be set aside (%w). Nothing was deleted.", err)
	}
	return folder, nil
}

func (l *Log) moveInto(folder string) error {
	if err := l.saveAnchor(unanchored); err != nil {
		return err
	}
	for _, name := range kept {
		if err := os.Rename(l.path(name), filepath.Join(folder, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return atomicfile.SyncDir(folder)
}
