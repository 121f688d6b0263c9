package nistbuild

import (
	"cmp"
	"fmt"

	"livescan/nistbuild/an2k"
)

// Image is an encoded image. The builder never decodes or changes it.
type Image struct {
	Data          []byte
	Format        Format
	Width, Height int
	// PPI is the resolution, or zero if it is unknown, as in a photo.
	PPI int
	// Color is true of 24-bit RGB and false of 8-bit gray.
	Color bool
}

// Format is an image encoding. The first five are named as in ANSI/NIST Table 1.
type Format string

// The formats.
const (
	Raw      Format = "NONE"
	WSQ      Format = "WSQ20"
	JPEG     Format = "JPEGB"
	JPEG2000 Format = "JP2"
	PNG      Format = "PNG"
	// Bilevel is a signature with one bit a pixel, 1 for black, each row padded to a byte.
	Bilevel Format = "bilevel"
	// Group4 is a signature compressed as a Group 4 fax.
	Group4 Format = "group-4"
	// Vectors is a signature as pen strokes, five bytes a point. Its unit is 0.0254 mm, but
	// 0.01 mm under Interpol's profile.
	Vectors Format = "vectors"
)

// compressionCodes are the formats' numbers in binary records.
var compressionCodes = map[Format]int{Raw: 0, WSQ: 1, JPEG: 2, JPEG2000: 4, PNG: 6}

// The fields that the tagged image records share. Type-4 has the first three too.
const (
	fieldImpression, fieldWidth, fieldHeight = 3, 6, 7
	fieldSource, fieldDate                   = 4, 5
	fieldUnits, fieldScaleX, fieldScaleY     = 8, 9, 10
	fieldFormat, fieldDepth                  = 11, 12
)

func (b *builder) taggedImage(recordType int, img Image, date string) *an2k.Record {
	record := an2k.NewTagged(recordType, b.nextIDC(), 3)
	record.SetText(fieldSource, b.source())
	record.SetText(fieldDate, date)
	record.SetInt(fieldWidth, img.Width)
	record.SetInt(fieldHeight, img.Height)
	// Units of 1 are pixels per inch; with 0 the scales give only the pixels' shape.
	record.SetInt(fieldUnits, min(img.PPI, 1))
	record.SetInt(fieldScaleX, max(img.PPI, 1))
	record.SetInt(fieldScaleY, max(img.PPI, 1))
	record.SetText(fieldFormat, string(img.Format))
	record.SetInt(fieldDepth, 8*img.bytesPerPixel())
	record.Data = img.Data
	return record
}

func (img Image) bytesPerPixel() int {
	if img.Color {
		return 3
	}
	return 1
}

func (img Image) colorSpace() string {
	if img.Color {
		return "SRGB"
	}
	return "GRAY"
}

func (b *builder) datePrinted() string {
	return cmp.Or(b.printed, b.Form.Get("DAT"))
}

// source fills a short ORI with blanks to the nine characters that the editions before 2011 ask for.
func (b *builder) source() string {
	const edition2011 = "0500"
	if b.Profile.Encoding.Version >= edition2011 {
		return b.Form.Get("ORI")
	}
	return fmt.Sprintf("%-9s", b.Form.Get("ORI"))
}
