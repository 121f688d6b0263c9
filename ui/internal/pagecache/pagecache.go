// Package pagecache has Fyne forget closed pages after 20 seconds. It would keep them, with their prints, for a
// minute, which takes a busy desk over 400 MB. Importing this package is enough.
//
// Fyne reads the setting as it initializes. Like package locale, this one comes first only while it imports little.
package pagecache

import "os"

func init() {
	if os.Getenv("FYNE_CACHE") == "" {
		_ = os.Setenv("FYNE_CACHE", "20s") // without it the window only needs more memory
	}
}
