package maintenance

import (
	"errors"
	"path/filepath"
	"strings"

	"livescan/internal/station"
	"livescan/nistbuild/profile"
)

// A profile finds its parts by where they lie from it, so a backup names each by profilePartPrefix and
// its path within the folder that holds them all. The entry profileEntry is that path for the profile itself.
const profileEntry, profilePartPrefix = "profile", "profile:"

// profileParts returns a backup's entries for an agency's profile that is made of several files.
func profileParts(path string) map[string][]byte {
	path, _ = filepath.Abs(path)
	rules, err := profile.Load(path)
	if err != nil || len(rules.Files()) < 2 {
		return nil // the settings' own file is kept in any case
	}
	root := filepath.Dir(path)
	within := func(file string) string {
		name, _ := filepath.Rel(root, file)
		return filepath.ToSlash(name)
	}
	for _, file := range rules.Files() {
		for strings.HasPrefix(within(file), "../") {
			root = filepath.Dir(root)
		}
	}
	entries := map[string][]byte{profileEntry: []byte(within(path))}
	for _, file := range rules.Files() {
		if data, err := station.ReadFile(file); err == nil {
			entries[profilePartPrefix+within(file)] = data
		}
	}
	return entries
}

// restoreProfileParts writes what profileParts returned into dir, and returns the profile's path.
func restoreProfileParts(dir string, files map[string][]byte) (path string, err error) {
	for entry, data := range files {
		if name, isPart := strings.CutPrefix(entry, profilePartPrefix); isPart && filepath.IsLocal(name) {
			err = errors.Join(err, writePrivate(filepath.Join(dir, name), data))
		}
	}
	return filepath.Join(dir, string(files[profileEntry])), err
}
