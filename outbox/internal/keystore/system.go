package keystore

import "os"

// System returns the user's keyring, or nil where there is none to use. LIVESCAN_KEYRING=off turns it off.
func System() Keyring {
	if os.Getenv("LIVESCAN_KEYRING") == "off" {
		return nil
	}
	return platformKeyring()
}
