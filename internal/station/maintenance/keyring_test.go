package maintenance_test

import _ "livescan/internal/testkit" // turns the keyring off
