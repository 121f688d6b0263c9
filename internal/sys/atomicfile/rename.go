package atomicfile

import (
	"os"
	"time"
)

const renamePatience = 2 * time.Second

// Rename is os.Rename that outwaits a reader, such as a virus scanner or another
// livescan: Windows renames nothing while either file is open.
func Rename(from, to string) error {
	for start := time.Now(); ; time.Sleep(10 * time.Millisecond) {
		if err := os.Rename(from, to); !inUse(err) || time.Since(start) > renamePatience {
			return err
		}
	}
}
