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

// Widen computes dst[i] = pixels[i] - mean.
func Widen(dst []float32, pixels []uint8, mean float32) {
	if Vector && len(pixels) >= lanes {
		widenAVX2(dst[:len(pixels)], pixels, mean)
		return
	}
	widenPlain(dst, pixels, mean)
}

func widenPlain(dst []float32, pixels []uint8, mean float32) {
	dst = dst[:len(pixels)]
	for i, p := range pixels {
		dst[i] = float32(p) - mean
	}
}

// Narrow computes pixels[i] = src[i] + offset, truncated and clamped to 0..255.
// What a damaged file makes of a sum beyond 32 bits depends on the processor.
func Narrow(pixels []uint8, src []float32, offset float32) {
	if Vector && len(src) >= 2*lanes {
		narrowAVX2(pixels[:len(src)], src, offset)
		return
	}
	narrowPlain(pixels, src, offset)
}

func narrowPlain(pixels []uint8, src []float32, offset float32) {
	pixels = pixels[:len(src)]
	for i, v := range src {
		pixels[i] = uint8(min(max(int32(v+offset), 0), 255))
	}
}

// Spill is copy for one of many streams that grow a little at a time. There are more of them
// than the processor can foresee, so the twin asks for the memory that the next call will fill.
func Spill(dst, src []float32) {
	if Vector && len(src) >= 2*lanes {
		spillAVX2(dst[:len(src)], src)
		return
	}
	copy(dst, src)
}
