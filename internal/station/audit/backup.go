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

// anchorName stands, among a backup's files, for the anchor. The store's own copy will
// not do, since that is backed up later than the log and may by then be ahead of it.
const anchorName = "audit.anchor"

// Files returns the log's files by name, as they stood at one moment, for a backup.
func (l *Log) Files() (map[string][]byte, error) {
	files := map[string][]byte{}
	read := func() error {
		if anchored, err := l.loadAnchor(); err == nil { // whatever keeps it from being read stops the store's backup
			files[anchorName] = []byte(anchored.anchorText())
		}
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

// Hold keeps every writer waiting until release is called, so that none
// anchors an entry of this log in a store that is restored meanwhile.
func (l *Log) Hold() (release func(), err error) {
	lock, err := filelock.Wait(l.path(lockName), lockWait)
	if err != nil {
		return nil, err
	}
	return func() { filelock.Release(lock) }, nil
}

// Restore writes what Files returned; other names in files are ignored.
// A station is restored into an empty folder, so no log is there to be lost.
func (l *Log) Restore(files map[string][]byte) error {
	// A backup of an earlier release has no anchor. Saying so keeps out that of the station being replaced.
	anchored, err := parseAnchor(string(files[anchorName]))
	if err == nil {
		err = l.saveAnchor(anchored)
	}
	if err != nil {
		return err
	}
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
