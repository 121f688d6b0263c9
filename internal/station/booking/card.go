package booking

import (
	"slices"

	"livescan/capture"
	"livescan/capture/card"
	"livescan/internal/format/imagefile"
	"livescan/internal/station/audit"
	"livescan/internal/sys/message"
	"livescan/internal/task/examine"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// CardMaterial cuts a card into the material of a transaction or a paper booking.
// With wholeCard, the image of the whole form goes along with the prints.
func (s Desk) CardMaterial(c *card.Card, arranged card.Arrangement, wholeCard bool) (Material, error) {
	material := Material{Scans: examine.Scans{}, Absences: finger.Absences{}}
	for p, why := range arranged.Absences {
		if p.IsRolled() {
			material.Absences[p] = why
		}
	}
	for _, f := range slices.Concat(c.Findings, c.AskAboutEmpty(arranged.Boxes, arranged.Absences)) {
		switch f.Code {
		case card.CodeEmptyBox:
			continue // the builder asks for the reason, in the profile's own terms
		case card.CodeSeveralCards:
			f.Severity = finding.Error // the form could be the other person's
		}
		material.Findings = append(material.Findings, f)
	}
	prints := c.Cut(arranged.Boxes)
	material.Findings = append(material.Findings, examine.CheckCardMirror(c, prints, material.Absences)...)
	for _, cut := range prints {
		material.Scans[cut.Position] = examine.Scan{
			Image: cut.Image, PPI: card.PPI, Source: capture.Paper, Findings: cut.Findings, Stretch: cut.Stretch,
		}
	}
	s.station.Auditf(audit.Capture, "", nil, "%d prints read from a card", len(material.Scans))
	if !wholeCard {
		return material, nil
	}
	whole, err := ridgeImage(imagefile.Print{Image: imagefile.Image{Gray: c.Image(c.Bounds)}})
	if err != nil {
		return Material{}, message.Errorf("The image of the whole card cannot be compressed: %w", err)
	}
	material.Attachments = []nistbuild.Attachment{{Kind: profile.Card, Paper: true, Image: whole}}
	return material, nil
}

// TakesWholeCard reports whether the station's usual transaction may carry the image of a whole card.
func (s Desk) TakesWholeCard() bool {
	kind := s.station.Profile().TypeOf(NewForms(s.station).startingForm(nil))
	return kind != nil && kind.Takes(profile.Card)
}

// BookCard begins a paper booking from a card, with the card's text beside the form for typing.
func (s Desk) BookCard(c *card.Card, arranged card.Arrangement, wholeCard bool) (*Booking, error) {
	material, err := s.CardMaterial(c, arranged, wholeCard)
	if err != nil {
		return nil, err
	}
	if faults := material.Findings.Errors(); len(faults) > 0 {
		return nil, faults[0].Err()
	}
	layouts, err := s.station.ScanLayouts("")
	if err != nil {
		return nil, err
	}
	material.Header, material.CardText = cardText(c, layouts)
	return s.NewPaperBooking(material)
}
