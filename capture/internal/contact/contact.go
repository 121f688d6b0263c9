// Package contact finds where skin touches the platen in one frame. It assumes
// nothing about the level of the background or its noise.
package contact

import (
	"image"
	"math"

	"livescan/internal/pixel/gray"
	"livescan/internal/pixel/grid"
	"livescan/internal/pixel/quantile"
)

// Cell is the side, in pixels, of the squares that a frame is judged in: about one ridge period.
const Cell = 8

const (
	quietShare   = 0.15 // of a frame's cells, at least, show bare platen
	maxNoise     = 12   // gray levels; a frame whose quietest cells vary more is all finger
	ridgeFactor  = 2.2  // ridges vary this many times as much as noise,
	ridgeMargin  = 3    // and by this many levels more
	maxGrain     = 16   // a cell that varies less may show only noise,
	minSmooth    = 0.25 // and does if its neighboring pixels correlate less than this
	solidLevel   = 50   // a flat cell this far from the background is a smudged contact
	tintLevel    = 12   // and one this far a speck
	dirtMargin   = 6    // a finger on dirt is this many levels stronger than the dirt alone
	minBlobCells = 40   // a smaller patch (2.5 mm square at 500 ppi) is a speck

	greaseShare  = 0.12 // of the firmest contact's strength: less is what the finger left behind
	firmShare    = 0.75 // of a contact's cells are no stronger than the contact
	minFirmCells = 300
)

// Map is the contact in one frame, cell by cell. Its zero value is ready for
// Find, which reuses its memory.
type Map struct {
	// Cols and Rows count whole cells.
	Cols, Rows int
	// Touched says for each cell, row by row, whether it is part of a contact.
	Touched []bool
	// Specks says which cells are marked, but too faintly or in too small a patch to be a finger.
	Specks []bool
	// Mean and Spread are each cell's mean gray level and standard deviation.
	Mean, Spread []uint8
	// Background is the gray level of the bare platen.
	Background int
	// Cells counts the touched cells. Marked counts specks and known dirt too.
	Cells, Marked int

	// bare is each cell's strength on the empty platen, or nil if that is unknown.
	bare []int
	// firmest is the strength of the firmest contact so far.
	firmest int
	flood   grid.FloodFill
}

// Find fills m from frame.
func (m *Map) Find(frame *image.Gray) {
	m.resize(frame.Rect.Dx()/Cell, frame.Rect.Dy()/Cell)
	m.measure(frame)
	ridges := m.calibrate()
	m.Marked = 0
	for i := range m.Touched {
		m.Touched[i] = m.Spread[i] > ridges && !m.grainy(frame, i) || abs(int(m.Mean[i])-m.Background) > solidLevel
		if m.Touched[i] {
			m.Marked++
			m.Touched[i] = m.bare == nil || m.strength(i) > m.bare[i]+dirtMargin
		}
	}
	m.dropGrease()
	m.dropSpecks()
}

// Tare declares the last frame empty: from now on its marks are dirt, not contact.
func (m *Map) Tare() {
	m.bare = make([]int, len(m.Touched))
	for i := range m.bare {
		m.bare[i] = m.strength(i)
	}
	clear(m.Touched)
	m.Cells, m.firmest = 0, 0
}

func (m *Map) strength(i int) int { return int(m.Spread[i]) + abs(int(m.Mean[i])-m.Background) }

func (m *Map) resize(cols, rows int) {
	m.Cols, m.Rows = cols, rows
	if n := cols * rows; n != len(m.Touched) {
		m.Touched, m.Specks = make([]bool, n), make([]bool, n)
		m.Mean, m.Spread = make([]uint8, n), make([]uint8, n)
		m.bare, m.firmest = nil, 0
	}
}

// measure samples every other row, which halves the work and still crosses every ridge.
func (m *Map) measure(frame *image.Gray) {
	const samples = Cell * Cell / 2
	for row := range m.Rows {
		y := row * Cell
		lines := [...][]uint8{gray.Row(frame, y), gray.Row(frame, y+2), gray.Row(frame, y+4), gray.Row(frame, y+6)}
		for col := range m.Cols {
			var sum, squares uint32
			for _, line := range &lines {
				p := (*[Cell]uint8)(line[col*Cell:])
				a, b, c, d := uint32(p[0]), uint32(p[1]), uint32(p[2]), uint32(p[3])
				e, f, g, h := uint32(p[4]), uint32(p[5]), uint32(p[6]), uint32(p[7])
				sum += a + b + c + d + e + f + g + h
				squares += a*a + b*b + c*c + d*d + e*e + f*f + g*g + h*h
			}
			m.Mean[row*m.Cols+col] = uint8(sum / samples)
			m.Spread[row*m.Cols+col] = uint8(math.Sqrt(float64(squares*samples-sum*sum))/samples + 0.5)
		}
	}
}

// calibrate sets the background from the quiet cells and returns the spread above which a cell shows ridges.
func (m *Map) calibrate() uint8 {
	var spreads, levels [256]int
	for _, spread := range m.Spread {
		spreads[spread]++
	}
	noise := float64(min(quantile.OfHistogram(spreads[:], quietShare), maxNoise))
	ridges := uint8(max(noise*ridgeFactor, noise+ridgeMargin) + 1)
	for i, spread := range m.Spread {
		if spread <= ridges {
			levels[m.Mean[i]]++
		}
	}
	m.Background = quantile.OfHistogram(levels[:], 0.5)
	return ridges
}

// grainy reports whether cell i varies from pixel to pixel, as noise does and ridges do not.
// The noise under a finger can be stronger than that of the bare platen, which may be clipped to white.
func (m *Map) grainy(frame *image.Gray, i int) bool {
	if m.Spread[i] > maxGrain {
		return false
	}
	const side = Cell - 1
	left, top := i%m.Cols*Cell, i/m.Cols*Cell
	var sum, squares, steps int
	for y := top; y < top+side; y++ {
		line, below := gray.Row(frame, y)[left:][:Cell], gray.Row(frame, y+1)[left:][:Cell]
		for x := range side {
			level := int(line[x])
			across, down := level-int(line[x+1]), level-int(below[x])
			sum, squares, steps = sum+level, squares+level*level, steps+across*across+down*down
		}
	}
	// Between unrelated pixels each of the two steps has twice their variance.
	return float64(steps) > 4*(1-minSmooth)*(float64(squares)-float64(sum*sum)/(side*side))
}

// dropGrease clears the cells that are far fainter than the finger has shown itself to be.
func (m *Map) dropGrease() {
	var strengths [512]int
	count := 0
	for i, touched := range m.Touched {
		if touched {
			strengths[m.strength(i)]++
			count++
		}
	}
	if count >= minFirmCells {
		m.firmest = max(m.firmest, quantile.OfHistogram(strengths[:], firmShare))
	}
	least := int(greaseShare * float64(m.firmest))
	for i, touched := range m.Touched {
		m.Touched[i] = touched && m.strength(i) >= least
		m.Specks[i] = !m.Touched[i] && (touched || m.bare == nil && abs(int(m.Mean[i])-m.Background) > tintLevel)
	}
}

// dropSpecks clears the patches that are too small to be a finger.
func (m *Map) dropSpecks() {
	m.Cells = 0
	for patch := range m.flood.Regions(grid.Mask{Width: m.Cols, Height: m.Rows, Cells: m.Touched}) {
		if len(patch) >= minBlobCells {
			m.Cells += len(patch)
			continue
		}
		for _, i := range patch {
			m.Touched[i], m.Specks[i] = false, true
		}
	}
}

func abs(v int) int { return max(v, -v) }
