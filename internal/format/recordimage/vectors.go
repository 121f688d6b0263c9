package recordimage

import (
	"encoding/binary"
	"image"
	"slices"

	"livescan/internal/pixel/gray"
	"livescan/internal/sys/message"
)

const (
	vectorSize = 5 // X, Y and pen pressure
	penUp      = 0
	listEnd    = 255
	maxVectors = 50_000

	// A signature is drawn with this longer side whatever its unit, which ANSI/NIST and INT-I define differently.
	signatureSide   = 1000
	signatureMargin = 20
	penWidth        = 3
)

// vector is a pen position in pixels, and whether the pen is down until the next.
type vector struct {
	at   image.Point
	down bool
}

func describeVectors(data []byte) (Info, error) {
	info := Info{Format: Vectors}
	if len(data) < vectorSize || len(data) > maxVectors*vectorSize {
		return info,
			message.Errorf("A signature has from 1 to %d vectors, but this one has %d. "+
				"Ask the sender for an undamaged file.", maxVectors, len(data)/vectorSize)
	}
	_, size := placeVectors(data)
	info.Width, info.Height = size.X, size.Y
	return info, nil
}

// placeVectors scales the list into a picture, whose origin is top left while the list's is bottom left.
func placeVectors(data []byte) (vectors []vector, size image.Point) {
	var extent image.Rectangle
	for raw := range slices.Chunk(data, vectorSize) {
		if len(raw) < vectorSize || raw[4] == listEnd {
			break
		}
		at := image.Pt(int(binary.BigEndian.Uint16(raw)), -int(binary.BigEndian.Uint16(raw[2:])))
		vectors = append(vectors, vector{at, raw[4] != penUp})
		extent = extent.Union(image.Rectangle{at, at.Add(image.Pt(1, 1))})
	}
	longer := max(extent.Dx(), extent.Dy(), 1)
	margin := image.Pt(signatureMargin, signatureMargin)
	for i, v := range vectors {
		vectors[i].at = v.at.Sub(extent.Min).Mul(signatureSide).Div(longer).Add(margin)
	}
	return vectors, extent.Size().Mul(signatureSide).Div(longer).Add(margin.Mul(2))
}

func drawVectors(data []byte) image.Image {
	vectors, size := placeVectors(data)
	img := gray.Filled(size.X, size.Y, 0xff)
	for i, from := range vectors {
		if !from.down {
			continue
		}
		stroke := vectors[min(i+1, len(vectors)-1)].at.Sub(from.at)
		steps := max(stroke.X, -stroke.X, stroke.Y, -stroke.Y, 1)
		for step := range steps + 1 {
			at := from.at.Add(stroke.Mul(step).Div(steps))
			for dy := range penWidth {
				clear(gray.Row(img, at.Y+dy)[at.X:][:penWidth])
			}
		}
	}
	return img
}
