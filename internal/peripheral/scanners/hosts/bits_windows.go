package hosts

import (
	"debug/pe"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// needs32Bits reports whether the only copies of a library, where either host would look, are 32-bit.
func needs32Bits(files []string, programFolder string) bool {
	system, _ := windows.GetSystemDirectory()
	found := false
	for _, file := range files {
		paths := []string{file}
		if !filepath.IsAbs(file) {
			paths = []string{
				filepath.Join(programFolder, file), filepath.Join(system, file),
				filepath.Join(filepath.Dir(system), "SysWOW64", file),
			}
		}
		for _, path := range paths {
			library, err := pe.Open(path)
			if err != nil {
				continue
			}
			library.Close()
			if library.Machine != pe.IMAGE_FILE_MACHINE_I386 {
				return false
			}
			found = true
			break // Windows stops at the first file of the name
		}
	}
	return found
}
