package viewer

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"livescan/internal/task/inspection"
	"livescan/nistbuild/finding"
	"livescan/ui/internal/kit"
)

// place is a field by its index in a record; wholeRecord stands for the record itself.
type place struct{ record, field int }

const wholeRecord = -1

func (s *screen) placeOf(f finding.Finding) place {
	record, field := inspection.Locate(s.doc.Records, f)
	return place{record, field}
}

// show displays a document, keeping the selection where it was.
func (s *screen) show(doc *inspection.Document) {
	record, field, found := max(0, s.records.selected), s.fields.selected, s.findings.selected
	if !slices.Equal(doc.Findings, s.doc.Findings) {
		found = -1
	}
	s.doc, s.tones = doc, map[place]kit.Tone{}
	for _, f := range doc.Findings {
		at := s.placeOf(f)
		for _, marked := range []place{at, {at.record, wholeRecord}} {
			s.tones[marked] = max(s.tones[marked], kit.ToneOf(f))
		}
	}
	s.records.fill(len(doc.Records), func(i int) row {
		return row{s.icon(place{i, wholeRecord}),
			[]string{kit.T("Type-%d", doc.Records[i].Type), recordTitle(doc.Records[i])}}
	})
	s.findings.fill(len(doc.Findings), func(i int) row {
		f := doc.Findings[i]
		return row{kit.ToneOf(f).Icon(),
			[]string{kit.T("Record %d", s.placeOf(f).record+1) + ", " + cmp.Or(f.Field, f.Code), findingText(f)}}
	})
	s.findings.mark(found)
	kit.SetVisible(s.findings.view, len(doc.Findings) > 0)
	kit.SetVisible(s.next, len(doc.Findings) > 0)
	kit.SetVisible(s.save, s.edited())
	s.verdict.Set(s.summary())
	s.profiles.show(doc.Profile)
	s.records.choose(record)
	s.fields.choose(min(field, s.fields.count-1))
	if s.shell.Page() == s.page {
		s.shell.Redraw()
	}
}

func (s *screen) icon(at place) fyne.Resource {
	if tone, found := s.tones[at]; found {
		return tone.Icon()
	}
	return nil
}

func (s *screen) summary() (kit.Tone, string) {
	errors := len(s.doc.Findings.Errors())
	warnings := len(s.doc.Findings) - errors
	switch damage := s.doc.Transaction.Damage; {
	case damage != nil:
		return kit.Bad, kit.T("The file is damaged at record %d, byte %d. This is what could be read.",
			damage.Record, damage.Offset)
	case errors > 0:
		return kit.Bad, kit.T("The file breaks these rules. Errors: %d. Warnings: %d.", errors, warnings)
	case !s.doc.ImagesChecked:
		return kit.Info, kit.T("Checking the images…")
	case warnings > 0:
		return kit.Warning, kit.T("The file keeps these rules. Warnings: %d.", warnings)
	}
	return kit.Good, kit.T("The file keeps these rules.")
}

func recordTitle(r inspection.Record) string {
	if r.Subject == "" || r.Type == 1 {
		return kit.Message(r.Kind)
	}
	if r.Position != 0 {
		return kit.FingerTitle(r.Position)
	}
	return kit.Message(r.Kind) + ", " + r.Subject
}

func findingText(f finding.Finding) string {
	return kit.FindingText(f) + " (" + f.Code + ")"
}

// record returns the selected record.
func (s *screen) record() inspection.Record { return s.doc.Records[s.records.selected] }

func (s *screen) showRecord(index int) {
	described, record := s.doc.Records[index], s.doc.Transaction.Records[index]
	s.fields.fill(len(described.Fields), func(i int) row {
		const mostShown = 40 // of thousands of minutiae
		f := described.Fields[i]
		value := strings.Join(f.Lines[:min(len(f.Lines), mostShown)], "; ")
		return row{s.icon(place{index, i}), []string{f.Tag + " " + f.Mnemonic, f.Label, value}}
	})
	hasImage := described.Image != nil
	kit.SetVisible(s.image.view, hasImage)
	kit.SetVisible(s.detail, !hasImage)
	s.large.SetEnabled(hasImage)
	s.image.show(record, described)
	s.add.SetEnabled(s.doc.Transaction.Damage == nil &&
		len(inspection.Addable(s.doc.Transaction, s.doc.Profile, index)) > 0)
	s.showField(wholeRecord)
}

func (s *screen) showField(index int) {
	title, text := recordTitle(s.record()), kit.T("Choose a field to see all of it here.")
	if index != wholeRecord {
		f := s.record().Fields[index]
		start, whole := excerpt(f.Text())
		if title, text = fieldTitle(f.Tag, f.Mnemonic, f.Label), start; !whole {
			text = kit.T("Press Enter to read all of this field.") + "\n\n" + start + "…"
		}
	}
	s.detailTitle.SetText(oneLine(title))
	s.detailText.SetText(text)
	s.detail.ScrollToTop()
	s.edit.SetEnabled(index != wholeRecord)
	here := place{s.records.selected, index}
	if chosen := s.findings.selected; chosen >= 0 && s.placeOf(s.doc.Findings[chosen]) == here {
		s.explain(chosen)
	} else {
		s.explain(slices.IndexFunc(s.doc.Findings, func(f finding.Finding) bool { return s.placeOf(f) == here }))
	}
}

// explain shows the whole of a finding under the fields; -1 shows none.
func (s *screen) explain(index int) {
	if index >= 0 {
		f := s.doc.Findings[index]
		s.note.Set(kit.ToneOf(f), oneLine(findingText(f)))
	} else {
		s.note.Set(kit.Info, "")
	}
	fitBanner(s.fieldPane)
	s.fields.ScrollTo(s.fields.selected)
}

// fitBanner lays a pane out twice, because wrapped text knows its height only once it has its width.
func fitBanner(pane *fyne.Container) {
	for range 2 {
		pane.Layout.Layout(pane.Objects, pane.Size())
	}
}

// jumpTo selects the record and field that a finding is about.
func (s *screen) jumpTo(index int) {
	at := s.placeOf(s.doc.Findings[index])
	s.records.choose(at.record)
	s.fields.choose(at.field)
}

func (s *screen) nextFinding() {
	s.findings.choose((s.findings.selected + 1) % s.findings.count)
	s.focus(s.fields)
}
