package scanner

import _ "livescan/internal/testkit" // turns the keyring off
