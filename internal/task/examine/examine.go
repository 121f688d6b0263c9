// Package examine crops, checks and compresses prints, and compares those of one subject with each other.
package examine

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"image"
	"maps"
	"slices"

	"livescan/capture"
	"livescan/capture/slap"
	"livescan/internal/format/imagefile"
	"livescan/internal/pixel/gray"
	"livescan/internal/sys/message"
	"livescan/internal/sys/parallel"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/quality"
	"livescan/wsq"
)

// Scan is one image as a scanner, a card or a file gave it, before any check.
type Scan struct {
	Image *image.Gray
	// PPI is zero where it is not known.
	PPI float64
	// WSQ holds the image's compressed bytes if it came compressed.
	WSQ    []byte
	Source capture.Source
	// Findings are those of the capture itself, such as a slip.
	Findings finding.List
	Stretch  *capture.Stretch
}

// Scans holds images by position.
type Scans map[finger.Position]Scan

// simulatedNote travels inside a simulated print's bytes, so that any station knows it for one.
const simulatedNote = "livescan TRAINING print, not for a real transaction"

// NotedAsSimulated reports whether a compressed print says that it is synthetic.
func NotedAsSimulated(image []byte) bool {
	const noteWithin = 512
	return bytes.Contains(image[:min(len(image), noteWithin)], []byte(simulatedNote))
}

// Result is a print together with what the sequence check needs of it.
type Result struct {
	capture.Print
	Features Analysis
}

// All examines each scan, on all cores.
func All(rules *profile.Profile, scans Scans, absent finger.Absences) (map[finger.Position]Result, error) {
	positions := slices.Sorted(maps.Keys(scans))
	slices.Reverse(positions) // the slow slaps first, so that the cores finish together
	results := make([]Result, len(positions))
	err := parallel.For(len(positions), func(i int) (err error) {
		results[i], err = one(rules, positions[i], scans[positions[i]], absent)
		return err
	})
	all := map[finger.Position]Result{}
	for i, p := range positions {
		all[p] = results[i]
	}
	return all, err
}

// Judged is a scan as a transaction would carry it, with the results of the print checks.
type Judged struct {
	// Print has no ID and no bytes yet.
	capture.Print
	// Area is the part of the scan that is kept. Subject holds its pixels, as they were checked.
	Area    image.Rectangle
	Subject quality.Print
	Report  quality.Report

	tips slap.Result
}

// Judge crops a scan to its position's limit and checks it. At position zero, which is not known, it crops nothing.
func Judge(rules *profile.Profile, p finger.Position, scan Scan, absent finger.Absences) Judged {
	img := scan.Image
	j := Judged{Area: img.Rect}
	if p != 0 {
		j.tips = segment(p, img, absent)
		j.Area = cropArea(img, rules.MaxImageSize(p), j.tips)
	}
	if j.Area != img.Rect {
		img, j.tips = gray.Crop(img, j.Area), shifted(j.tips, j.Area)
	}
	j.Print = capture.Print{
		Width: img.Rect.Dx(), Height: img.Rect.Dy(), Source: scan.Source, Stretch: scan.Stretch,
		Origin: scan.Findings.At(p),
	}
	j.Subject, j.Report = check(&j.Print, p, img, scan.PPI, j.tips, absent)
	return j
}

// one judges a scan and compresses it.
func one(rules *profile.Profile, p finger.Position, scan Scan, absent finger.Absences) (Result, error) {
	j := Judge(rules, p, scan, absent)
	img, compressed := j.Subject.Image, scan.WSQ
	if compressed != nil && j.Area != scan.Image.Rect {
		compressed = nil
		j.Origin = append(slices.Clip(j.Origin), finding.Warnf("recompressed", "This WSQ image is over the size "+
			"limit, so it was cropped and compressed again. Give the uncompressed image if you have it.").At(p))
	}
	if compressed == nil {
		var encoded bytes.Buffer
		options := wsq.Options{PPI: imagefile.PrintPPI}
		if scan.Source == capture.Simulated {
			options.Note = simulatedNote
		}
		if err := wsq.Encode(&encoded, img, &options); err != nil {
			return Result{}, message.Errorf("The image of the %s cannot be compressed: %w", p.Name(), err)
		}
		compressed = encoded.Bytes()
	}
	j.ID, j.WSQ = ContentID(compressed), compressed
	requireEveryFinger(&j.Print, p, j.tips)
	return Result{Print: j.Print, Features: Analyze(p, img, j.tips)}, nil
}

