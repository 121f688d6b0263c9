package extract

import "livescan/quality/sequence/internal/tuning"

// The loops that extraction spends most time in. Each has a twin in assembly that gives the same bits.

// correlatePlain returns the sums of f's real and of its imaginary taps times the pixels under them.
func correlatePlain(f *filter, pixels []int16, stride int) (re, im int32) {
	for y := range f {
		taps, row := &f[y], (*[filterWidth]int16)(pixels[y*stride:])
		for x, pixel := range row {
			re, im = re+int32(taps.re[x])*int32(pixel), im+int32(taps.im[x])*int32(pixel)
		}
	}
	return re, im
}

// smoothPlain fills out with the mean of three runs of values, the middle one counting twice.
func smoothPlain(out, before, here, after []float32) {
	before, here, after = before[:len(out)], here[:len(out)], after[:len(out)]
	for i := range out {
		out[i] = (before[i] + here[i] + here[i] + after[i]) * 0.25
	}
}

// slideColumnsPlain moves the sums of some rows down by one.
func slideColumnsPlain(columns []int16, entering, leaving []uint8) {
	entering, leaving = entering[:len(columns)], leaving[:len(columns)]
	for x := range columns {
		columns[x] += int16(entering[x]) - int16(leaving[x])
	}
}

// subtractBoxesPlain fills out with each level times backgroundArea, less the column sums that start at its place.
func subtractBoxesPlain(out []int16, levels []uint8, columns []int16) {
	var box int16
	for _, column := range columns[:backgroundSide-1] {
		box += column
	}
	for x, level := range levels[:len(out)] {
		box += columns[x+backgroundSide-1]
		out[x] = int16(level)*backgroundArea - box
		box -= columns[x]
	}
}

type cellRow = [tuning.CellSize]int16

// cellEnergiesPlain sums the squares of the pixels in each of a row of cells.
func cellEnergiesPlain(energies []uint32, pixels []int16, stride int) {
	for x := range energies {
		var energy uint32
		for y := range tuning.CellSize {
			for _, v := range (*cellRow)(pixels[y*stride+x*tuning.CellSize:]) {
				energy += uint32(int32(v) * int32(v))
			}
		}
		energies[x] = energy
	}
}

// amplifyCellsPlain multiplies each of a row of cells by its gain.
func amplifyCellsPlain(gains []int32, pixels []int16, stride int) {
	for x, gain := range gains {
		for y := range tuning.CellSize {
			row := (*cellRow)(pixels[y*stride+x*tuning.CellSize:])
			for i, v := range row {
				row[i] = int16(int32(v) * gain >> gainBits)
			}
		}
	}
}

// cellMomentsPlain sums the products of the Scharr gradients in the cell that starts one pixel down and to the right.
func cellMomentsPlain(pixels []int16, stride int) (xx, yy, xy float64) {
	type span = [tuning.CellSize + 2]int16
	var sumXX, sumYY, sumXY int64
	for y := range tuning.CellSize {
		up, mid, down := (*span)(pixels[y*stride:]), (*span)(pixels[(y+1)*stride:]), (*span)(pixels[(y+2)*stride:])
		for x := range tuning.CellSize {
			falling, rising := down[x+2]-up[x], up[x+2]-down[x]
			gx := 3*int64(falling+rising) + 10*int64(mid[x+2]-mid[x])
			gy := 3*int64(falling-rising) + 10*int64(down[x+1]-up[x+1])
			sumXX, sumYY, sumXY = sumXX+gx*gx, sumYY+gy*gy, sumXY+gx*gy
		}
	}
	return float64(sumXX), float64(sumYY), float64(sumXY)
}

// fitShapesPlain sums, for each shape, the products of some rows of blocks with what it expects there.
func fitShapesPlain(blocks []Vec, stride int, expected []shapeValues, columns, rows int) (sums shapeValues) {
	for n := range shapeCount {
		var sum Vec
		for y := range rows {
			row := expected[y*shapeSide:][:columns]
			for x, block := range blocks[y*stride:][:columns] {
				sum.X += block.X * row[x][n].X
				sum.Y += block.Y * row[x][n].Y
			}
		}
		sums[n] = sum
	}
	return sums
}
