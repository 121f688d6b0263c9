// Package userdir finds the user's own folders and saves files there.
package userdir

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"livescan/internal/sys/atomicfile"
)

// Data returns the folder in which programs keep the user's data.
func Data() (string, error) {
	if dir := os.Getenv("LocalAppData"); runtime.GOOS == "windows" && dir != "" {
		return dir, nil
	}
	if dir := os.Getenv("XDG_DATA_HOME"); filepath.IsAbs(dir) {
		return dir, nil
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "share"), err
}

// Documents returns the folder to offer first for opening and saving.
func Documents() string {
	home, err := os.UserHomeDir()
	if err != nil {
		return "."
	}
	documents := filepath.Join(home, "Documents")
	if info, err := os.Stat(documents); err == nil && info.IsDir() {
		return documents
	}
	return home
}

// Typed cleans a path as people type or paste it: blanks, quotes and a leading "~".
func Typed(text string) string {
	text = strings.Trim(strings.TrimSpace(text), `"`)
	if home, err := os.UserHomeDir(); err == nil && (text == "~" || strings.HasPrefix(text, "~/")) {
		return filepath.Join(home, text[1:])
	}
	return text
}

// SaveNew writes data into dir under name, or under a numbered name if that
// is taken, and returns the path. The name is never trusted as a path.
func SaveNew(dir, name string, data []byte) (string, error) {
	name = strings.Map(func(r rune) rune {
		if r < ' ' || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, strings.TrimLeft(name, ". "))
	extension := filepath.Ext(name)
	path := filepath.Join(dir, name)
	for n := 2; exists(path); n++ {
		path = filepath.Join(dir, fmt.Sprintf("%s (%d)%s", strings.TrimSuffix(name, extension), n, extension))
	}
	return path, atomicfile.Write(path, data, atomicfile.Shared)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
