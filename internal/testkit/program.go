package testkit

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// launchers is the folder, among the unpacked packages, that has a script to start each of their programs.
const launchers = "launchers"

// unpacked lists where scripts/test unpacks the packages that would install a service: for this user, and for root.
// It is worked out at start-up because tests may change HOME.
var unpacked = func() []string {
	cache, _ := os.UserCacheDir()
	return []string{filepath.Join(cache, "livescan-tools", "unpacked"), "/var/cache/livescan-tools/unpacked"}
}()

// Program returns the path of a program that scripts/test unpacks or installs.
// Where it is absent the test skips, or fails under CI=true.
func Program(tb testing.TB, name string) string {
	tb.Helper()
	var candidates []string
	for _, folder := range unpacked {
		candidates = append(candidates, filepath.Join(folder, launchers, name))
	}
	for _, candidate := range append(candidates, name, "/usr/sbin/"+name) {
		if path, err := exec.LookPath(candidate); err == nil {
			return path
		}
	}
	missing(tb, "the program "+name)
	return ""
}

// PackageRoot returns the folder that holds the usr tree of a program that Program found.
func PackageRoot(program string) string {
	if folder := filepath.Dir(program); filepath.Base(folder) == launchers {
		return filepath.Dir(folder)
	}
	return "/"
}
