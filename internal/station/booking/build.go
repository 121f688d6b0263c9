package booking

import (
	"maps"
	"slices"
	"strings"

	"livescan/capture"
	"livescan/internal/format/imagefile"
	"livescan/internal/task/examine"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/quality/sequence"
	"livescan/wsq"
)

// Material is the images of one subject, all at hand at once: a prints folder or a scanned card.
type Material struct {
	Scans examine.Scans
	// Absences add to those in the form.
	Absences    finger.Absences
	Attachments []nistbuild.Attachment
	Device      Device
	// Findings concern the material itself. An error among them cannot be overridden.
	Findings finding.List
	// Header is a PNG of a card's text, shown beside the form for typing. It is never submitted.
	Header   []byte
	CardText CardText
}

// ReadPrints reads a prints folder. A print that was cut from a card is of paper, whatever source says.
func ReadPrints(dir string, source capture.Source) (Material, error) {
	prints, findings, err := imagefile.ReadPrintsFolder(dir)
	material := Material{Scans: examine.Scans{}, Findings: findings}
	for p, file := range prints {
		scan := examine.Scan{Image: file.Gray, PPI: file.PPI, WSQ: file.WSQ, Source: source}
		if file.FromCard {
			scan.Source = capture.Paper
		}
		material.Scans[p] = scan
	}
	return material, err
}

// Build checks and compresses material and builds its transaction under the
// station's profile. An override reason accepts prints that fail their checks.
func (s Builder) Build(form profile.Form, material Material, override string) (Built, error) {
	d := NewDesk(s.station).newDraft(form)
	d.take(material)
	d.chooseLayout(s.station.Profile(), material.Scans)
	scans, findings := material.wanted(s.station.Profile(), d.Form, d.Prints.Absences)
	if findings.HasErrors() {
		// The prints cannot be judged, but the form's faults are worth knowing in the same run.
		_, faults := s.station.Profile().Normalize(NewForms(s.station).withAgency(d.Form), s.station.Now())
		return Built{Findings: append(faults, findings...)}, nil
	}
	all, err := examine.All(s.station.Profile(), scans, d.Prints.Absences)
	if err != nil {
		return Built{}, err
	}
	var hand sequence.Set
	subject := examine.Subject{}
	for _, one := range all {
		one.Features.PutInto(&hand)
		subject.Put(one.Features)
	}
	order := hand.Check()
	prints, withheld := map[finger.Position]capture.Print{}, false
	override = strings.TrimSpace(override)
	for p, one := range all {
		examine.NoteSequence(&one.Print, p, order)
		switch {
		case override == "" || one.State() != capture.Failed:
		case s.inBatch && len(one.Suspect()) > 0:
			withheld = true
		default:
			one.Accept(override, s.station.Operator())
		}
		prints[p] = one.Print
	}
	if withheld {
		findings = append(findings,
			finding.Warnf("not-overridden", "A batch's override does not accept prints that may "+
				"be the wrong ones. Look at this card. If it is right, open it in the window or build it by itself, "+
				"with a reason."))
	}
	built, err := s.assemble(s.station.Profile(), d, checkedPrints{prints, subject, override})
	built.Findings = append(built.Findings, findings...)
	s.auditBuilt(built)
	return built, err
}

// chooseLayout notes in the form a layout that only the scans imply, so that a correction keeps it.
func (d *draft) chooseLayout(rules *profile.Profile, scans examine.Scans) {
	if kind := rules.TypeOf(d.Form); kind != nil {
		if layout := kind.LayoutFor(d.Form, slices.Collect(maps.Keys(scans))); layout != kind.LayoutOf(d.Form) {
			d.Form.Set(profile.LayoutKey, string(layout))
		}
	}
}

// wanted returns the scans that the form's layout carries, with a two-thumb
// image split where the layout wants single thumbs, and the material's findings.
func (m Material) wanted(rules *profile.Profile, form profile.Form,
	absent finger.Absences) (examine.Scans, finding.List) {
	scans, findings := maps.Clone(m.Scans), slices.Clone(m.Findings)
	kind := rules.TypeOf(form)
	if kind == nil || kind.Prints == profile.PrintsNone {
		return scans, findings // the builder says what is wrong
	}
	positions := kind.LayoutOf(form).Positions()
	if both, ok := scans[finger.BothThumbs]; ok && !slices.Contains(positions, finger.BothThumbs) {
		thumbs, doubts := examine.SplitThumbs(both, absent)
		if len(thumbs) == 0 {
			findings = append(findings, doubts...)
		}
		delete(scans, finger.BothThumbs)
		maps.Copy(thumbs, scans) // a thumb's own image comes first
		scans = thumbs
	}
	for _, p := range slices.Sorted(maps.Keys(scans)) {
		if !slices.Contains(positions, p) {
			delete(scans, p)
			findings = append(findings,
				finding.Warnf("unused", "This transaction has no place for this image, so it was left out.").At(p))
		} else if size := scans[p].Image.Rect.Size(); min(size.X, size.Y) < wsq.MinSide {
			findings = append(findings,
				finding.Errorf(finding.CodePatternArea,
					"The image is %d by %d pixels, too small to hold a print. Take or scan it again.", size.X, size.Y).
					At(p))
		}
	}
	return scans, findings
}
