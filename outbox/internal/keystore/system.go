package keystore

import (
	"os"
	"testing"
)

// System returns the user's keyring, or nil where there is none to use.
// LIVESCAN_KEYRING=off turns it off, and no test of any package reaches it.
func System() Keyring {
	if testing.Testing() || os.Getenv("LIVESCAN_KEYRING") == "off" {
		return nil
	}
	return platformKeyring()
}
