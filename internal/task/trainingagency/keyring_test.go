package trainingagency_test

import _ "livescan/internal/testkit" // turns the keyring off
