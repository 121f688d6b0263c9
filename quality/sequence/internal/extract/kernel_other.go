//go:build !amd64 || purego

package extract

func correlate(f *filter, pixels []int16, stride int) (re, im int32) {
	return correlatePlain(f, pixels, stride)
}

func smooth(out, before, here, after []float32) { smoothPlain(out, before, here, after) }

func slideColumns(columns []int16, entering, leaving []uint8) {
	slideColumnsPlain(columns, entering, leaving)
}

func subtractBoxes(out []int16, levels []uint8, columns []int16) {
	subtractBoxesPlain(out, levels, columns)
}

func cellEnergies(energies []uint32, pixels []int16, stride int) {
	cellEnergiesPlain(energies, pixels, stride)
}

func amplifyCells(gains []int32, pixels []int16, stride int) {
	amplifyCellsPlain(gains, pixels, stride)
}

func cellMoments(pixels []int16, stride int) (xx, yy, xy float64) {
	return cellMomentsPlain(pixels, stride)
}

func fitShapes(blocks []Vec, stride int, expected []shapeValues, columns, rows int) shapeValues {
	return fitShapesPlain(blocks, stride, expected, columns, rows)
}
