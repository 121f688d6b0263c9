package audit

import (
	"errors"
	"io/fs"
	"os"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/filelock"
)

// kept are the files that make up a log, in the order in which they are restored.
var kept = []string{logName, headName, keyName}

// Files returns the log's files by name, as they stood at one moment, for a backup.
func (l *Log) Files() (map[string][]byte, error) {
	files := map[string][]byte{}
	read := func() error {
		for _, name := range kept {
			data, err := os.ReadFile(l.path(name))
			if err == nil {
				files[name] = data
			} else if !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
		return nil
	}
	err := l.locked(read)
	if filelock.ReadOnly(err) {
		err = read() // nothing can change it meanwhile
	}
	return files, err
}

// Restore writes what Files returned; other names in files are ignored.
// A station is restored into an empty folder, so no log is there to be lost.
func (l *Log) Restore(files map[string][]byte) error {
	if _, held := files[logName]; !held {
		return nil
	}
	for _, name := range kept {
		if err := atomicfile.Write(l.path(name), files[name], atomicfile.Private); err != nil {
			return err
		}
	}
	return nil
}
