package flatbed

import (
	"math"

	"livescan/internal/format/imagefile"
	"livescan/internal/sys/message"
)

// readPages gives keep each page of a document, which may be in another format than was asked for.
func (t ticket) readPages(document []byte, keep func(Page) error) error {
	unreadable := func(err error) error {
		return message.Errorf("The scanner sent a page that cannot be read (%w). Scan it again.", err)
	}
	doc, err := imagefile.OpenBytes("eSCL", document)
	if err != nil {
		return unreadable(err)
	}
	for number := range doc.Pages() {
		img, err := doc.Page(number + 1)
		if err != nil {
			return unreadable(err)
		}
		ppi, err := t.resolutionOf(img)
		if err != nil {
			return err
		}
		page := Page{PNG: imagefile.EncodePNG(img.Gray, ppi)}
		if imagefile.FormatName(document) == "PDF" {
			page.Warnings = CheckPage(page.PNG)
		} else {
			page.Warnings = CheckPage(document)
		}
		if err := keep(page); err != nil {
			return err
		}
	}
	return nil
}

// resolutionOf holds a page's size against the area that was asked for, because a scanner may use another resolution
// without saying so. It returns 0 for a page that was trimmed and states none: the card's own size must then tell.
func (t ticket) resolutionOf(img imagefile.Image) (float64, error) {
	const slack = 0.02 // scanners round a page's sides
	asked := float64(t.ppi)
	near := func(a, b float64) bool { return math.Abs(a-b) <= slack*b }
	across := float64(img.Gray.Rect.Dx()) * unitsPerInch / float64(t.width)
	down := float64(img.Gray.Rect.Dy()) * unitsPerInch / float64(t.height)
	stated := img.PPI
	if imagefile.IsPlaceholderPPI(stated) {
		stated = 0
	}
	used := stated
	switch {
	case near(across, asked) && (near(down, asked) || t.feeder && down < asked):
		return asked, nil
	case near(down, across) || across > asked*(1+slack):
		used = across
	case stated == 0:
		return 0, nil
	case near(stated, asked):
		return asked, nil
	}
	return 0, message.Errorf("The scanner was asked for %d ppi and sent a page of about %d ppi. "+
		"Scan to a file with its own program, or use another scanner.", t.ppi, int(math.Round(used)))
}
