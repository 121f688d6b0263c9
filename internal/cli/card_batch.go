package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"

	"livescan/internal/station/cardbatch"
)

func init() { registerCard(cardBatchCommand) }

func cardBatchCommand(e *env) *cobra.Command {
	var batch cardbatch.Batch
	var profile, layout string
	command := &cobra.Command{
		Use:   "batch SCANS SHEET.csv -o DIR",
		Short: "Build a transaction from each card in a folder",
		Long: `Builds a transaction for each row of a CSV sheet, from the scan that its "file" column names.
The other columns are headed by field, such as NAM and DOB; "page" picks a page of a TIFF or PDF.

A bad card never stops the run: DIR/report.csv lists those that need a person, and why.
Run the command again after an interruption or after corrections. It does only what is
left, and a card keeps its TCN and is never queued twice.

--override accepts poor prints only. A card whose prints may be the wrong ones, or are
queued under another name, always needs a person.

Exit 1 means that some card needs a person.`,
		Example: `  livescan card batch scans cards.csv -o done
  livescan card batch scans cards.csv -o done --profile int-i --whole-card --queue`,
		RunE: func(cmd *cobra.Command, paths []string) (err error) {
			switch {
			case len(paths) != 2 || batch.Output == "":
				return errors.New("Name the folder of scans, the sheet and the output folder, as in 'livescan card " +
					"batch scans cards.csv -o done'.")
			case cmd.Flags().Changed("override") && strings.TrimSpace(batch.Override) == "":
				return errors.New("--override needs a reason, such as --override \"OLD CARDS\".")
			}
			batch.Scans, batch.Sheet = paths[0], paths[1]
			if batch.Station, err = e.station(); err != nil {
				return err
			}
			if err := batch.Station.UseProfile(profile); err != nil {
				return err
			}
			if batch.Layouts, err = batch.Station.ScanLayouts(layout); err != nil {
				return err
			}
			return e.runBatch(cmd.Context(), batch)
		},
	}
	flags := command.Flags()
	flags.StringVarP(&batch.Output, "output", "o", "", "the `folder` for the transactions and the report")
	flags.StringVar(&profile, "profile", "", "mefts, ebts, atf, int-i or a profile file (default the station's)")
	flags.StringVar(&layout, "layout", "", layoutUsage)
	flags.StringVar(&batch.Override, "override", "", "accept poor prints, for this `reason`")
	flags.BoolVar(&batch.Queue, "queue", false, "put each transaction in the outbox too")
	flags.BoolVar(&batch.WholeCard, "whole-card", false, wholeCardUsage)
	return command
}

func (e *env) runBatch(ctx context.Context, batch cardbatch.Batch) error {
	batch.Progress = e.progress("cards")
	report, err := batch.Run(ctx)
	if err != nil {
		return err
	}
	if err := e.printJSON(report); err != nil {
		return err
	}
	e.printf("%d built, %d done before, %d need a person. See %s", report.Count(cardbatch.Built),
		report.Count(cardbatch.DoneBefore),
		report.Count(cardbatch.NeedsPerson), filepath.Join(batch.Output, cardbatch.ReportName))
	e.printf("%s", report.GrayRange)
	switch {
	case report.Count(cardbatch.NotStarted) > 0:
		return errors.New("Stopped before the last card. Run the same command again to go on.")
	case report.Count(cardbatch.NeedsPerson) > 0:
		return errFindings
	}
	return nil
}

// progress draws a bar on a terminal. A log file gets a line for each tenth.
func (e *env) progress(unit string) func(done, total int) {
	var bar *progressbar.ProgressBar
	return func(done, total int) {
		if !isCharacterDevice(e.stderr) {
			if done > 0 && 10*done/total > 10*(done-1)/total {
				e.say("%d of %d %s", done, total, unit)
			}
			return
		}
		if bar == nil {
			bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(e.stderr),
				progressbar.OptionSetDescription(unit),
				progressbar.OptionShowCount(), progressbar.OptionSetRenderBlankState(true),
				progressbar.OptionClearOnFinish())
		}
		_ = bar.Set(done)
	}
}

func isCharacterDevice(w io.Writer) bool {
	file, ok := w.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice != 0
}
