// Package printtest gives tests synthetic or real prints, and spoils them in known ways for the checks to notice.
package printtest

import (
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"

	"github.com/disintegration/imaging"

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
func Blur(img *image.Gray, sigma float64) *image.Gray { return plane(imaging.Blur(img, sigma)) }

// Noisy returns img with seeded Gaussian noise of sigma levels.
func Noisy(img *image.Gray, sigma float64) *image.Gray {
	random := rand.New(rand.NewPCG(1, 2))
	out := gray.Crop(img, img.Rect)
	for i, level := range out.Pix {
		out.Pix[i] = clamp(float64(level) + sigma*random.NormFloat64())
	}
	return out
}

// Rotate returns img turned counter-clockwise about its centre, on white large enough to hold it.
func Rotate(img *image.Gray, degrees float64) *image.Gray {
	return plane(imaging.Rotate(img, degrees, color.White))
}

// Mirror returns img with left and right exchanged, which makes one hand look like the other.
func Mirror(img *image.Gray) *image.Gray { return plane(imaging.FlipH(img)) }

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

func plane(img *image.NRGBA) *image.Gray {
	out := image.NewGray(img.Rect)
	for i := range out.Pix {
		out.Pix[i] = img.Pix[4*i]
	}
	return out
}

func clamp(level float64) uint8 { return uint8(min(max(math.Round(level), 0), 255)) }
