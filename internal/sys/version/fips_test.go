package version

import "testing"

func TestOnlyAFrozenModuleInItsModeIsNamed(t *testing.T) {
	for want, got := range map[string]string{
		"off":                                 describeFIPS(false, false, "v1.0.0").English,
		"on (Go Cryptographic Module v1.0.0)": describeFIPS(true, false, "v1.0.0").English,
		"enforced (Go Cryptographic Module v1.0.0)":       describeFIPS(true, true, "v1.0.0").English,
		"on, but not built with a validated module":       describeFIPS(true, false, "latest").English,
		"enforced, but not built with a validated module": describeFIPS(true, true, "latest").English,
	} {
		if got != "FIPS 140-3 mode: "+want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
