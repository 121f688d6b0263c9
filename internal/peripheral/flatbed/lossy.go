package flatbed

import (
	"image"
	"math"

	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finding"
)

const codeLossy = "scan-lossy"

func lossyScan() finding.List {
	return finding.List{finding.Warnf(codeLossy, "The scanner compressed the page as JPEG, which loses ridge detail. "+
		"Set its quality to the highest, connect it by USB with its maker's driver, or use another scanner.")}
}

// CheckPage warns if a scanned page has been through JPEG. Drivers for network scanners expand it without saying so.
func CheckPage(file []byte) finding.List {
	if imagefile.FormatName(file) == "JPEG" {
		return lossyScan()
	}
	// A page that cannot be read is refused when it is used.
	if page, err := imagefile.Decode(file); err == nil && showsJPEGBlocks(page.Gray) {
		return lossyScan()
	}
	return nil
}

const blockSide = 8

// showsJPEGBlocks reports whether squares on JPEG's grid lack many more of their frequencies than squares off it.
// Rounding frequencies to zero is what JPEG does, and nothing else on a page keeps to that grid.
func showsJPEGBlocks(page *image.Gray) bool {
	const samples, fewest, offGrid, leastExcess = 4000, 100, 3, 0.1
	across, down := page.Rect.Dx()/blockSide-1, page.Rect.Dy()/blockSide-1
	if across < 1 || down < 1 {
		return false
	}
	var excess, compared float64
	for i := 0; i < across*down; i += across*down/samples | 1 {
		x, y := i%across*blockSide, i/across*blockSide
		on, off := absentShare(page, x, y), absentShare(page, x+offGrid, y+offGrid)
		if on < 1 && off < 1 { // clean paper has nothing to lose
			excess, compared = excess+on-off, compared+1
		}
	}
	return compared >= fewest && excess > leastExcess*compared
}

var cosines = func() (basis [blockSide][blockSide]float64) {
	for frequency := range basis {
		for i := range basis[frequency] {
			basis[frequency][i] = math.Cos(float64((2*i+1)*frequency)*math.Pi/(2*blockSide)) / 2
			if frequency == 0 {
				basis[frequency][i] /= math.Sqrt2
			}
		}
	}
	return basis
}()

// absentShare returns the share of a square's frequencies that are no stronger than the rounding of its pixels.
func absentShare(page *image.Gray, x, y int) float64 {
	const rounding = 0.6
	var rows [blockSide][blockSide]float64
	for dy := range rows {
		for dx, level := range gray.Row(page, y+dy)[x:][:blockSide] {
			for u := range blockSide {
				rows[dy][u] += cosines[u][dx] * float64(level)
			}
		}
	}
	absent := 0
	for i := 1; i < blockSide*blockSide; i++ {
		strength := 0.0
		for dy := range rows {
			strength += cosines[i/blockSide][dy] * rows[dy][i%blockSide]
		}
		if math.Abs(strength) < rounding {
			absent++
		}
	}
	return float64(absent) / (blockSide*blockSide - 1)
}
