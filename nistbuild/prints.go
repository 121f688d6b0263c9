package nistbuild

import (
	"cmp"
	"image"
	"slices"
	"strconv"
	"strings"

	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

const printPPI = 500

// The fields of Type-14 beyond those of every tagged image.
const (
	fieldFinger, fieldAbsent                    = 13, 18
	fieldSegments, fieldCertainty, fieldQuality = 21, 23, 24
)

// notAttempted is the score, and unregistered the scorer, of a station with no vendor number.
const notAttempted = 254

var unregistered = Scorer{Vendor: "0000", Algorithm: 1}

func (b *builder) positions() []finger.Position {
	positions := make([]finger.Position, len(b.Prints))
	for i, p := range b.Prints {
		positions[i] = p.Position
	}
	return positions
}

func (b *builder) addPrints() {
	if b.kind.Prints == profile.PrintsNone {
		if len(b.Prints) > 0 {
			b.report(finding.Errorf(finding.CodeBadRecord,
				"This %s transaction carries no fingerprints. Leave them out, or choose another type of transaction.",
				b.kind.Code))
		}
		return
	}
	positions := b.positions()
	b.layout = b.kind.LayoutFor(b.Form, positions)
	b.report(b.kind.CheckPrints(b.layout, positions, b.Absences)...)
	for i, p := range b.Prints {
		if found := b.checkPrint(p, i > 0 && positions[i-1] == p.Position); found != nil {
			b.report(found.At(p.Position)...)
		} else if b.layout == profile.TenPrintType4 {
			b.records = append(b.records, type4(b.nextIDC(), impression(p), p.Position, p.image()))
		} else {
			b.records = append(b.records, b.type14(p))
		}
	}
}

func (b *builder) checkPrint(p Print, repeated bool) finding.List {
	name, limit := p.Position.Name(), b.Profile.MaxImageSize(p.Position)
	var f finding.Finding
	switch {
	case !slices.Contains(b.layout.Positions(), p.Position):
		f = finding.Errorf(finding.CodeWrongImageType,
			"The image of the %s is not part of this set of prints (%s). Leave it out, or choose another set.",
			name, b.layout)
	case repeated:
		f = finding.Errorf(finding.CodeDuplicateFinger, "There are two prints of the %s. Keep one.", name)
	case len(p.WSQ) == 0 || p.Width < 1 || p.Height < 1:
		f = finding.Errorf(finding.CodeWrongImageType, "The image of the %s is empty. Take the print again.", name)
	case p.Width > limit.X || p.Height > limit.Y:
		f = finding.Errorf(finding.CodeOutOfRange,
			"The image of the %s is %d x %d pixels, and the limit is %d x %d. Crop it around the print.",
			name, p.Width, p.Height, limit.X, limit.Y)
	case b.layout == profile.Flats && len(p.segments()) < len(b.Absences.Present(p.Position)):
		f = finding.Errorf(finding.CodePatternArea, "Only %d fingers were found in the image of the %s, "+
			"where %d are expected. Take it again with the fingers flat and apart, or mark the missing one.",
			len(p.segments()), name, len(b.Absences.Present(p.Position)))
	default:
		return nil
	}
	return finding.List{f}
}

func (p Print) image() Image {
	return Image{Data: p.WSQ, Format: WSQ, Width: p.Width, Height: p.Height, PPI: printPPI}
}

// segments returns one box for each finger that the image shows, within the image.
func (p Print) segments() []Segment {
	var kept []Segment
	for _, f := range p.Position.Fingers() {
		if i := slices.IndexFunc(p.Segments, func(s Segment) bool { return s.Finger == f }); i >= 0 {
			s := p.Segments[i]
			if s.Box = s.Box.Intersect(image.Rect(0, 0, p.Width, p.Height)); !s.Box.Empty() {
				kept = append(kept, s)
			}
		}
	}
	return kept
}

// impression returns the code of ANSI/NIST Table 11.
func impression(p Print) int {
	const rolled, paper = 1, 2
	code := 0
	if p.Position.IsRolled() {
		code += rolled
	}
	if p.Paper {
		code += paper
	}
	return code
}

func type4(idc, impression int, position finger.Position, img Image) *an2k.Record {
	const fieldPosition, fieldCompression = 4, 8
	record := an2k.NewBinary(4, idc)
	record.SetInt(fieldImpression, impression)
	record.SetInt(fieldPosition, int(position))
	record.SetInt(fieldWidth, img.Width)
	record.SetInt(fieldHeight, img.Height)
	record.SetInt(fieldCompression, compressionCodes[img.Format])
	record.Data = img.Data
	return record
}

func (b *builder) type14(p Print) *an2k.Record {
	record := b.taggedImage(14, p.image(), b.datePrinted())
	record.SetInt(fieldImpression, impression(p))
	record.SetInt(fieldFinger, int(p.Position))
	var absent, boxes, certainty, quality [][]string
	for _, f := range p.Position.Fingers() {
		if why := b.Absences[f]; why != "" && len(p.Position.Fingers()) > 1 {
			absent = append(absent, []string{strconv.Itoa(int(f)), string(why)})
		}
	}
	for _, s := range p.segments() {
		boxes = append(boxes, decimals(int(s.Finger), s.Box.Min.X, s.Box.Max.X-1, s.Box.Min.Y, s.Box.Max.Y-1))
		certainty = append(certainty, b.score(s.Finger, cmp.Or(s.Certainty, notAttempted)))
		quality = append(quality, b.score(s.Finger, s.Quality))
	}
	record.Set(fieldAbsent, absent)
	record.Set(fieldSegments, boxes)
	record.Set(fieldCertainty, certainty)
	record.Set(fieldQuality, quality)
	return record
}

func (b *builder) score(f finger.Position, score int) []string {
	scorer := b.Scorer
	if scorer.Vendor == "" {
		scorer, score = unregistered, notAttempted
	}
	return append(decimals(int(f), score), strings.ToUpper(scorer.Vendor), strconv.Itoa(max(scorer.Algorithm, 1)))
}

func decimals(numbers ...int) []string {
	texts := make([]string, len(numbers))
	for i, n := range numbers {
		texts[i] = strconv.Itoa(n)
	}
	return texts
}