// Again reads a stored print again, to restore its features. The checks are
// made again only if it should now show other fingers, because the earlier ones saw uncompressed pixels.
func Again(p finger.Position, stored capture.Print, absent finger.Absences) (Result, error) {
	img, err := wsq.DecodeGray(stored.WSQ)
	if err != nil {
		return Result{}, message.Errorf("The stored image of the %s is damaged (%w). Retake it.", p.Name(), err)
	}
	tips := segment(p, img, absent)
	if !slices.Equal(stored.Fingers, absent.Present(p)) {
		check(&stored, p, img, imagefile.PrintPPI, tips, absent)
		requireEveryFinger(&stored, p, tips)
	}
	return Result{Print: stored, Features: Analyze(p, img, tips)}, nil
}

// check fills in the results of the print checks.
func check(taken *capture.Print, p finger.Position, img *image.Gray, ppi float64, tips slap.Result,
	absent finger.Absences) (quality.Print, quality.Report) {
	subject := quality.Print{Image: img, PPI: ppi, Position: p, Paper: taken.Source == capture.Paper, Absent: absent}
	several := len(p.Fingers()) > 1
	if several {
		for _, tip := range tips.Fingers {
			subject.Fingers = append(subject.Fingers, quality.Finger{Position: tip.Position, Box: tip.Box})
		}
	}
	report := quality.Check(subject)
	taken.Fingers, taken.Score, taken.DynamicRange = absent.Present(p), report.Score, report.DynamicRange
	taken.Quality, taken.Segments = report.Findings.At(p), nil
	if !several {
		return subject, report
	}
	taken.Quality = append(tips.Findings.At(p), taken.Quality...)
	for _, scored := range report.Fingers {
		if scored.Position.IsRolled() {
			taken.Segments = append(taken.Segments,
				capture.Segment{Finger: scored.Position, Box: scored.Box, Score: scored.Score})
		}
	}
	return subject, report
}

// cropArea returns the part of img to keep. In a plain image the fingertips
// matter more than the lower joints, however much skin those show.
func cropArea(img *image.Gray, limit image.Point, tips slap.Result) image.Rectangle {
	if limit == (image.Point{}) {
		return img.Rect
	}
	area := quality.FitWithin(img, limit.X, limit.Y)
	var needed image.Rectangle
	for _, tip := range tips.Fingers {
		needed = needed.Union(tip.Box)
	}
	if needed.Empty() {
		return area
	}
	return area.Add(image.Pt(
		slide(area.Min.X, area.Max.X, needed.Min.X, needed.Max.X),
		slide(area.Min.Y, area.Max.Y, needed.Min.Y, needed.Max.Y),
	))
}

// slide returns the least move that makes a window cover a span, or that centers it on a longer one.
func slide(windowMin, windowMax, spanMin, spanMax int) int {
	if spanMax-spanMin > windowMax-windowMin {
		return (spanMin + spanMax - windowMin - windowMax) / 2
	}
	return min(0, spanMin-windowMin) + max(0, spanMax-windowMax)
}

// shifted returns the fingertips as they lie in an image cropped to area.
func shifted(tips slap.Result, area image.Rectangle) slap.Result {
	fingers := make([]slap.Finger, 0, len(tips.Fingers))
	for _, tip := range tips.Fingers {
		tip.Box, tip.Centre = tip.Box.Intersect(area).Sub(area.Min), tip.Centre.Sub(area.Min)
		if !tip.Box.Empty() {
			fingers = append(fingers, tip)
		}
	}
	tips.Fingers = fingers
	return tips
}

// SplitThumbs turns a two-thumb scan into scans of the plain thumbs. If a thumb
// cannot be told, the findings say so and both images carry them.
func SplitThumbs(both Scan, absent finger.Absences) (Scans, finding.List) {
	images, findings := slap.SplitThumbs(both.Image, absent)
	thumbs := Scans{}
	for p, img := range images {
		thumbs[p] = Scan{
			Image: img, PPI: both.PPI, Source: both.Source, Findings: slices.Concat(both.Findings, findings),
		}
	}
	return thumbs, findings
}

// ContentID names bytes by their content, so that a queued file's images can be found again.
func ContentID(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:12])
}

// SourceOf reads the impression type: 2 and 3 are plain and rolled prints on paper.
func SourceOf(r *an2k.Record) capture.Source {
	if impression := r.Text(3); impression == "2" || impression == "3" {
		return capture.Paper
	}
	return capture.Live
}
