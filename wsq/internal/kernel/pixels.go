package kernel

// pixelLanes is the number of pixels in a vector.
const pixelLanes = 32

// Levels returns the sum, the least and the greatest of pixels.
func Levels(pixels []uint8) (sum uint64, least, greatest uint8) {
	whole := len(pixels) &^ (pixelLanes - 1)
	if !Vector || whole == 0 {
		return levelsPlain(pixels)
	}
	sum, least, greatest = levelsAVX2(pixels[:whole])
	restSum, restLeast, restGreatest := levelsPlain(pixels[whole:])
	return sum + restSum, min(least, restLeast), max(greatest, restGreatest)
}

func levelsPlain(pixels []uint8) (sum uint64, least, greatest uint8) {
	darkest, lightest := uint64(255), uint64(0) // wide, so that min and max need no branch
	for _, p := range pixels {
		sum, darkest, lightest = sum+uint64(p), min(darkest, uint64(p)), max(lightest, uint64(p))
	}
	return sum, uint8(darkest), uint8(lightest)
}

// Widen makes a vector of each column of as many rows of pixels as it has Lanes, less mean.
func Widen(columns []float32, pixels []uint8, stride, width int, mean float32) {
	columns, pixels = columns[:Lanes*width], pixels[:(Lanes-1)*stride+width]
	if Vector && width >= 2*Lanes {
		widenAVX2(&columns[0], &pixels[0], stride, width, mean)
		return
	}
	for y := range Lanes {
		for x, p := range pixels[y*stride:][:width] {
			columns[Lanes*x+y] = float32(p) - mean
		}
	}
}

// Narrow is the reverse of Widen. Each pixel is its sample plus offset, truncated and clamped to 0..255.
// What a damaged file makes of a sum beyond 32 bits depends on the processor.
func Narrow(pixels []uint8, stride, width int, columns []float32, offset float32) {
	columns, pixels = columns[:Lanes*width], pixels[:(Lanes-1)*stride+width]
	if Vector && width >= 2*Lanes {
		narrowAVX2(&pixels[0], stride, width, &columns[0], offset)
		return
	}
	for y := range Lanes {
		row := pixels[y*stride:][:width]
		for x := range row {
			row[x] = Pixel(columns[Lanes*x+y] + offset)
		}
	}
}

// Pixel truncates a level and clamps it to 0..255.
func Pixel(level float32) uint8 { return uint8(min(max(int32(level), 0), 255)) }
