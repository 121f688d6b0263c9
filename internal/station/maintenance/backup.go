package maintenance

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/operators"
	"livescan/internal/station/settings"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/nistbuild/profile"
	"livescan/outbox"
)

// ownFiles are the files and folders of Home that a backup holds beside the store and the audit log.
var ownFiles = []string{"settings.toml", operators.FileName, "layouts", "scanner-checks", station.BatchJournal}

// linkedPrefix marks, in a backup, a file elsewhere that the settings name. Its path follows.
const linkedPrefix = "linked:"

// linkedFiles returns the settings that are paths of files.
func linkedFiles(s *settings.Settings) (paths []*string) {
	if !slices.Contains(profile.Names(), s.Agency.Profile) {
		paths = append(paths, &s.Agency.Profile)
	}
	for _, places := range [][]settings.Place{s.Delivery.Destinations, s.Delivery.Sources} {
		for i := range places {
			paths = append(paths, &places[i].KeyFile, &places[i].CertFile, &places[i].CAFile)
		}
	}
	return paths
}

// Backup writes the station's real data to path under a passphrase, in training too. Work goes on meanwhile.
func (s Service) Backup(path, passphrase string) (err error) {
	defer func() { s.station.AuditOutcome(audit.Maintenance, "", "backup written", err) }()
	if err := outbox.CheckPassphrase(passphrase); err != nil {
		return err
	}
	if inside, err := filepath.Abs(path); err == nil && filepath.Dir(inside) == s.station.Home {
		return errors.New("A backup does not belong in the station's own folder. Choose another disk.")
	}
	store, err := s.station.OperationalStore()
	if err != nil {
		return err
	}
	files, err := s.filesToBackUp()
	if err != nil {
		return message.Errorf(
			"A file of the station cannot be read for the backup (%w). Run livescan as the user who owns it.", err)
	}
	return atomicfile.Stream(path, atomicfile.Private, func(w io.Writer) error {
		return store.Backup(w, passphrase, files)
	})
}

func (s Service) filesToBackUp() (map[string][]byte, error) {
	files := map[string][]byte{}
	logs, err := s.station.AuditLog().Files()
	if err != nil {
		return nil, err
	}
	maps.Copy(files, logs)
	release, err := station.HoldBatchJournal(s.station.Home)
	if err != nil {
		return nil, err
	}
	defer release()
	home := os.DirFS(s.station.Home)
	for _, root := range ownFiles {
		err := fs.WalkDir(home, root, func(name string, entry fs.DirEntry, err error) error {
			if err == nil && !entry.IsDir() {
				files[name], err = fs.ReadFile(home, name)
			}
			return err
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
	}
	stored, err := settings.Load(s.station.Home)
	for _, path := range linkedFiles(&stored) {
		// One that is missing already stops its destination, which says so.
		if data, err := station.ReadFile(*path); err == nil {
			files[linkedPrefix+*path] = data
		}
	}
	maps.Copy(files, profileParts(stored.Agency.Profile))
	return files, err
}

// Restore makes a backup the station in home, on any machine, even where that one no longer opens. One that
// holds anything is refused unless replace is set; its files are then moved to the folder aside, never deleted.
func Restore(home, path, passphrase string, replace bool) (aside string, err error) {
	backup, err := os.Open(path)
	if err != nil {
		return "", message.Errorf("The backup cannot be read (%w). Name a file that 'livescan backup' wrote.", err)
	}
	defer backup.Close()
	restored, err := outbox.Restore(home, bufio.NewReader(backup), passphrase, replace)
	if err != nil {
		return restored.Aside, err
	}
	trail := station.NewTrail(home, false)
	err = errors.Join(restoreFiles(home, &restored), trail.AuditLog().Restore(restored.Files, time.Now()),
		relink(home, restored.Files))
	trail.AuditOutcome(audit.Maintenance, "", "backup restored", err)
	if err != nil {
		err = message.Errorf("The outbox was restored, but not all the station's other files (%w). "+
			"Correct that, and restore again with --replace.", err)
	}
	return restored.Aside, err
}

func restoreFiles(home string, restored *outbox.Restored) (err error) {
	for _, root := range ownFiles {
		if _, absent := os.Lstat(filepath.Join(home, root)); absent != nil {
			continue
		}
		if restored.Aside == "" {
			if restored.Aside, err = os.MkdirTemp(home, "set-aside-"); err != nil {
				return err
			}
		}
		if err := os.Rename(filepath.Join(home, root), filepath.Join(restored.Aside, root)); err != nil {
			return err
		}
	}
	for name, data := range restored.Files {
		if root, _, _ := strings.Cut(name, "/"); slices.Contains(ownFiles, root) && filepath.IsLocal(name) {
			err = errors.Join(err, writePrivate(filepath.Join(home, name), data))
		}
	}
	return err
}

func writePrivate(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(path, data, atomicfile.Private)
}

// relink points the settings at the backup's copy of each profile, key and certificate that this machine lacks.
func relink(home string, files map[string][]byte) error {
	stored, err := settings.Load(home)
	if err != nil {
		return err
	}
	moved := false
	for i, path := range linkedFiles(&stored) {
		data, kept := files[linkedPrefix+*path]
		if _, absent := os.Stat(*path); absent == nil || !kept {
			continue
		}
		// The backup may come from a system with the other slash.
		name := (*path)[strings.LastIndexAny(*path, `/\`)+1:]
		dir := filepath.Join(home, "restored", fmt.Sprint(i))
		*path, moved = filepath.Join(dir, name), true
		if path == &stored.Agency.Profile && files[profileEntry] != nil {
			*path, err = restoreProfileParts(dir, files)
		} else {
			err = writePrivate(*path, data)
		}
		if err != nil {
			return err
		}
	}
	if !moved {
		return nil
	}
	return stored.Save(home)
}
