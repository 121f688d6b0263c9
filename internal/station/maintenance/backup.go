package maintenance

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/operators"
	"livescan/internal/station/settings"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/filelock"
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
// A file that is there is replaced only by a whole backup, all of which has been verified.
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
	// Accounts that cannot be read would lock everyone out of the restored station.
	if _, err := s.station.HasAdministrator(); err != nil {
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
	if err == nil {
		defer release()
	} else if !filelock.ReadOnly(err) {
		return nil, err
	}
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

// Restore makes a backup the station in home, on any machine, even where that one no longer opens. It happens
// whole or not at all. A station that holds anything is refused unless replace is set; its files are then moved
// aside, never deleted, and its newer records are kept.
func Restore(home, path, passphrase string, replace bool) (outbox.Restored, error) {
	backup, err := os.Open(path)
	if err != nil {
		return outbox.Restored{},
			message.Errorf("The backup cannot be read (%w). Name a file that 'livescan backup' wrote.", err)
	}
	defer backup.Close()
	release := func() {}
	restored, err := outbox.RestoreWith(home, bufio.NewReader(backup), passphrase, outbox.RestoreOptions{
		Replace: replace, Displaced: ownFiles,
		Stage: func(stage string, files map[string][]byte) error {
			err := errors.Join(stageFiles(stage, files), station.NewTrail(stage, false).AuditLog().Restore(files),
				relink(stage, home, files))
			if held, unlockable := audit.In(home).Hold(); unlockable == nil { // else nobody can write to the log
				release = held
			}
			if err != nil {
				return message.Errorf("The station's files cannot be restored (%w). Nothing was changed.", err)
			}
			return nil
		},
	})
	release()
	if err == nil {
		station.NewTrail(home, false).Audit(audit.Maintenance, "", "backup restored")
	}
	return restored, err
}

func stageFiles(stage string, files map[string][]byte) (err error) {
	for name, data := range files {
		if root, _, _ := strings.Cut(name, "/"); slices.Contains(ownFiles, root) && filepath.IsLocal(name) {
			err = errors.Join(err, writePrivate(filepath.Join(stage, name), data))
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

// relink points the staged settings at the backup's copy of each profile, key and certificate that this
// machine lacks, in the place where it will be once the stage has become home.
func relink(stage, home string, files map[string][]byte) error {
	stored, err := settings.Load(stage)
	if err != nil {
		return err
	}
	// A folder of its own for each restore leaves alone what an earlier one brought.
	folder, moved := "restored-"+rand.Text()[:8], false
	for i, path := range linkedFiles(&stored) {
		data, kept := files[linkedPrefix+*path]
		if _, absent := os.Stat(*path); absent == nil || !kept {
			continue
		}
		// The backup may come from a system with the other slash.
		dir := filepath.Join(stage, folder, fmt.Sprint(i))
		staged := filepath.Join(dir, (*path)[strings.LastIndexAny(*path, `/\`)+1:])
		if path == &stored.Agency.Profile && files[profileEntry] != nil {
			staged, err = restoreProfileParts(dir, files)
		} else {
			err = writePrivate(staged, data)
		}
		if err != nil {
			return err
		}
		*path, moved = filepath.Join(home, strings.TrimPrefix(staged, stage)), true
	}
	if !moved {
		return nil
	}
	return stored.Save(stage)
}
