package imagefile

import (
	"bytes"
	"path/filepath"
	"strings"

	"livescan/internal/sys/message"
)

// Document is a scanner's file of one page or more. A page is decoded only when it is asked for.
type Document struct {
	path, format string
	pages        []func() (stored, error)
}

// HasDocumentExtension reports whether a file's name ends like that of a file that Open reads.
func HasDocumentExtension(name string) bool {
	return HasImageExtension(name) || strings.EqualFold(filepath.Ext(name), ".pdf")
}

// Open reads anything that Read does, a TIFF file of several pages, or a PDF
// whose pages are scanned images. Errors name the file.
func Open(path string) (*Document, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, err
	}
	return OpenBytes(path, data)
}

// OpenBytes is Open for a file that is already in memory.
func OpenBytes(path string, data []byte) (doc *Document, err error) {
	f, known := formatOf(data)
	doc = &Document{path: path, format: f.name}
	switch {
	case bytes.HasPrefix(data, []byte(pdfSignature)):
		doc.format = "PDF"
		doc.pages, err = pdfPages(data)
	case !known:
		return nil, named(path, unknownFormat(data))
	case f.name == "TIFF":
		var directories []directory
		directories, err = tiffPages(data)
		for _, d := range directories {
			doc.pages = append(doc.pages, d.decode)
		}
	default:
		doc.pages = append(doc.pages, func() (stored, error) { return f.decode(data) })
	}
	if len(doc.pages) > MaxPages {
		err = errTooManyPages()
	}
	if err != nil {
		return nil, named(path, explain(doc.format, err))
	}
	return doc, nil
}

func errTooManyPages() error {
	return refusal{message.Errorf("The file has more than the limit of %d pages. Split it into smaller files.",
		MaxPages)}
}

// Pages returns the number of pages, which is at least 1.
func (d *Document) Pages() int { return len(d.pages) }

// Page decodes a page, counted from 1.
func (d *Document) Page(number int) (Image, error) {
	if number < 1 || number > len(d.pages) {
		return Image{}, message.Errorf("%s has no page %d. Choose a page from 1 to %d.", d.path, number, len(d.pages))
	}
	picture, err := d.pages[number-1]()
	if err != nil {
		return Image{}, named(d.path, explain(d.format, err))
	}
	img, err := picture.upright()
	return img, named(d.path, err)
}
