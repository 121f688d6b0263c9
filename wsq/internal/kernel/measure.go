package kernel

// Moments returns the sum of a rectangle of samples, and the sum of their squares.
func Moments(src []float32, stride, width, height int) (sum, squares float64) {
	done := 0
	if Vector && width >= Lanes && height > 0 {
		done, _ = width&^(Lanes-1), src[(height-1)*stride+width-1]
		sum, squares = momentsAVX2(&src[0], stride, done, height)
	}
	for y := range height {
		var rowSum, rowSquares float64
		for _, v := range src[y*stride:][done:width] {
			rowSum, rowSquares = rowSum+float64(v), rowSquares+float64(v)*float64(v)
		}
		sum, squares = sum+rowSum, squares+rowSquares
	}
	return sum, squares
}
