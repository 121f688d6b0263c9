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

const backgroundArea = (2*tuning.BackgroundRadius + 1) * (2*tuning.BackgroundRadius + 1)

// subtractBackground leaves each pixel less the mean of the box around it, times backgroundArea.
func (n *normalized) subtractBackground(img *image.Gray) {
	const radius = tuning.BackgroundRadius
	width, height := img.Rect.Dx(), img.Rect.Dy()
	row := func(y int) []uint8 { return gray.Row(img, min(max(y, 0), height-1)) }
	padded := make([]int32, width+2*radius+1)
	columns := padded[radius:][:width]
	for y := -radius - 1; y < radius; y++ {
		for x, level := range row(y) {
			columns[x] += int32(level)
		}
	}
	for y := range n.contrast.Height * tuning.CellSize {
		leaving := row(y - radius - 1)
		for x, level := range row(y + radius) {
			columns[x] += int32(level) - int32(leaving[x])
		}
		for i := range radius {
			padded[i], padded[radius+width+i] = columns[0], columns[width-1]
		}
		var box int32
		for _, column := range padded[:2*radius+1] {
			box += column
		}
		out := n.pixels[(y+margin)*n.stride+margin:][:n.contrast.Width*tuning.CellSize]
		for x, level := range row(y)[:len(out)] {
			out[x] = int16(int32(level)*backgroundArea - box)
			box += padded[x+2*radius+1] - padded[x]
		}
	}
}

func (n *normalized) cellRow(start, dy int) *[tuning.CellSize]int16 {
	return (*[tuning.CellSize]int16)(n.pixels[start+dy*n.stride:])
}

func (n *normalized) evenContrast() {
	for y := range n.contrast.Height {
		for x := range n.contrast.Width {
			start, energy := n.cellStart(x, y), 0
			for dy := range tuning.CellSize {
				for _, v := range n.cellRow(start, dy) {
					energy += int(v) * int(v)
				}
			}
			n.contrast.Row(y)[x] = sqrt(float32(energy)) / (tuning.CellSize * backgroundArea)
		}
	}
	n.contrast = blurred(n.contrast, 1)
	for y := range n.contrast.Height {
		for x, contrast := range n.contrast.Row(y) {
			start := n.cellStart(x, y)
			gain := int32(deviationUnit << 12 / (backgroundArea * (contrast + tuning.ContrastFloor)))
			for dy := range tuning.CellSize {
				row := n.cellRow(start, dy)
				for dx, v := range row {
					row[dx] = int16(int32(v) * gain >> 12)
				}
			}
		}
	}
}
