package imagefile

import (
	"path/filepath"

	"livescan/nistbuild/finger"
)

// NamedPosition returns the position that a file's name gives it in a prints folder, or 0.
func NamedPosition(path string) finger.Position {
	if position, named := positionOf(filepath.Base(path)); named {
		return position
	}
	return 0
}
