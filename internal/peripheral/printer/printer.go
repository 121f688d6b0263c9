// Package printer hands PDF files to the system for printing, unscaled: to CUPS,
// or on Windows to the PDF viewer. Neither says whether paper came out, so a
// job is only ever "sent".
package printer

import (
	"context"
	"errors"
	"slices"
	"time"

	"livescan/internal/format/pdf"
	"livescan/internal/sys/message"
)

// patience bounds each wait for the print service.
const patience = 30 * time.Second

// Printer is one of the system's printers.
type Printer struct {
	Name    string `json:"name"`
	Default bool   `json:"default"`
	// Paused printers keep their jobs until someone resumes them.
	Paused bool `json:"paused"`
	// Discovered printers were seen by the system, but nobody has set them up here.
	Discovered bool `json:"discovered,omitempty"`
}

// Job is one file to print.
type Job struct {
	// Printer is a name from List.
	Printer string
	// Title shows in the print queue and its logs, so it must not name a person.
	Title    string
	PDF      []byte
	Size     pdf.Size
	TwoSided bool
	// Folder is a private place for the file while a viewer has it open.
	Folder string
}

// Receipt says what became of a job.
type Receipt struct {
	Printer string `json:"printer"`
	// ID is the print service's name for the job.
	ID string `json:"job,omitempty"`
	// Paused says that the job waits in a paused queue.
	Paused bool `json:"paused,omitempty"`
	// InViewer says that the file was opened for the operator to print.
	InViewer bool `json:"in_viewer,omitempty"`
}

// List returns the printers that are set up on this computer, and those that it has discovered.
func List(ctx context.Context) ([]Printer, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return list(ctx)
}

// Choose returns the printer with a name or, for no name, the default or the only one that is set up.
// A card never goes unasked to a discovered printer, which may stand in another office.
func Choose(printers []Printer, name string) (Printer, error) {
	setUp := slices.DeleteFunc(slices.Clone(printers), func(p Printer) bool { return p.Discovered })
	if name == "" && len(setUp) == 1 && !slices.ContainsFunc(printers, func(p Printer) bool { return p.Default }) {
		return setUp[0], nil
	}
	for _, p := range printers {
		if p.Name == name || name == "" && p.Default {
			return p, nil
		}
	}
	switch {
	case name != "":
		return Printer{},
			message.Errorf("There is no printer called %q on this computer. Choose another printer, or save a PDF.",
				name)
	case len(printers) > 0:
		return Printer{}, errors.New("No printer has been chosen. Choose one in the printer settings.")
	}
	return Printer{}, errors.New("This computer has no printer. Add one in the system's settings, or save a PDF.")
}

// Send hands a job over.
func Send(ctx context.Context, job Job) (Receipt, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return send(ctx, job)
}
