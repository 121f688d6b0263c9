package imagefile

import (
	"image"

	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
)

// fewGrays is the most levels that a scan in 6 bits or less has.
const fewGrays = 64

// checkGraysBeforeReducing refuses a scan with very few gray levels. Reducing it mixes them into many,
// so the print checks would no longer see it. They do see an image of one level, as blank.
func checkGraysBeforeReducing(img *image.Gray) finding.List {
	var seen [256]bool
	levels := 0
	for y := 0; y < img.Rect.Dy() && levels <= fewGrays; y++ {
		for _, level := range gray.Row(img, y) {
			if !seen[level] {
				seen[level] = true
				levels++
			}
		}
	}
	if levels < 2 || levels > fewGrays {
		return nil
	}
	return finding.List{finding.Errorf(finding.CodeLowQuality,
		"Too few grays: the image has only %d gray levels. Scan it again in 8-bit gray or better.", levels)}
}
