package card

import "livescan/internal/format/imagefile"

// Image is one scanned page: its pixels in Gray, and in PPI the resolution that its file states, or 0.
type Image = imagefile.Image

// Document is a scanner's file. Pages counts its pages, and Page decodes one, counted from 1.
type Document = imagefile.Document

// Open reads a PNG, JPEG, BMP, TIFF, PGM or WSQ file, or a PDF whose pages are scanned images, for FindIn.
func Open(path string) (*Document, error) { return imagefile.Open(path) }
