package cardprint

import (
	"image"
	"maps"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/format/recordimage"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/message"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

const (
	// maxPrintPixels is well over a whole platen at 1000 ppi.
	maxPrintPixels = 25_000_000
	// A stated resolution outside this range is a mistake.
	leastPPI, mostPPI = 100, 4000
	usualPPI          = 500
)

// impression is one decoded print.
type impression struct {
	pixels     *image.Gray
	ppiX, ppiY float64
	// assumed says that the file gave no believable resolution.
	assumed bool
}

func (im impression) width() float64  { return float64(im.pixels.Rect.Dx()) / im.ppiX }
func (im impression) height() float64 { return float64(im.pixels.Rect.Dy()) / im.ppiY }

func (c *Card) readPrints(t *an2k.Transaction) error {
	records := recordimage.Prints(t)
	positions := slices.Sorted(maps.Keys(records))
	decoded := make([]impression, len(positions))
	err := parallel.For(len(positions), func(i int) (err error) {
		if decoded[i], err = decode(t, records[positions[i]]); err != nil {
			return message.Errorf("No card is made, because the image of the %s cannot be used. %w",
				positions[i].Name(), err)
		}
		return nil
	})
	if err != nil {
		return err
	}
	c.prints = map[finger.Position]impression{}
	for i, p := range positions {
		c.prints[p] = decoded[i]
		if decoded[i].assumed {
			c.findings = append(c.findings, finding.Warnf(codeResolution,
				"The file gives no usable resolution for the %s. It is printed as 500 ppi and may not be life size.",
				p.Name()).At(p))
		}
	}
	if record := records[finger.BothThumbs]; record != nil {
		c.separateThumbs(record)
	}
	if others := countFingerImages(t) - len(records); others > 0 {
		c.findings = append(c.findings, finding.Warnf(codeOtherPrint,
			"Finger images left off the card because their position is unknown or repeated: %d. "+
				"See them in the viewer.", others))
	}
	return nil
}

func countFingerImages(t *an2k.Transaction) (count int) {
	for _, r := range t.Records {
		if (r.Type >= 3 && r.Type <= 6 || r.Type == 14) && recordimage.Has(r) {
			count++
		}
	}
	return count
}

func decode(t *an2k.Transaction, r *an2k.Record) (impression, error) {
	const fieldHPS, fieldVPS = 9, 10
	if info, err := recordimage.Describe(r); err == nil && info.Width*info.Height > maxPrintPixels {
		return impression{},
			message.Errorf("It has over %d million pixels, too many for a finger. Ask the sender for a sound file.",
				maxPrintPixels/1_000_000)
	}
	pixels, err := recordimage.DecodeGray(r)
	if err != nil {
		return impression{}, err
	}
	im := impression{pixels: pixels, ppiX: recordimage.PPI(t, r)}
	im.ppiY = im.ppiX
	across, _ := r.Int(fieldHPS)
	if down, _ := r.Int(fieldVPS); r.Type == 14 && across > 0 && down > 0 {
		im.ppiY *= float64(down) / float64(across)
	}
	if min(im.ppiX, im.ppiY) < leastPPI || max(im.ppiX, im.ppiY) > mostPPI {
		im.ppiX, im.ppiY, im.assumed = usualPPI, usualPPI, true
	}
	return im, nil
}

// separateThumbs fills the two plain thumb boxes from the two-thumb image of
// identification flats. Only the file's own segments say which thumb is which;
// without them the image stays whole.
func (c *Card) separateThumbs(record *an2k.Record) {
	const fieldSEG, segmentItems = 21, 5
	both := c.prints[finger.BothThumbs]
	thumbs := map[finger.Position]impression{}
	for _, items := range record.Get(fieldSEG) {
		if len(items) < segmentItems {
			continue
		}
		thumb := finger.Position(number(items[0])).Plain()
		area := image.Rect(number(items[1]), number(items[3]), number(items[2])+1, number(items[4])+1)
		cut := both
		cut.pixels = gray.Crop(both.pixels, area)
		const leastThumb = 0.25
		if min(cut.width(), cut.height()) >= leastThumb {
			thumbs[thumb] = cut
		}
	}
	boxes := []finger.Position{finger.PlainRightThumb, finger.PlainLeftThumb}
	for _, p := range boxes {
		if c.prints[p].pixels != nil || thumbs[p].pixels == nil && c.absenceCodes(p) == nil {
			return
		}
	}
	for _, p := range boxes {
		if thumbs[p].pixels != nil {
			c.prints[p] = thumbs[p]
			delete(c.prints, finger.BothThumbs)
		}
	}
}

// number reads an item that should be a number; anything else is 0.
func number(text string) int {
	n, _ := strconv.ParseUint(strings.TrimSpace(text), 10, 20)
	return int(n)
}
