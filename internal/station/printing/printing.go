package printing

import (
	"cmp"
	"context"
	"path/filepath"

	"livescan/capture/cardlayout"
	"livescan/internal/format/pdf"
	"livescan/internal/peripheral/printer"
	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/settings"
	"livescan/internal/sys/message"
	"livescan/internal/task/cardprint"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
)

// Printout is pages that are ready to be shown, saved or printed.
type Printout struct {
	*pdf.Document
	// Findings are warnings of what the pages could not show as it is.
	Findings finding.List

	// kind says what it is, for logs; tcn is empty unless it is a card.
	kind, tcn string
	twoSided  bool
}

// FileName suggests a name for the PDF file.
func (p *Printout) FileName() string {
	if p.tcn != "" {
		return "card-" + p.tcn + ".pdf"
	}
	return cmp.Or(p.Title, p.kind) + ".pdf"
}

// Only returns one page of the printout, counted from 1, so that a card can be turned over by hand.
func (p *Printout) Only(number int) (*Printout, error) {
	if number < 1 || number > len(p.Pages) {
		return nil, message.Errorf("There is no page %d. Choose one from 1 to %d.", number, len(p.Pages))
	}
	one := *p
	one.Document, one.twoSided = &pdf.Document{Title: p.Title, Pages: p.Pages[number-1 : number]}, false
	return &one, nil
}

// Settings returns the printer settings as they now stand, since they can change without a restart.
func (s Service) Settings() (settings.Printing, error) {
	stored, err := settings.Load(s.station.Home)
	return stored.Printing, err
}

// SaveSettings replaces the printer settings.
func (s Service) SaveSettings(printing settings.Printing) error {
	return s.station.ChangeSettings(func(stored *settings.Settings) { stored.Printing = printing })
}

// ReadCard prepares the card of a transaction file from any source.
func (s Service) ReadCard(file []byte) (*cardprint.Card, error) {
	t, err := an2k.Parse(file)
	if t == nil {
		return nil, err
	}
	return cardprint.Read(t, inspection.Fitting(t, s.station.Profile(), s.station.Now()))
}

// DrawCard lays a card out for a printer, which may be unnamed. An empty layout is the usual one for the card.
func (s Service) DrawCard(card *cardprint.Card, layoutName, printerName string,
	setup settings.Printer) (*Printout, error) {
	layout, err := cardlayout.Load(cmp.Or(layoutName, card.UsualLayout()))
	if err != nil {
		return nil, err
	}
	doc, findings, err := card.Draw(cardprint.Options{
		Layout: layout, Media: setup.Media, Printer: cmp.Or(setup.Model, printerName),
		AgencyName: s.station.Settings.Agency.Name, AgencyORI: s.station.Settings.Agency.ORI,
		Training: s.station.Training, Now: s.station.Now(),
	})
	if err != nil {
		return nil, err
	}
	// The back of a pre-printed card that the layout does not describe is already full.
	twoSided := setup.TwoSided && (!setup.Overlay || len(layout.Back.Blocks) > 0)
	sides := 1
	if twoSided {
		sides = 2
	}
	if setup.Overlay && printerName != "" && len(doc.Pages) > sides {
		findings = append(findings, finding.Warnf("several-pages",
			"Printed all at once, the later pages would land on the front of further pre-printed cards. "+
				"Print one page at a time, turning the card over or loading a blank one."))
	}
	return &Printout{Document: doc, Findings: findings, kind: "card", tcn: card.TCN, twoSided: twoSided}, nil
}

// DrawAlignment lays out the page that tests a printer. An empty layout is the FD-258.
func DrawAlignment(layoutName string, media cardprint.Media) (*Printout, error) {
	layout, err := cardlayout.Load(cmp.Or(layoutName, cardlayout.FD258))
	if err != nil {
		return nil, err
	}
	doc, err := cardprint.Alignment(layout, media)
	if err != nil {
		return nil, err
	}
	return &Printout{Document: doc, kind: "alignment page"}, nil
}

// DrawText lays out plain text, such as a rap sheet.
func (s Service) DrawText(title, text string, paper cardprint.Paper, twoSided bool) (*Printout, error) {
	if s.station.Training {
		title = "TRAINING - " + title
	}
	doc, err := cardprint.Text(title, text, paper)
	if err != nil {
		return nil, err
	}
	return &Printout{
		Document: doc, Findings: cardprint.CheckText(title + "\n" + text), kind: "text", twoSided: twoSided,
	}, nil
}

// ExportPDF saves a printout as a PDF file, and logs that it left the station.
func (s Service) ExportPDF(p *Printout, save station.Save) error {
	file, err := p.Bytes()
	if err == nil {
		err = save(file)
	}
	s.station.Auditf(audit.Export, p.tcn, err, "%s as PDF", p.kind)
	return err
}

// Print sends a printout to a printer; with no name, to the system's default.
func (s Service) Print(ctx context.Context, p *Printout, printerName string) (receipt printer.Receipt, err error) {
	defer func() { s.station.AuditOutcome(audit.Print, p.tcn, p.kind, err) }()
	file, err := p.Bytes()
	if err != nil {
		return printer.Receipt{}, err
	}
	return printer.Send(ctx, printer.Job{
		Printer: printerName, Title: "livescan " + p.kind, PDF: file, Size: p.Pages[0].Size,
		TwoSided: p.twoSided, Folder: filepath.Join(s.station.Dir(), "printing"),
	})
}
