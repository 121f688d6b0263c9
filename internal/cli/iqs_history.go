package cli

import (
	"github.com/spf13/cobra"

	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
	"livescan/internal/station/scanner"
	"livescan/internal/task/scannercheck"
)

func iqsHistoryCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "history [DEVICE]", Short: "Show where each scanner stands, or one scanner's results",
		Args: cobra.MaximumNArgs(1),
		Long: `Shows whether each scanner has passed, failed or is due. With a device, lists its results, newest first.
It also gives the gray range of the latest prints that each scanner took in bookings.
Exit 1 means that a scanner has failed, gives too few grays or is due, so a scheduled job can send the reminder.`,
		Example: "  livescan iqs history\n  livescan iqs history \"Front desk flatbed\" --json",
		RunE: func(_ *cobra.Command, args []string) error {
			statuses, err := e.checkStatuses(args)
			if err != nil {
				return err
			}
			if len(statuses) == 0 {
				e.printf("No scanner is attached and no check is recorded. Add --record DEVICE to a test.")
			}
			for _, status := range statuses {
				e.printStatus(status, len(args) > 0)
			}
			if err := e.printJSON(statuses); err != nil {
				return err
			}
			if _, pressing := scannercheck.Reminder(statuses); pressing {
				return errFindings
			}
			return nil
		},
	}
}

func (e *env) checkStatuses(args []string) ([]scannercheck.Status, error) {
	if len(args) > 0 {
		_, status, err := e.checkedDevice(args[0])
		return []scannercheck.Status{status}, err
	}
	st, err := e.station()
	if err != nil {
		return nil, err
	}
	return scanner.NewChecks(st).Statuses(scanners.New().List())
}

func (e *env) checkedDevice(id string) (*station.Station, scannercheck.Status, error) {
	st, err := e.station()
	if err != nil {
		return nil, scannercheck.Status{}, err
	}
	status, err := scanner.NewChecks(st).CheckedDevice(id)
	return st, status, err
}

func (e *env) printStatus(status scannercheck.Status, withEntries bool) {
	state := string(status.State)
	if status.Retired {
		state += ", retired"
	}
	e.printf("%s (%s): %s", status.Device.ID, state, status.Message)
	if status.GrayRange.Prints > 0 && status.State != scannercheck.FewGrays {
		e.printf("  %s", status.GrayRange.Text().English)
	}
	if withEntries {
		for _, entry := range status.Entries {
			e.printf("  %s  %-15s  %s  %s", scannercheck.Moment(entry.At), entry.Result.Test,
				scannercheck.Verdict(entry.Result), entry.Result.Summary)
		}
	}
}

func iqsReportCommand(e *env) *cobra.Command {
	var output string
	command := &cobra.Command{
		Use: "report DEVICE -o PDF", Short: "Write the report on a scanner's recorded results",
		Args:    cobra.ExactArgs(1),
		Example: "  livescan iqs report \"Front desk flatbed\" -o check.pdf",
		RunE: func(_ *cobra.Command, args []string) error {
			st, status, err := e.checkedDevice(args[0])
			if err != nil {
				return err
			}
			return scanner.NewChecks(st).Report(status.Device, func(pdf []byte) error {
				return e.writeCheckFile(output, pdf)
			})
		},
	}
	command.Flags().StringVarP(&output, "output", "o", "", "the `PDF` to write")
	cobra.CheckErr(command.MarkFlagRequired("output"))
	return command
}

func iqsRetireCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "retire DEVICE", Short: "Stop the reminders about a scanner that is no longer used",
		Args:    cobra.ExactArgs(1),
		Long:    "Stops the reminders about a scanner until it is checked again. Its history stays.",
		Example: "  livescan iqs retire \"Front desk flatbed\"",
		RunE: func(_ *cobra.Command, args []string) error {
			st, status, err := e.checkedDevice(args[0])
			if err == nil {
				err = scanner.NewChecks(st).Retire(status.Device)
			}
			if err != nil {
				return err
			}
			status.Retired = true
			e.printStatus(status, false)
			return e.printJSON(status)
		},
	}
}
