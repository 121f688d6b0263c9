// Package mount tells which mounted share or disk holds a folder. It knows Linux's tables; elsewhere it finds none.
package mount

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"livescan/internal/sys/lazy"
)

// ownDisk are the mount points of the machine's own file systems.
var ownDisk = []string{"/", "/home", "/run", "/tmp", "/usr", "/var", "/var/home", "/var/tmp"}

// Table is what is mounted, and what should be.
type Table struct{ mounted, declared []string }

// Read returns the system's table as it is now.
func Read() Table {
	read := func(path string) string {
		text, _ := os.ReadFile(path) // a table that is absent lists nothing
		return string(text)
	}
	var units []string
	paths, _ := filepath.Glob("/etc/systemd/system/*.mount")
	for _, path := range paths {
		units = append(units, read(path))
	}
	return parse(read("/proc/self/mounts"), read("/etc/fstab"), strings.Join(units, "\n"))
}

var (
	shareKind  = lazy.Regexp(`^(nfs|cifs|smb|fuse|sshfs|davfs|9p|ceph|glusterfs|virtiofs|vboxsf)`)
	mayBeAway  = lazy.Regexp(`(^|,)(noauto|nofail|_netdev)(,|$)`)
	unitTarget = lazy.Regexp(`(?m)^Where\s*=\s*(/.*?)\s*$`)
	unescape   = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)
)

func parse(mounts, fstab, units string) (t Table) {
	each := func(table string, visit func(point, kind, options string)) {
		for line := range strings.Lines(table) {
			if f := append(strings.Fields(line), ""); len(f) > 3 && f[0][0] != '#' && f[1][0] == '/' {
				visit(filepath.Clean(unescape.Replace(f[1])), f[2], f[3])
			}
		}
	}
	each(mounts, func(point, kind, _ string) {
		if kind != "autofs" { // it only stands in for a share that is not mounted yet
			t.mounted = append(t.mounted, point)
		}
	})
	each(fstab, func(point, kind, options string) {
		if shareKind().MatchString(kind) || mayBeAway().MatchString(options) {
			t.declared = append(t.declared, point)
		}
	})
	for _, match := range unitTarget().FindAllStringSubmatch(units, -1) {
		t.declared = append(t.declared, filepath.Clean(match[1]))
	}
	return t
}

// Known reports whether the system says what is mounted.
func (t Table) Known() bool { return len(t.mounted) > 0 }

// Holding returns the mount point above a path, which need not exist, or "" if it is on the machine's own disk.
func (t Table) Holding(path string) string { return nearest(t.mounted, resolve(path)) }

// Missing returns the mount point that should hold a path and does not, or "".
// It goes by the system's set-up and by earlier, which is what Holding once said.
func (t Table) Missing(path, earlier string) string {
	if !t.Known() {
		return ""
	}
	path = resolve(path)
	now := nearest(t.mounted, path)
	if earlier != "" && earlier != now && (now == "" || within(now, earlier)) {
		return earlier
	}
	if declared := nearest(t.declared, path); len(declared) > len(now) {
		return declared
	}
	return ""
}

func nearest(points []string, path string) (found string) {
	for _, point := range points {
		if len(point) > len(found) && within(point, path) && !slices.Contains(ownDisk, point) {
			found = point
		}
	}
	return found
}

func within(folder, path string) bool { return strings.HasPrefix(path+"/", folder+"/") }

// resolve follows the links in as much of a path as exists.
func resolve(path string) string {
	path = filepath.Clean(path)
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if parent := filepath.Dir(path); parent != path {
		return filepath.Join(resolve(parent), filepath.Base(path))
	}
	return path
}
