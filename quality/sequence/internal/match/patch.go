package match

import (
	"livescan/quality/sequence/internal/extract"
	"livescan/quality/sequence/internal/tuning"
)

// A pose has six unknowns: two of shift and four of strain.
const unknowns = 6

const (
	patchSide = 2*tuning.PatchRadius + 1
	patchSize = patchSide*patchSide - 4 // a square without its corners
)

var patchOffsets = func() (offsets [patchSize]vec) {
	n := 0
	for i := range patchSide * patchSide {
		x, y := i%patchSide-tuning.PatchRadius, i/patchSide-tuning.PatchRadius
		if x*x+y*y < 2*tuning.PatchRadius*tuning.PatchRadius {
			offsets[n] = point(x, y)
			n++
		}
	}
	return offsets
}()

// patch is a round piece of a print, about four ridges wide.
type patch struct {
	middle vec
	cells  [patchSize]extract.Cell
	// solver turns the phase errors of the cells into the motion that best removes them.
	solver [unknowns][unknowns]float32
	// rarity is low for straight, even ridges, which any two fingers share.
	rarity float32
	// minutiae are those nearer to this patch than to any other.
	minutiae []*extract.Minutia
}

// patchGrid holds nil where there are no clear ridges, and all round its edge.
type patchGrid struct {
	width   int
	patches []*patch
}

func (g patchGrid) indexNear(p vec) int {
	return (extract.Round(p.Y/tuning.PatchStep)+1)*g.width + extract.Round(p.X/tuning.PatchStep) + 1
}

func cutPatches(p *extract.Print) patchGrid {
	g := patchGrid{width: p.Width/tuning.PatchStep + 4}
	g.patches = make([]*patch, g.width*(p.Height/tuning.PatchStep+4))
	for y := 0; y < p.Height; y += tuning.PatchStep {
		for x := 0; x < p.Width; x += tuning.PatchStep {
			g.patches[g.indexNear(point(x, y))] = cutPatch(p, point(x, y))
		}
	}
	for i := range p.Minutiae {
		if home := g.patches[g.indexNear(p.Minutiae[i].At)]; home != nil {
			home.minutiae = append(home.minutiae, &p.Minutiae[i])
		}
	}
	return g
}

func cutPatch(p *extract.Print, middle vec) *patch {
	var cells [patchSize]extract.Cell
	var clarity float32
	var across vec
	for i, offset := range patchOffsets {
		cells[i] = p.Nearest(middle.Add(offset))
		clarity += cells[i].Clarity
		across = across.Add(cells[i].Wave.Turned(cells[i].Wave).Scale(cells[i].Clarity))
	}
	if clarity < tuning.MinPatchWeight*patchSize {
		return nil
	}
	// With every wave running the same way, a shift moves all the phases alike.
	across = extract.Unit(across.Angle() / 2)
	for i := range cells {
		cells[i] = cells[i].Facing(across)
	}
	return &patch{middle: middle, cells: cells, solver: inverse(normalMatrix(&cells)), rarity: rarity(&cells)}
}

// rarity grows with the variance of the waves in a patch.
func rarity(cells *[patchSize]extract.Cell) float32 {
	var sum vec
	var squares, weight float32
	for _, cell := range cells {
		sum, squares, weight = sum.Add(cell.Wave.Scale(cell.Clarity)), squares+cell.Wave.Dot(cell.Wave)*cell.Clarity,
			weight+cell.Clarity
	}
	variance := max(squares/weight-sum.Dot(sum)/(weight*weight), 0)
	return tuning.PlainRarity + tuning.CurvedRarity*variance/(variance+tuning.HalfCurved)
}

// slopes returns how the phase of a cell at offset changes with each unknown.
func slopes(wave, offset vec) [unknowns]float32 {
	return [...]float32{wave.X, wave.Y, wave.X * offset.X, wave.Y * offset.X, wave.X * offset.Y, wave.Y * offset.Y}
}

// normalMatrix is that of the least-squares fit, stiffened so that what the ridges cannot show stays put.
func normalMatrix(cells *[patchSize]extract.Cell) (m [unknowns][unknowns]float32) {
	for i, cell := range cells {
		slope := slopes(cell.Wave, patchOffsets[i])
		for row := range m {
			weighted := cell.Clarity * slope[row]
			for column := range row + 1 {
				m[row][column] += weighted * slope[column]
			}
		}
	}
	for row := range m {
		for column := range row {
			m[column][row] = m[row][column]
		}
		if row < 2 {
			m[row][row] += tuning.ShiftStiffness
		} else {
			m[row][row] += tuning.StrainStiffness
		}
	}
	return m
}

// inverse is Gauss-Jordan elimination in place; a positive definite matrix needs no pivoting.
func inverse(m [unknowns][unknowns]float32) [unknowns][unknowns]float32 {
	for pivot := range m {
		scale := 1 / m[pivot][pivot]
		m[pivot][pivot] = 1
		for column := range m {
			m[pivot][column] *= scale
		}
		for row := range m {
			if row == pivot {
				continue
			}
			factor := m[row][pivot]
			m[row][pivot] = 0
			for column := range m {
				m[row][column] -= factor * m[pivot][column]
			}
		}
	}
	return m
}
