package extract

import (
	"image"

	"livescan/internal/pixel/gray"
	"livescan/internal/pixel/grid"
	"livescan/quality/sequence/internal/tuning"
)

const (
	// margin is the blank border that lets filters run without looking for the edge.
	margin = tuning.FilterRadius + 1
	// deviationUnit is the value of a normalized pixel one standard deviation above its surroundings.
	deviationUnit = 256
)

// normalized is the working image with its background removed and its contrast evened out.
type normalized struct {
	pixels []int16
	stride int
	// contrast is each cell's standard deviation before evening, in gray levels.
	contrast plane
}

// cellStart returns the index of the top-left pixel of a cell.
func (n *normalized) cellStart(x, y int) int {
	return (y*tuning.CellSize+margin)*n.stride + x*tuning.CellSize + margin
}

func normalize(img *image.Gray) *normalized {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	n := &normalized{
		stride: width + 2*margin, contrast: grid.New[float32](width/tuning.CellSize, height/tuning.CellSize),
	}
	n.pixels = make([]int16, n.stride*(height+2*margin))
	n.subtractBackground(img)
	n.evenContrast()
	return n
}

const (
	backgroundSide = 2*tuning.BackgroundRadius + 1
	backgroundArea = backgroundSide * backgroundSide
	gainBits       = 12
)

// subtractBackground leaves each pixel less the mean of the box around it, times backgroundArea.
func (n *normalized) subtractBackground(img *image.Gray) {
	const radius = tuning.BackgroundRadius
	width, height := img.Rect.Dx(), img.Rect.Dy()
	row := func(y int) []uint8 { return gray.Row(img, min(max(y, 0), height-1)) }
	padded, black := make([]int16, width+2*radius), make([]uint8, width)
	columns := padded[radius:][:width]
	for y := -radius - 1; y < radius; y++ {
		slideColumns(columns, row(y), black)
	}
	for y := range n.contrast.Height * tuning.CellSize {
		slideColumns(columns, row(y+radius), row(y-radius-1))
		for i := range radius {
			padded[i], padded[radius+width+i] = columns[0], columns[width-1]
		}
		subtractBoxes(n.pixels[(y+margin)*n.stride+margin:][:n.contrast.Width*tuning.CellSize], row(y), padded)
	}
}

func (n *normalized) evenContrast() {
	energies, gains := make([]uint32, n.contrast.Width), make([]int32, n.contrast.Width)
	for y := range n.contrast.Height {
		cellEnergies(energies, n.pixels[n.cellStart(0, y):], n.stride)
		for x, energy := range energies {
			n.contrast.Row(y)[x] = sqrt(float32(energy)) / (tuning.CellSize * backgroundArea)
		}
	}
	blur(n.contrast, 1)
	for y := range n.contrast.Height {
		for x, contrast := range n.contrast.Row(y) {
			gains[x] = int32(deviationUnit << gainBits / (backgroundArea * (contrast + tuning.ContrastFloor)))
		}
		amplifyCells(gains, n.pixels[n.cellStart(0, y):], n.stride)
	}
}
