package cli

import (
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/internal/station/settings"
	"livescan/outbox"
)

func outboxReceiveCommand(e *env) *cobra.Command {
	var from string
	command := &cobra.Command{
		Use:   "receive [FILE...]",
		Short: "File responses against their submissions",
		Long: `Stores each response and matches it to a submission by its TCR. A response that matches none
(exit 1) or cannot be read (exit 2) is kept all the same: see 'livescan outbox unmatched'.

With no file, it collects from the station's sources or from --from, which takes file://,
sftp://, ftps://, ftp://, imap(s):// or pop3(s)://. A response is removed there once it is stored.`,
		Example: "  livescan outbox receive answer.sre\n  livescan outbox receive --from imaps://pd@mail.example/INBOX",
		Args:    naming("the response files", 0, math.MaxInt),
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, paths []string) error {
			var receipts []outbox.Receipt
			var outcome error
			for _, path := range paths {
				receipt, err := delivery.NewExchange(st).ReceiveFile(path)
				if err != nil {
					e.say("%s: %v", path, err)
					outcome = errUnusable
					continue
				}
				receipts = append(receipts, receipt)
			}
			if cmd.Flags().Changed("from") {
				endpoint, err := parseEndpoint(from)
				if err == nil {
					var fresh []outbox.Receipt
					fresh, err = delivery.NewExchange(st).CollectFrom(cmd.Context(), settings.Place{Endpoint: endpoint})
					receipts = append(receipts, fresh...)
				}
				outcome = worse(outcome, err)
			} else if len(paths) == 0 {
				receipts, outcome = delivery.NewExchange(st).Collect(cmd.Context())
			}
			for _, receipt := range receipts {
				outcome = worse(outcome, e.reportReceipt(receipt))
			}
			return worse(outcome, e.printJSON(list(receipts)))
		}),
	}
	command.Flags().StringVar(&from, "from", "", "collect from this `URL`")
	return command
}

func (e *env) reportReceipt(r outbox.Receipt) error {
	const kept = "It is kept: see 'livescan outbox unmatched'."
	switch {
	case r.Result == outbox.ResultUnreadable:
		e.say("%s cannot be read as a response. %s", r.Source, kept)
		return errUnusable
	case !r.Matched:
		e.say("%s answers no transaction in this outbox (its TCR is %q). %s", r.Source, r.TCR, kept)
		return errFindings
	}
	e.printf("%s  %s", r.TCR, r.Result)
	return nil
}

func outboxUnmatchedCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use:     "unmatched",
		Short:   "List the responses that are unreadable or answer no transaction",
		Example: "  livescan outbox unmatched",
		Args:    cobra.NoArgs,
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, _ []string) error {
			responses, err := st.Store.Unmatched()
			if err != nil {
				return err
			}
			lines := []string{"ID\tRECEIVED\tFROM FILE\tRESULT\tTCR\tHANDLED"}
			for _, r := range responses {
				lines = append(lines, fmt.Sprintf("%s\t%s\t%s\t%s\t%s\t%t", r.ID,
					r.ReceivedAt.Local().Format(minuteLayout), r.Source, r.Result, r.TCR, r.Handled))
			}
			e.printTable(lines, "Every response is filed against its transaction.")
			return e.printJSON(list(responses))
		}),
	}
}
