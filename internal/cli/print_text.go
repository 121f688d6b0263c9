package cli

import (
	"cmp"
	"errors"
	"path/filepath"

	"github.com/spf13/cobra"

	"livescan/internal/station/printing"
	"livescan/internal/sys/textfile"
	"livescan/internal/task/cardprint"
)

func init() { register(printTextCommand) }

func printTextCommand(e *env) *cobra.Command {
	var target printTarget
	var title, page string
	command := &cobra.Command{
		Use:     "print-text FILE -o PDF",
		Short:   "Print a text file, such as a rap sheet, or save it as a PDF",
		Example: `  livescan print-text rap-sheet.txt --title "Rap sheet" --send`,
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			st, err := e.station()
			if err != nil {
				return err
			}
			stored, err := target.resolve(cmd.Context(), st, args[0])
			if err != nil {
				return err
			}
			paper := stored.TextPaper
			if page != "" && (paper.UnmarshalText([]byte(page)) != nil || paper == cardprint.CardStock) {
				return errors.New("Text is printed on letter or a4. Give one of them to --page.")
			}
			text, err := textfile.Read(args[0], cardprint.MaxText)
			if err != nil {
				return err
			}
			pages, err := printing.New(st).DrawText(cmp.Or(title, filepath.Base(args[0])), text, paper,
				stored.Printers[stored.Printer].TwoSided)
			if err != nil {
				return err
			}
			return target.deliver(cmd.Context(), e, st, pages)
		},
	}
	target.declare(command)
	command.Flags().StringVar(&title, "title", "", "the heading of each page (default the file's name)")
	command.Flags().StringVar(&page, "page", "", "the paper's `size`: letter or a4 (default the station's)")
	return command
}
