package extract

import (
	"image"

	"livescan/internal/pixel/gray"
	"livescan/quality/sequence/internal/tuning"
)

// reduce returns img at the working resolution. Of a whole platen it keeps the part around the finger.
func reduce(img *image.Gray) *image.Gray {
	if img.Rect.Empty() {
		return img
	}
	small := gray.Shrink(img, tuning.Shrink)
	size := small.Rect.Size()
	kept := image.Pt(min(size.X, tuning.MaxSide), min(size.Y, tuning.MaxSide))
	if kept == size {
		return small
	}
	corner := centerOfDetail(small).Sub(kept.Div(2))
	corner = image.Pt(min(max(corner.X, 0), size.X-kept.X), min(max(corner.Y, 0), size.Y-kept.Y))
	return gray.Crop(small, image.Rectangle{Max: kept}.Add(corner))
}

// centerOfDetail returns the mean place of the edges in img, the strong ones counting most.
func centerOfDetail(img *image.Gray) image.Point {
	sumX, sumY, total := 0, 0, 1
	for y := 1; y < img.Rect.Dy(); y += tuning.CellSize {
		above, row := gray.Row(img, y-1), gray.Row(img, y)
		for x := 1; x < len(row); x++ {
			dx, dy := int(row[x])-int(row[x-1]), int(row[x])-int(above[x])
			energy := dx*dx + dy*dy
			sumX, sumY, total = sumX+x*energy, sumY+y*energy, total+energy
		}
	}
	return image.Pt(sumX/total, sumY/total)
}
