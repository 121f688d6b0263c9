package quality_test

import (
	"fmt"
	"image"
	"image/draw"

	"livescan/devices/virtual"
	"livescan/nistbuild/finger"
	"livescan/quality"
)

// Check a good roll, and then an image with no finger in it.
func Example() {
	roll := virtual.Print(1, finger.RightThumb, nil) // synthetic, in place of a scanner's
	report := quality.Check(quality.Print{Image: roll, Position: finger.RightThumb})
	fmt.Println("usable:", report.OK())

	draw.Draw(roll, roll.Rect, image.White, image.Point{}, draw.Src)
	report = quality.Check(quality.Print{Image: roll, Position: finger.RightThumb})
	fmt.Println("usable:", report.OK(), "score:", report.Score, "code:", report.Findings[0].Code)
	// Output:
	// usable: true
	// usable: false score: 0 code: L0117
}
