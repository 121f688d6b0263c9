package imagefile

// colorModel is what a pixel's samples mean.
type colorModel int

const (
	grayModel colorModel = iota
	rgbModel
	cmykModel
)

func (m colorModel) channels() int { return [...]int{grayModel: 1, rgbModel: 3, cmykModel: 4}[m] }

// alphaKind is the meaning of the sample after the colors, numbered as in TIFF's ExtraSamples.
type alphaKind int

const (
	noAlpha alphaKind = iota
	premultipliedAlpha
	straightAlpha
)

// pixelFormat describes any interleaved samples of a TIFF or PDF image. It is slower than sampleLayout.
type pixelFormat struct {
	model colorModel
	// channels may be more than the model has. bits is 1, 2, 4, 8 or 16.
	channels, bits int
	littleEndian   bool
	alpha          alphaKind
	// inverted samples run from the highest value to 0.
	inverted bool
	// palette gives the level of each value of a lone sample of up to 8 bits.
	palette *[256]uint8
}

func supportedBits(bits int) bool { return bits > 0 && bits <= 16 && bits&(bits-1) == 0 }

// rows returns the format of rows of such pixels, which is the fast one where that will do.
func (p pixelFormat) rows(prediction predictor) rowFormat {
	usual := p.model.channels()
	if p.alpha == straightAlpha {
		usual++
	}
	if p.bits == 8 && p.model != cmykModel && p.channels == usual && !p.inverted && p.palette == nil {
		return rowFormat{sampleLayout: sampleLayout{p.channels, 1}, predictor: prediction}
	}
	return rowFormat{predictor: prediction, general: &p}
}

// unpack puts a row's samples in out, at their own depth, and undoes TIFF's predictor if asked.
func (p pixelFormat) unpack(out []uint16, row []byte, differenced bool) {
	mask := uint16(1<<p.bits - 1)
	for i := range out {
		switch {
		case p.bits <= 8:
			at := i * p.bits
			out[i] = uint16(row[at>>3]>>(8-p.bits-at&7)) & mask
		case p.littleEndian:
			out[i] = uint16(row[2*i]) | uint16(row[2*i+1])<<8
		default:
			out[i] = uint16(row[2*i])<<8 | uint16(row[2*i+1])
		}
		if differenced && i >= p.channels {
			out[i] = (out[i] + out[i-p.channels]) & mask
		}
	}
}

// toGray fills row from unpacked samples.
func (p pixelFormat) toGray(row []uint8, samples []uint16) {
	shift, scale, colors := max(0, p.bits-8), uint16(255/(1<<min(p.bits, 8)-1)), p.model.channels()
	for x := range row {
		pixel := samples[x*p.channels:]
		var c [4]uint8
		for i := range colors {
			if c[i] = uint8(pixel[i] >> shift * scale); p.inverted {
				c[i] = ^c[i]
			}
		}
		level := c[0]
		switch {
		case p.palette != nil:
			level = p.palette[uint16(c[0])/scale]
		case p.model == rgbModel:
			level = luma(c[0], c[1], c[2])
		case p.model == cmykModel:
			level = inkLevel(c)
		}
		switch p.alpha {
		case straightAlpha:
			level = onWhite(level, uint8(pixel[colors]>>shift*scale))
		case premultipliedAlpha:
			alpha := uint8(pixel[colors] >> shift * scale)
			level = min(level, alpha) + (255 - alpha)
		}
		row[x] = level
	}
}

// inkLevel is the brightness of cyan, magenta, yellow and black on white.
func inkLevel(inks [4]uint8) uint8 {
	return uint8((uint32(luma(^inks[0], ^inks[1], ^inks[2]))*uint32(^inks[3]) + 127) / 255)
}

func invert(levels []uint8) {
	for i, level := range levels {
		levels[i] = ^level
	}
}
