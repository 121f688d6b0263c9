package settings

import (
	"maps"

	"livescan/internal/sys/message"
	"livescan/internal/task/cardprint"
)

// Printing is where and on what cards are printed.
type Printing struct {
	// Printer is the printer to use; empty is the system's default.
	Printer string `toml:"printer"`
	// TextPaper is the paper for rap sheets and other text: letter or a4.
	TextPaper cardprint.Paper `toml:"text_paper"`
	// Printers holds what has been set up for each printer, by its name.
	Printers map[string]Printer `toml:"printers"`
}

// Printer is how one printer prints cards. The zero value is blank card stock, one side at a time.
type Printer struct {
	cardprint.Media
	TwoSided bool `toml:"two_sided" json:"two_sided"`
	// Model is the maker, model and serial number for the printer's mark on each card.
	Model string `toml:"model" json:"model"`
}

// With returns a copy of p that has a new set-up for one printer.
func (p Printing) With(name string, setup Printer) Printing {
	printers := map[string]Printer{}
	maps.Copy(printers, p.Printers)
	printers[name] = setup
	p.Printers = printers
	return p
}

func (p Printing) check() error {
	for name, setup := range p.Printers {
		if err := setup.Check(); err != nil {
			return message.Errorf("Printer %q: %w", name, err)
		}
	}
	return nil
}
