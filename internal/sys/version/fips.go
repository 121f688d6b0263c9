package version

import (
	"crypto/fips140"

	"livescan/internal/sys/message"
)

// FIPS says whether Go's cryptography runs in its FIPS 140-3 mode, and from which module.
func FIPS() message.Text {
	return describeFIPS(fips140.Enabled(), fips140.Enforced(), fips140.Version())
}

func describeFIPS(enabled, enforced bool, module string) message.Text {
	// Only a frozen module can have a certificate. Go calls the one in its own source tree "latest".
	switch unfrozen := module == "latest"; {
	case !enabled:
		return message.Sprintf("FIPS 140-3 mode: off")
	case unfrozen && enforced:
		return message.Sprintf("FIPS 140-3 mode: enforced, but not built with a validated module")
	case unfrozen:
		return message.Sprintf("FIPS 140-3 mode: on, but not built with a validated module")
	case enforced:
		return message.Sprintf("FIPS 140-3 mode: enforced (Go Cryptographic Module %s)", module)
	}
	return message.Sprintf("FIPS 140-3 mode: on (Go Cryptographic Module %s)", module)
}
