package kernel

// Moments returns the sum of src and the sum of its squares.
func Moments(src []float32) (sum, squares float64) {
	whole := len(src) &^ (lanes - 1)
	if !Vector || whole == 0 {
		return momentsPlain(src)
	}
	sum, squares = momentsAVX2(src[:whole])
	restSum, restSquares := momentsPlain(src[whole:])
	return sum + restSum, squares + restSquares
}

func momentsPlain(src []float32) (sum, squares float64) {
	for _, v := range src {
		sum, squares = sum+float64(v), squares+float64(v)*float64(v)
	}
	return sum, squares
}
