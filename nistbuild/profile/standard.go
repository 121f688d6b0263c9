package profile

import (
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile/internal/standard"
)

// CheckStructure applies the rules of ANSI/NIST-ITL that hold under every profile: lengths,
// tags, the list of records, character sets, and each header against its image's own. It
// decodes no pixels. The transaction must come from an2k.Parse.
func CheckStructure(t *an2k.Transaction) finding.List { return standard.Check(t) }

// CheckImages decodes every image, on all cores, and reports those that do not decode.
// It leaves out what CheckStructure reports.
func CheckImages(t *an2k.Transaction) finding.List { return standard.CheckImages(t) }
