//go:build !purego

package extract

import (
	"golang.org/x/sys/cpu"

	"livescan/quality/sequence/internal/tuning"
)

var useVectors = cpu.X86.HasAVX2

// The assembly is laid out for these sizes: this fails to compile if they change.
var _ = [1]int{}[(tuning.CellSize-4)|(backgroundArea-49)|(gainBits-12)|(len(shapeValues{})-12)]

// The assembly reads a row of taps as one register: this fails to compile unless it is one.
var _ [16]int16 = filter{}[0].re

//go:noescape
func correlateAVX2(f *filter, pixels *int16, stride, rows int) (re, im int32)

//go:noescape
func smoothAVX2(out, before, here, after *float32, count int)

//go:noescape
func slideColumnsAVX2(columns *int16, entering, leaving *uint8, count int)

//go:noescape
func subtractBoxesAVX2(out *int16, levels *uint8, columns *int16, count int)

//go:noescape
func cellEnergiesAVX2(energies *uint32, pixels *int16, stride, count int)

//go:noescape
func amplifyCellsAVX2(gains *int32, pixels *int16, stride, count int)

//go:noescape
func cellMomentsAVX2(pixels *int16, stride int) (xx, yy, xy float64)

//go:noescape
func fitShapesAVX2(sums *shapeValues, blocks *Vec, blockStride int, expected *shapeValues, columns, rows int)

// whole returns how much of count fills registers of so many lanes.
func whole(count, lanes int) int {
	if !useVectors {
		return 0
	}
	return count &^ (lanes - 1)
}

func correlate(f *filter, pixels []int16, stride int) (re, im int32) {
	if !useVectors {
		return correlatePlain(f, pixels, stride)
	}
	_ = pixels[(filterSide-1)*stride+filterWidth-1]
	return correlateAVX2(f, &pixels[0], stride, filterSide)
}

func smooth(out, before, here, after []float32) {
	done := whole(len(out), 8)
	if done > 0 {
		_, _, _ = before[done-1], here[done-1], after[done-1]
		smoothAVX2(&out[0], &before[0], &here[0], &after[0], done)
	}
	smoothPlain(out[done:], before[done:], here[done:], after[done:])
}

func slideColumns(columns []int16, entering, leaving []uint8) {
	done := whole(len(columns), 16)
	if done > 0 {
		_, _ = entering[done-1], leaving[done-1]
		slideColumnsAVX2(&columns[0], &entering[0], &leaving[0], done)
	}
	slideColumnsPlain(columns[done:], entering[done:], leaving[done:])
}

func subtractBoxes(out []int16, levels []uint8, columns []int16) {
	done := whole(len(out), 16)
	if done > 0 {
		_, _ = levels[done-1], columns[done+backgroundSide-2]
		subtractBoxesAVX2(&out[0], &levels[0], &columns[0], done)
	}
	subtractBoxesPlain(out[done:], levels[done:], columns[done:])
}

func cellEnergies(energies []uint32, pixels []int16, stride int) {
	done := whole(len(energies), 4)
	if done > 0 {
		_ = pixels[(tuning.CellSize-1)*stride+done*tuning.CellSize-1]
		cellEnergiesAVX2(&energies[0], &pixels[0], stride, done)
	}
	cellEnergiesPlain(energies[done:], pixels[done*tuning.CellSize:], stride)
}

func amplifyCells(gains []int32, pixels []int16, stride int) {
	done := whole(len(gains), 2)
	if done > 0 {
		_ = pixels[(tuning.CellSize-1)*stride+done*tuning.CellSize-1]
		amplifyCellsAVX2(&gains[0], &pixels[0], stride, done)
	}
	amplifyCellsPlain(gains[done:], pixels[done*tuning.CellSize:], stride)
}

func cellMoments(pixels []int16, stride int) (xx, yy, xy float64) {
	if !useVectors {
		return cellMomentsPlain(pixels, stride)
	}
	_ = pixels[(tuning.CellSize+1)*(stride+1)]
	return cellMomentsAVX2(&pixels[0], stride)
}

func fitShapes(blocks []Vec, stride int, expected []shapeValues, columns, rows int) (sums shapeValues) {
	if !useVectors {
		return fitShapesPlain(blocks, stride, expected, columns, rows)
	}
	_, _ = blocks[(rows-1)*stride+columns-1], &expected[(rows-1)*shapeSide+columns-1]
	fitShapesAVX2(&sums, &blocks[0], stride, &expected[0], columns, rows)
	return sums
}
