// Package sequence checks that each print of a ten-print is in its right place,
// by comparing the rolled fingers with the plain impressions and with each other.
//
// It raises an error only when another finger clearly wins. A print that
// matches nothing gets a warning. It is not meant for identifying people.
package sequence

import (
	"image"
	"sync"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/match"
)

// Features is what is compared of one finger. It never changes, and is safe for concurrent use.
type Features struct {
	template *match.Template
	mirrored func() *match.Template
}

// Extract reads one finger at 500 ppi, rolled or cut from a plain impression, with
// its tip up to within 70 degrees. An image without ridges gives features that match nothing.
func Extract(img *image.Gray) *Features { return ExtractShowing(img, nil) }

// ExtractShowing is Extract, and gives show a picture of each stage under a stable name.
func ExtractShowing(img *image.Gray, show func(stage string, picture image.Image)) *Features {
	ridges := extract.Extract(img, show)
	return &Features{
		template: match.Prepare(ridges),
		mirrored: sync.OnceValue(func() *match.Template { return match.Prepare(ridges.Mirrored()) }),
	}
}

// PlainFinger is one finger of a plain impression.
type PlainFinger struct {
	// Position is the finger, 1 to 10, that it is taken to be.
	Position finger.Position
	Features *Features
}

// Result is the verdict on the prints taken so far.
type Result struct {
	// Findings holds, in order of position, an error for each wrong
	// position and a warning for each roll that could not be confirmed.
	Findings finding.List
	// LooksLike gives, for a wrong position, the position where its image belongs, when that is known.
	LooksLike map[finger.Position]finger.Position
	// Confirmed lists the rolls that match their own plain impression.
	Confirmed []finger.Position
}
