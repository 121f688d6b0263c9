package cli

import (
	"github.com/spf13/cobra"

	"livescan/capture"
	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/station/delivery"
	"livescan/outbox"
)

// changeCommand returns a command that changes one entry and prints how it then stands.
func changeCommand(e *env, name, short string,
	change func(delivery.Outbox, string) (outbox.Entry, error)) *cobra.Command {
	return &cobra.Command{
		Use: name + " TCN", Short: short, Args: naming("one TCN", 1, 1),
		Example: "  livescan outbox " + name + " 260314093000-000042-K7Q2M9XA",
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, args []string) error {
			entry, err := change(delivery.NewOutbox(st), args[0])
			if err != nil {
				return err
			}
			if e.printf("%s  %s", entry.TCN, entry.State); entry.InDoubt {
				e.say("The agency may already have this file from an earlier attempt.")
			}
			return e.printJSON(listed(entry, st.Now()))
		}),
	}
}

func outboxRetryCommand(e *env) *cobra.Command {
	return changeCommand(e, "retry", "Queue a failed, withdrawn or unanswered transaction again, under the same TCN",
		delivery.Outbox.Retry)
}

func outboxWithdrawCommand(e *env) *cobra.Command {
	return changeCommand(e, "withdraw", "Keep an unsent transaction from being sent", delivery.Outbox.Withdraw)
}

func outboxHandledCommand(e *env) *cobra.Command {
	command := changeCommand(e, "handled",
		"Stop flagging a transaction that you have read, or an unmatched response by its ID",
		delivery.Outbox.MarkHandled)
	forEntry := command.RunE
	command.RunE = e.atStation(func(cmd *cobra.Command, st *station.Station, args []string) error {
		response, found := findUnmatched(st, args[0])
		if !found {
			return forEntry(cmd, args)
		}
		if err := delivery.NewOutbox(st).MarkResponseHandled(response.ID); err != nil {
			return err
		}
		response.Handled = true
		return e.printJSON(response)
	})
	return command
}

func outboxResubmitCommand(e *env) *cobra.Command {
	var correction booking.Correction
	var prints string
	command := &cobra.Command{
		Use:   "resubmit TCN [--set DOB=VALUE]... [--prints DIR]",
		Short: "Correct a rejected or unsent transaction and queue it under a new TCN",
		Long: `Builds the transaction again with the fields and prints that you give; every other print keeps
its bytes. The new TCN is linked to the old, and an unsent original is withdrawn.
A value is text, or JSON as in a form file; an empty one removes the field.

If the agency may have the original, a correction would report the subject twice. Ask the agency,
and if it does not have the file, say with --not-received who told you so.`,
		Example: `  livescan outbox resubmit 260314093000-000042-K7Q2M9XA --set DOB=1980-05-17
  livescan outbox resubmit 260314093000-000042-K7Q2M9XA --prints retaken/
  livescan outbox resubmit 260314093000-000042-K7Q2M9XA --not-received 'State desk, by phone'`,
		Args: naming("one TCN", 1, 1),
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, args []string) (err error) {
			if prints != "" {
				if correction.Retaken, err = booking.ReadPrints(prints, capture.Live); err != nil {
					return err
				}
			}
			built, err := booking.NewDesk(st).Resubmit(args[0], correction)
			if err != nil {
				return err
			}
			if built.File != nil {
				e.printf("%s", built.TCN)
			}
			return e.conclude(resultOf(built), built.Findings)
		}),
	}
	flags := command.Flags()
	flags.StringArrayVar(&correction.Assignments, "set", nil, "change a field, as `KEY=VALUE`")
	flags.StringVar(&prints, "prints", "", "a `folder` with the retaken prints, named 01 to 14")
	flags.StringVar(&correction.NotReceived, "not-received", "",
		"confirm, in these `words`, that the agency does not have a file that may have arrived")
	flags.StringVar(&correction.Override, "override", "", "accept prints that fail their checks, for this `reason`")
	return command
}
