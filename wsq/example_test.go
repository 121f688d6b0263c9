package wsq_test

import (
	"bytes"
	"fmt"
	"image"
	"log"
	"math"

	"livescan/wsq"
)

// Compress an image at 500 ppi, and read it back.
func Example() {
	rings := image.NewGray(image.Rect(0, 0, 400, 500))
	for i := range rings.Pix {
		rings.Pix[i] = uint8(128 + 100*math.Sin(math.Hypot(float64(i%400-200), float64(i/400-250))/1.5))
	}
	var file bytes.Buffer
	if err := wsq.Encode(&file, rings, &wsq.Options{PPI: 500}); err != nil {
		log.Fatal(err)
	}
	header, err := wsq.ReadHeader(file.Bytes())
	if err != nil {
		log.Fatal(err)
	}
	decoded, err := wsq.DecodeGray(file.Bytes())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(decoded.Rect.Size(), "at", header.PPI, "ppi")
	fmt.Println("under a tenth of the size:", file.Len() < len(rings.Pix)/10)
	// Output:
	// (400,500) at 500 ppi
	// under a tenth of the size: true
}
