package testkit

import "os"

// No test may touch the keyring of the person who runs it. The programs that a test starts inherit the setting.
func init() {
	if err := os.Setenv("LIVESCAN_KEYRING", "off"); err != nil {
		panic(err)
	}
}
