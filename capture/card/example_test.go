package card_test

import (
	"fmt"
	"image"
	"image/draw"
	"log"

	"livescan/capture/card"
	"livescan/capture/cardlayout"
	"livescan/devices/virtual"
	"livescan/nistbuild/finger"
)

// Find a card in a scan and cut out its prints. For a scanner's file, use Open and FindIn.
func Example() {
	layout, err := cardlayout.Load(cardlayout.FD258)
	if err != nil {
		log.Fatal(err)
	}
	found, findings := card.Find(card.Image{Gray: cardWithOneThumb(layout), PPI: 500}, layout)
	if found == nil {
		log.Fatal(findings)
	}
	fmt.Println(found.Layout, "with", len(found.Boxes), "boxes")
	for _, cut := range found.Cut(found.Boxes) {
		fmt.Println("cut the", cut.Position.Name())
	}
	// Output:
	// fd-258 with 14 boxes
	// cut the right thumb
}

// cardWithOneThumb draws the layout's rules and a synthetic print at 500 ppi, in place of a scan.
func cardWithOneThumb(layout *cardlayout.Layout) *image.Gray {
	pixels := func(inches cardlayout.Rect) image.Rectangle {
		return image.Rect(int(500*inches.X[0]), int(500*inches.Y[0]), int(500*inches.X[1]), int(500*inches.Y[1]))
	}
	scan := image.NewGray(image.Rect(0, 0, int(500*layout.Width), int(500*layout.Height)))
	draw.Draw(scan, scan.Rect, image.White, image.Point{}, draw.Src)
	thumb := virtual.Print(1, finger.RightThumb, nil)
	draw.Draw(scan, pixels(layout.Box(finger.RightThumb)), thumb, image.Point{}, draw.Src)
	for _, rule := range layout.Grid {
		draw.Draw(scan, pixels(rule.Rect).Inset(-3), image.Black, image.Point{}, draw.Src)
	}
	return scan
}
