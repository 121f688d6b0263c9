package cli

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"livescan/internal/peripheral/printer"
	"livescan/internal/station/printing"
	"livescan/internal/station/settings"
	"livescan/internal/task/cardprint"
)

func init() { registerCard(cardPrintersCommand) }

type printerRow struct {
	printer.Printer
	// Chosen marks the printer that --send uses.
	Chosen bool             `json:"chosen"`
	Setup  settings.Printer `json:"setup"`
}

func cardPrintersCommand(e *env) *cobra.Command {
	var media mediaFlags
	var use bool
	var model string
	command := &cobra.Command{
		Use:   "printers [NAME]",
		Short: "List the printers, or save one's stock and offsets",
		Example: `  livescan card printers
  livescan card printers Cards --use --overlay --right 1.5 --down -2`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			st, err := e.station()
			if err != nil {
				return err
			}
			stored := st.Settings.Printing
			name := cmp.Or(args...)
			setup, err := media.applyTo(stored.Printers[name])
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("model") {
				setup.Model = model
			}
			changed := use || setup != stored.Printers[name]
			if changed && name == "" {
				return errors.New("Name the printer to set up: see 'livescan card printers'.")
			}
			printers, err := printer.List(cmd.Context())
			if err != nil {
				return err
			}
			if _, err := printer.Choose(printers, name); err != nil && name != "" {
				return err
			}
			if changed {
				if stored = stored.With(name, setup); use {
					stored.Printer = name
				}
				if err := printing.New(st).SaveSettings(stored); err != nil {
					return err
				}
			}
			return e.listPrinters(printers, stored)
		},
	}
	media.declare(command)
	command.Flags().BoolVar(&use, "use", false, "make it the station's printer")
	command.Flags().StringVar(&model, "model", "", "its maker, model and serial number, which each card states")
	return command
}

func (e *env) listPrinters(printers []printer.Printer, stored settings.Printing) error {
	chosen, err := printer.Choose(printers, stored.Printer)
	if err != nil {
		e.say("%v", err)
	}
	rows := []printerRow{}
	for _, p := range printers {
		row := printerRow{p, p.Name == chosen.Name, stored.Printers[p.Name]}
		row.Setup.Page = cmp.Or(row.Setup.Page, cardprint.CardStock)
		rows = append(rows, row)
		line := fmt.Sprintf("%s: page %s", p.Name, row.Setup.Page)
		if row.Setup.Overlay {
			line += fmt.Sprintf(", overlay moved right %g mm and down %g mm", row.Setup.Right, row.Setup.Down)
		}
		if row.Setup.TwoSided {
			line += ", two-sided"
		}
		if p.Paused {
			line += ", paused"
		}
		if row.Chosen {
			line += " (in use)"
		}
		e.printf("%s", line)
	}
	return e.printJSON(rows)
}
