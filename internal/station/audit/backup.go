package audit

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"livescan/internal/sys/atomicfile"
)

// kept are the files that make up a log, in the order in which they are restored.
var kept = []string{logName, headName, keyName}

// Files returns the log's files by name, as they stood at one moment, for a backup.
func (l *Log) Files() (map[string][]byte, error) {
	files := map[string][]byte{}
	return files, l.locked(func() error {
		for _, name := range kept {
			data, err := os.ReadFile(l.path(name))
			if err == nil {
				files[name] = data
			} else if !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
		return nil
	})
}

// Restore puts back what Files returned; other names in files are ignored. The
// log that was there is moved to a folder beside it, never deleted.
func (l *Log) Restore(files map[string][]byte, now time.Time) error {
	if _, held := files[logName]; !held {
		return nil
	}
	return l.locked(func() error {
		if err := l.setAside(now); err != nil {
			return err
		}
		for _, name := range kept {
			if err := atomicfile.Write(l.path(name), files[name], atomicfile.Private); err != nil {
				return err
			}
		}
		return nil
	})
}

func (l *Log) setAside(now time.Time) error {
	if _, err := os.Lstat(l.path(logName)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	aside, err := os.MkdirTemp(l.dir, "audit-until-"+now.Format("2006-01-02")+"-")
	if err != nil {
		return err
	}
	for _, name := range kept {
		if err := os.Rename(l.path(name), filepath.Join(aside, name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}
