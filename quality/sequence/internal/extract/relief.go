package extract

import (
	"image"

	"livescan/internal/pixel/gray"
	"livescan/quality/sequence/internal/tuning"
)

const (
	// margin is the blank border that lets filters run without looking for the edge.
	margin = tuning.FilterRadius + 1
	// reliefUnit is the value of a relief pixel one standard deviation above its surroundings.
	reliefUnit = 256
)

// relief is the working image with its background removed and its contrast evened out.
type relief struct {
	pixels []int16
	stride int
	// contrast is each cell's standard deviation before evening, in gray levels.
	contrast plane
}

// cellStart returns the index of the top-left pixel of a cell.
func (r *relief) cellStart(x, y int) int {
	return (y*tuning.CellSize+margin)*r.stride + x*tuning.CellSize + margin
}

func flatten(img *image.Gray) *relief {
	width, height := img.Rect.Dx(), img.Rect.Dy()
	r := &relief{stride: width + 2*margin, contrast: newPlane(width/tuning.CellSize, height/tuning.CellSize)}
	r.pixels = make([]int16, r.stride*(height+2*margin))
	r.subtractBackground(img)
	r.evenContrast()
	return r
}

const backgroundArea = (2*tuning.BackgroundRadius + 1) * (2*tuning.BackgroundRadius + 1)

// subtractBackground leaves each pixel less the mean of the box around it, times backgroundArea.
func (r *relief) subtractBackground(img *image.Gray) {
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
	for y := range r.contrast.height * tuning.CellSize {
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
		out := r.pixels[(y+margin)*r.stride+margin:][:r.contrast.width*tuning.CellSize]
		for x, level := range row(y)[:len(out)] {
			out[x] = int16(int32(level)*backgroundArea - box)
			box += padded[x+2*radius+1] - padded[x]
		}
	}
}

func (r *relief) cellRow(start, dy int) *[tuning.CellSize]int16 {
	return (*[tuning.CellSize]int16)(r.pixels[start+dy*r.stride:])
}

func (r *relief) evenContrast() {
	for y := range r.contrast.height {
		for x := range r.contrast.width {
			start, energy := r.cellStart(x, y), 0
			for dy := range tuning.CellSize {
				for _, v := range r.cellRow(start, dy) {
					energy += int(v) * int(v)
				}
			}
			r.contrast.row(y)[x] = sqrt(float32(energy)) / (tuning.CellSize * backgroundArea)
		}
	}
	r.contrast = r.contrast.blurred(1)
	for y := range r.contrast.height {
		for x, contrast := range r.contrast.row(y) {
			start := r.cellStart(x, y)
			gain := int32(reliefUnit << 12 / (backgroundArea * (contrast + tuning.ContrastFloor)))
			for dy := range tuning.CellSize {
				row := r.cellRow(start, dy)
				for dx, v := range row {
					row[dx] = int16(int32(v) * gain >> 12)
				}
			}
		}
	}
}
