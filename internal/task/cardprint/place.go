package cardprint

import (
	"image"
	"math"

	"livescan/internal/format/pdf"
	"livescan/internal/pixel/gray"
)

const (
	// inkBlock is the side, in inches, of the squares in which ink is looked for: about one ridge and furrow.
	inkBlock = 0.02
	// inkContrast is the gray range above which a square has ridges.
	inkContrast = 40
	// worthMoving is the share of ink that moving a print off center must save.
	worthMoving = 0.01
)

// place returns where a life-size print goes to show the most of its ink in a
// box, and the share of its ink that is then outside.
func place(im impression, box pdf.Rect) (area pdf.Rect, lost float64) {
	area = pdf.Rect{Width: im.width(), Height: im.height()}
	area.X, area.Y = box.X+(box.Width-area.Width)/2, box.Y+(box.Height-area.Height)/2
	if area.Width <= box.Width+inkBlock && area.Height <= box.Height+inkBlock {
		return area, 0
	}
	side := int(math.Round(inkBlock * im.ppiX))
	columns, rows := inkProfiles(im.pixels, side)
	shiftX, keptX := bestWindow(columns, box.Width*im.ppiX/float64(side))
	shiftY, keptY := bestWindow(rows, box.Height*im.ppiY/float64(side))
	area.X -= float64(shiftX*side) / im.ppiX
	area.Y -= float64(shiftY*side) / im.ppiY
	return area, 1 - keptX*keptY
}

// inkProfiles counts the squares with ridges in each column and each row of squares.
func inkProfiles(img *image.Gray, side int) (columns, rows []int) {
	columns, rows = make([]int, img.Rect.Dx()/side), make([]int, img.Rect.Dy()/side)
	for y := range rows {
		for x := range columns {
			darkest, lightest := uint8(255), uint8(0)
			for dy := range side {
				for _, level := range gray.Row(img, y*side+dy)[x*side:][:side] {
					darkest, lightest = min(darkest, level), max(lightest, level)
				}
			}
			if lightest-darkest > inkContrast {
				columns[x]++
				rows[y]++
			}
		}
	}
	return columns, rows
}

// bestWindow returns how far from the middle of a profile a window should lie
// to hold the most ink, and the share that it holds. It moves no further than helps.
func bestWindow(profile []int, length float64) (shift int, kept float64) {
	sums := make([]int, len(profile)+1)
	for i, ink := range profile {
		sums[i+1] = sums[i] + ink
	}
	window, total := int(math.Round(length)), sums[len(profile)]
	slack := (len(profile) - window) / 2
	if slack <= 0 || total == 0 {
		return 0, 1
	}
	held := func(shift int) float64 { return float64(sums[slack+shift+window]-sums[slack+shift]) / float64(total) }
	for distance := 1; distance <= slack; distance++ {
		for _, candidate := range []int{-distance, distance} {
			if held(candidate) > held(shift) {
				shift = candidate
			}
		}
	}
	if held(shift) < held(0)+worthMoving {
		shift = 0
	}
	return shift, held(shift)
}
