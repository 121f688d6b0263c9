package cardprint

import (
	"image"
	"math"
	"slices"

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

// lowerBelowMark moves a plain print down until its fingertips are clear of the mark at the top of its box. The
// strip that this may cost, as deep as the mark and at the fingers' bases, is not counted as lost.
func lowerBelowMark(im impression, area, box pdf.Rect, mark float64) (lowered pdf.Rect, lost float64) {
	// A fingertip is this many rows with so many squares of ink; a speck or the rule of a scanned card is not.
	const tipRows, tipSquares = 5, 3
	side := max(1, int(math.Round(inkBlock*im.ppiX)))
	width, height := float64(side)/im.ppiX, float64(side)/im.ppiY
	columns, rows := inkProfiles(im.pixels, side)
	for top := 0; top+tipRows <= len(rows); top++ {
		if slices.Min(rows[top:top+tipRows]) >= tipSquares {
			area.Y = max(area.Y, box.Y+mark-float64(max(0, top-1))*height)
			break
		}
	}
	keptX := shareWithin(columns, (box.X-area.X)/width, (box.Right()-area.X)/width)
	keptY := shareWithin(rows, (box.Y-area.Y)/height, (box.Bottom()+mark-area.Y)/height)
	return area, 1 - keptX*keptY
}

// shareWithin returns the share of a profile's ink that lies between two of its indexes.
func shareWithin(profile []int, from, to float64) float64 {
	within, total := 0, 0
	for i, ink := range profile {
		if total += ink; float64(i+1) > from && float64(i) < to {
			within += ink
		}
	}
	if total == 0 {
		return 1
	}
	return float64(within) / float64(total)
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
