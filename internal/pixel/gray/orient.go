package gray

import "image"

// Transpose exchanges img's axes, so that code written for rows can measure columns.
func Transpose(img *image.Gray) *image.Gray {
	const rowsAsColumns = 5
	return Orient(img, rowsAsColumns)
}

// Orient returns img as a viewer shows it that honors a TIFF or Exif orientation code, 1 to 8.
func Orient(img *image.Gray, orientation int) *image.Gray {
	if orientation < 2 || orientation > 8 {
		return img
	}
	width, height := img.Rect.Dx(), img.Rect.Dy()
	// The stored pixel at the shown top left, and the steps to its right and below it.
	start, right, down := 0, 1, img.Stride
	if orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8 {
		start, right = start+width-1, -right
	}
	if orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7 {
		start, down = start+(height-1)*img.Stride, -down
	}
	if orientation >= 5 {
		width, height, right, down = height, width, down, right
	}
	out := image.NewGray(image.Rect(0, 0, width, height))
	for y := range height {
		row := Row(out, y)
		for x := range row {
			row[x] = img.Pix[start+y*down+x*right]
		}
	}
	return out
}
