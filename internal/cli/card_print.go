package cli

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"livescan/internal/station/printing"
	"livescan/nistbuild/an2k"
)

func init() {
	registerCard(cardPrintCommand)
	registerCard(cardAlignCommand)
}

func cardPrintCommand(e *env) *cobra.Command {
	var target printTarget
	var media mediaFlags
	var layout, profileName string
	command := &cobra.Command{
		Use:   "print FILE -o PDF",
		Short: "Draw a transaction's card as a PDF, or print it",
		Long: `Draws the ten-print card of any transaction file, with the prints at life size.
The page is the 8 x 8 inch card, or letter or A4 with cut marks. Print a saved PDF
at actual size (100%), never fitted to the page.

With --send or --printer the card goes to a printer, with scaling off and on the
stock saved for it by 'livescan card printers'.`,
		Example: `  livescan card print arrest.eft -o card.pdf
  livescan card print applicant.eft --layout fd-258 --overlay --send
  livescan card print arrest.eft --page letter --printer Office`,
		Args: oneTransaction,
		RunE: func(cmd *cobra.Command, args []string) error {
			st, err := e.station()
			if err != nil {
				return err
			}
			if err := st.UseProfile(profileName); err != nil {
				return err
			}
			stored, err := target.resolve(cmd.Context(), st, args[0])
			if err != nil {
				return err
			}
			setup, err := media.forRun(stored, target)
			if err != nil {
				return err
			}
			file, err := an2k.ReadBytes(args[0])
			if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
				return fmt.Errorf("Cannot read %s: %w. Name a transaction file that you may open.",
					args[0], pathErr.Err)
			} else if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			card, err := printing.New(st).ReadCard(file)
			if err != nil {
				return fmt.Errorf("%s: %w", args[0], err)
			}
			pages, err := printing.New(st).DrawCard(card, layout, target.printer, setup)
			if err != nil {
				return err
			}
			return target.deliver(cmd.Context(), e, st, pages)
		},
	}
	target.declare(command)
	media.declare(command)
	command.Flags().StringVar(&layout, "layout", "",
		"the form: fd-249, fd-258 or a layout `file` (default fd-258 for an applicant, else fd-249)")
	command.Flags().StringVar(&profileName, "profile", "",
		"the profile to try first for naming the file's fields (default the station's)")
	return command
}

func cardAlignCommand(e *env) *cobra.Command {
	var target printTarget
	var media mediaFlags
	var layout string
	command := &cobra.Command{
		Use:   "align -o PDF",
		Short: "Draw or print the page that tests and aligns a printer",
		Long: `Draws a ruler, gray steps and fine bars. With --overlay it is the alignment page:
print it on a pre-printed card, read the two scales where the card's lines cross
them, and save the readings with 'livescan card printers NAME --right MM --down MM'.`,
		Example: `  livescan card align --overlay --printer Cards
  livescan card align --page letter -o test.pdf`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			st, err := e.station()
			if err != nil {
				return err
			}
			stored, err := target.resolve(cmd.Context(), st)
			if err != nil {
				return err
			}
			setup, err := media.forRun(stored, target)
			if err != nil {
				return err
			}
			page, err := printing.DrawAlignment(layout, setup.Media)
			if err != nil {
				return err
			}
			return target.deliver(cmd.Context(), e, st, page)
		},
	}
	target.declare(command)
	media.declare(command)
	command.Flags().StringVar(&layout, "layout", "", "the pre-printed form: fd-258, fd-249 or a layout `file`")
	return command
}
