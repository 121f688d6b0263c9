// Package printtest gives tests synthetic or real prints, and spoils them in known ways for the checks to notice.
package printtest

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"slices"

	"livescan/internal/pixel/gray"
)

// Remap returns img with each gray level passed through curve.
func Remap(img *image.Gray, curve func(level float64) float64) *image.Gray {
	var table [256]uint8
	for level := range table {
		table[level] = clamp(curve(float64(level)))
	}
	out := gray.Crop(img, img.Rect)
	for i, level := range out.Pix {
		out.Pix[i] = table[level]
	}
	return out
}

// Fade returns img with only the given share of its ink.
func Fade(img *image.Gray, share float64) *image.Gray {
	return Remap(img, func(level float64) float64 { return 255 - share*(255-level) })
}

// Blur returns img under a Gaussian blur of sigma pixels.
func Blur(img *image.Gray, sigma float64) *image.Gray {
	weights := make([]float32, 2*int(math.Ceil(3*sigma))+1)
	for i := range weights {
		weights[i] = float32(math.Exp(-math.Pow(float64(i-len(weights)/2)/sigma, 2) / 2))
	}
	return gray.Transpose(blurDown(gray.Transpose(blurDown(img, weights)), weights))
}

// blurDown returns the weighted mean of the rows around each row.
func blurDown(img *image.Gray, weights []float32) *image.Gray {
	out, sums := image.NewGray(image.Rectangle{Max: img.Rect.Size()}), make([]float32, img.Rect.Dx())
	for y := range img.Rect.Dy() {
		clear(sums)
		var total float32
		for i, weight := range weights {
			if from := y + i - len(weights)/2; from >= 0 && from < img.Rect.Dy() {
				total += weight
				for x, level := range gray.Row(img, from)[:len(sums)] {
					sums[x] += weight * float32(level)
				}
			}
		}
		for x, sum := range sums {
			out.Pix[y*out.Stride+x] = uint8(sum/total + 0.5)
		}
	}
	return out
}

// Noisy returns img with seeded Gaussian noise of sigma levels.
func Noisy(img *image.Gray, sigma float64) *image.Gray {
	random := rand.New(rand.NewPCG(1, 2))
	out := gray.Crop(img, img.Rect)
	for i, level := range out.Pix {
		out.Pix[i] = clamp(float64(level) + sigma*random.NormFloat64())
	}
	return out
}

// Rotate returns img turned counter-clockwise about its center, on white large enough to hold it.
func Rotate(img *image.Gray, degrees float64) *image.Gray {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	width, height := float64(img.Rect.Dx()), float64(img.Rect.Dy())
	out := gray.Filled(int(math.Abs(width*cos)+math.Abs(height*sin)+0.5),
		int(math.Abs(width*sin)+math.Abs(height*cos)+0.5), 255)
	framed := Place(img, img.Rect.Dx()+2, img.Rect.Dy()+2, image.Pt(1, 1))
	mix := func(pix []uint8, share float64) float64 { return float64(pix[0])*(1-share) + float64(pix[1])*share }
	for y := range out.Rect.Dy() {
		dx, dy := 0.5-float64(out.Rect.Dx())/2, float64(y)+0.5-float64(out.Rect.Dy())/2
		u, v := dx*cos-dy*sin+width/2+0.5, dx*sin+dy*cos+height/2+0.5
		for x := range out.Rect.Dx() {
			if u >= 0 && v >= 0 && u < width+1 && v < height+1 {
				pix, across, down := framed.Pix[int(v)*framed.Stride+int(u):], u-float64(int(u)), v-float64(int(v))
				out.Pix[y*out.Stride+x] = uint8(mix(pix, across)*(1-down) + mix(pix[framed.Stride:], across)*down + 0.5)
			}
			u, v = u+cos, v+sin
		}
	}
	return out
}

// Mirror returns img with left and right exchanged, which makes one hand look like the other.
func Mirror(img *image.Gray) *image.Gray {
	out := gray.Crop(img, img.Rect)
	for y := range out.Rect.Dy() {
		slices.Reverse(gray.Row(out, y))
	}
	return out
}

// Paint returns img with each area filled with one level.
func Paint(img *image.Gray, level uint8, areas ...image.Rectangle) *image.Gray {
	out := gray.Crop(img, img.Rect)
	for _, area := range areas {
		draw.Draw(out, area, image.NewUniform(color.Gray{level}), image.Point{}, draw.Src)
	}
	return out
}

// Place returns a white image of the given size with img's top left corner at corner.
func Place(img *image.Gray, width, height int, corner image.Point) *image.Gray {
	out := gray.Filled(width, height, 255)
	draw.Draw(out, image.Rectangle{corner, corner.Add(img.Rect.Size())}, img, img.Rect.Min, draw.Src)
	return out
}

func clamp(level float64) uint8 { return uint8(min(max(math.Round(level), 0), 255)) }

// Unseen returns img's pixels as a new image, whose ridges no earlier round of a benchmark has left analyzed.
func Unseen(img *image.Gray) *image.Gray { return new(*img) }
