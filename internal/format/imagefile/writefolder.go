package imagefile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/finger"
)

// PrintFileName returns the name under which WritePrintsFolder writes a position.
func PrintFileName(p finger.Position) string { return fmt.Sprintf("%02d.png", int(p)) }

// CheckPrintsFolder refuses a folder in which the card's prints would stand beside someone else's, or replace the scan.
func CheckPrintsFolder(dir, scan string) error {
	scanned, _ := os.Stat(scan)
	entries, _ := os.ReadDir(dir) // writing says what is wrong with a folder that cannot be read
	for _, entry := range entries {
		p, path := NamedPosition(entry.Name()), filepath.Join(dir, entry.Name())
		info, _ := os.Stat(path)
		if p != 0 && (entry.Name() != PrintFileName(p) || !p.InTenPrint() || os.SameFile(info, scanned)) {
			return fmt.Errorf("%s would be taken for one of the card's prints. Choose another folder with -o.", path)
		}
	}
	return nil
}

// WritePrintsFolder leaves the folder with all of this card's prints or with none, and never with an
// earlier card's among them. It encodes them on all cores.
func WritePrintsFolder(dir string, pngs map[finger.Position]func() []byte) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return fmt.Errorf("The folder %s cannot be made (%w). Choose another with -o.", dir, err)
	}
	removeAll := func() (err error) {
		for _, p := range finger.TenPrint() {
			if failure := os.Remove(filepath.Join(dir, PrintFileName(p))); !errors.Is(failure, os.ErrNotExist) {
				err = cmp.Or(err, failure)
			}
		}
		return err
	}
	err := removeAll()
	if err == nil {
		positions := slices.Collect(maps.Keys(pngs))
		err = parallel.For(len(positions), func(i int) error {
			return atomicfile.Write(filepath.Join(dir, PrintFileName(positions[i])), pngs[positions[i]](),
				atomicfile.Shared)
		})
	}
	if err != nil {
		_ = removeAll()
		return fmt.Errorf("The prints cannot be written (%w). Choose another folder with -o.", err)
	}
	return nil
}
