package jpegluma

import "math"

// block is 8 rows of 8 coefficients, as they are coded.
type block [64]int32

// square is 8 lines of 8 numbers.
type square [8][8]float32

// zigzag gives the place, as 8*row + column, of each coefficient in the order in which they are coded.
var zigzag = func() (order [64]uint8) {
	i := 0
	for sum := range 15 {
		for step := max(0, sum-7); step <= min(sum, 7); step++ {
			row := step
			if sum%2 == 0 {
				row = sum - step
			}
			order[i], i = uint8(8*row+sum-row), i+1
		}
	}
	return order
}()

// prescale is the factor by which inverse needs each frequency multiplied beforehand.
func prescale(frequency uint8) float64 {
	if frequency == 0 {
		return 1 / math.Sqrt(8)
	}
	return math.Cos(float64(frequency)*math.Pi/16) / 2
}

const (
	middleGray = 128.5                                  // with the half that rounds
	cos, sin   = 0.9238795325112867, 0.3826834323650898 // of 22.5 degrees
)

// transformPlain writes the pixels of the coefficients times their steps, and clears the block.
func (b *block) transformPlain(out []uint8, stride int, steps *[64]float32) {
	var columns, rows, pixels square
	for i, value := range b {
		columns[i%8][i/8] = float32(value) * steps[i]
	}
	clear(b[:])
	columns[0][0] += middleGray
	columns.inverse(&rows)
	rows.inverse(&pixels)
	for y := range 8 {
		row := (*[8]uint8)(out[y*stride:])
		for x := range row {
			row[x] = uint8(min(max(int32(pixels[x][y]), 0), 255))
		}
	}
}

// inverse takes the inverse cosine transform of each line, as factored by
// Arai, Agui and Nakajima, and stores the results with the axes exchanged.
func (s *square) inverse(out *square) {
	for i := range s {
		f := &s[i]
		sum, difference, outer := f[0]+f[4], f[0]-f[4], f[2]+f[6]
		inner := (f[2]-f[6])*math.Sqrt2 - outer
		even0, even1, even2, even3 := sum+outer, difference+inner, difference-inner, sum-outer

		sum17, difference17, sum53, difference53 := f[1]+f[7], f[1]-f[7], f[5]+f[3], f[5]-f[3]
		odd0 := sum17 + sum53
		odd1 := 2*cos*difference17 - 2*sin*difference53 - odd0
		odd2 := (sum17-sum53)*math.Sqrt2 - odd1
		odd3 := 2*sin*difference17 + 2*cos*difference53 - odd2

		out[0][i], out[1][i], out[2][i], out[3][i] = even0+odd0, even1+odd1, even2+odd2, even3+odd3
		out[7][i], out[6][i], out[5][i], out[4][i] = even0-odd0, even1-odd1, even2-odd2, even3-odd3
	}
}
