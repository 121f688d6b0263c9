package dynlib

import (
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

// open looks beside the program and in System32, never in the working folder, where anyone may have left a file.
func open(name string) (uintptr, error) {
	flags := uintptr(windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS)
	if filepath.IsAbs(name) {
		flags |= windows.LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR
	}
	handle, err := windows.LoadLibraryEx(name, 0, flags)
	return uintptr(handle), err
}

func lookup(handle uintptr, name string) (uintptr, error) {
	return windows.GetProcAddress(windows.Handle(handle), name)
}

// Present reports whether a library is known to be installed. Open fails alike if it, or one that it needs, is not.
func Present(name string) bool {
	self, _ := os.Executable()
	system, _ := windows.GetSystemDirectory()
	_, beside := os.Stat(filepath.Join(filepath.Dir(self), name))
	_, inSystem := os.Stat(filepath.Join(system, name))
	return beside == nil || inSystem == nil
}
