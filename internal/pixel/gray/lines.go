package gray

import "image"

// SmoothRows averages each pixel with those within reach to its left and right.
func SmoothRows(img *image.Gray, reach int) *image.Gray {
	out := image.NewGray(img.Rect)
	if out.Rect.Empty() {
		return out
	}
	width, span := img.Rect.Dx(), 2*reach+1
	padded := make([]uint8, width+2*reach)
	for y := range img.Rect.Dy() {
		row := Row(img, y)
		copy(padded[reach:], row)
		for i := range reach {
			padded[i], padded[reach+width+i] = row[0], row[width-1]
		}
		boxMeans(Row(out, y), padded, span)
	}
	return out
}

// boxMeans fills out with the mean of the span levels that start at each place in row.
func boxMeans(out, row []uint8, span int) {
	share, sum := 1<<16/span, 0
	done := boxMeansFast(out, row, span, share)
	for _, level := range row[done:][:span-1] {
		sum += int(level)
	}
	for x := done; x < len(out); x++ {
		sum += int(row[x+span-1])
		out[x] = uint8((sum*share + 1<<15) >> 16)
		sum -= int(row[x])
	}
}

// LineContrast tells how much darker each pixel is than both those above and below it, at the
// best of the reaches. The edge of the paper, or of a print, is dark on one side only.
func LineContrast(img *image.Gray, reaches ...int) *image.Gray {
	out := image.NewGray(img.Rect)
	for _, reach := range reaches {
		for y := reach; y < img.Rect.Dy()-reach; y++ {
			above, row, below, contrast := Row(img, y-reach), Row(img, y), Row(img, y+reach), Row(out, y)
			for x := raiseToDipFast(contrast, above, row, below); x < len(row); x++ {
				contrast[x] = uint8(max(int(contrast[x]), min(int(above[x]), int(below[x]))-int(row[x])))
			}
		}
	}
	return out
}
