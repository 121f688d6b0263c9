package testkit

import (
	"image"
	"sync"

	"livescan/devices/virtual"
	"livescan/internal/pixel/gray"
	"livescan/nistbuild/finger"
)

// Person is a made-up person with synthetic prints at 500 ppi. Each number is someone else, and is the seed that
// brings the same hands to the virtual scanner. A print is drawn once for each test program; callers get copies.
type Person uint64

type impression struct {
	person   Person
	position finger.Position
}

// drawn maps an impression to its *image.Gray, and drawnSets a Person to a function that draws their ten-print.
var drawn, drawnSets sync.Map

// Print returns the person's impression at a position from 1 to 15.
func (p Person) Print(position finger.Position) *image.Gray {
	img, known := drawn.Load(impression{p, position})
	if !known {
		img = virtual.Print(uint64(p), position, nil)
		drawn.Store(impression{p, position}, img)
	}
	return gray.Crop(img.(*image.Gray), img.(*image.Gray).Rect)
}

// TenPrint returns the person's 14 impressions, in about half the time that Print takes to draw them one by one.
func (p Person) TenPrint() map[finger.Position]*image.Gray {
	draw, _ := drawnSets.LoadOrStore(p, sync.OnceFunc(func() {
		for position, img := range virtual.Prints(uint64(p), nil) {
			drawn.Store(impression{p, position}, img)
		}
	}))
	draw.(func())()
	prints := map[finger.Position]*image.Gray{}
	for _, position := range finger.TenPrint() {
		prints[position] = p.Print(position)
	}
	return prints
}

// Form returns the path of a made-up person's complete form for the profile mefts or int-i.
func Form(profile string) string { return Root("testdata", "forms", profile+".json") }
