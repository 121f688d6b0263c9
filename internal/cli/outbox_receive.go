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
A FILE may also be a saved mail message (.eml).

With no file, it collects from the station's sources or from --from, which takes file://,
sftp://, ftps://, ftp://, imap(s):// or pop3(s)://. A response to one of this station's
transactions is removed there once it is stored, and everything else is left. A transaction
that has come back undelivered fails (exit 1).`,
		Example: "  livescan outbox receive answer.sre\n  livescan outbox receive --from imaps://pd@mail.example/INBOX",
		Args:    naming("the response files", 0, math.MaxInt),
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, paths []string) error {
			var receipts []outbox.Receipt
			var outcome error
			for _, path := range paths {
				filed, err := delivery.NewExchange(st).ReceiveFile(path)
				if err != nil {
					e.say("%s: %v", path, err)
					outcome = errUnusable
				}
				receipts = append(receipts, filed...)
			}
			var got outbox.Collection
			if cmd.Flags().Changed("from") {
				endpoint, err := parseEndpoint(from)
				if err == nil {
					got, err = delivery.NewExchange(st).CollectFrom(cmd.Context(), settings.Place{Endpoint: endpoint})
				}
				outcome = worse(outcome, err)
			} else if len(paths) == 0 {
				e.warnOfCertificates(st, settings.Source)
				got, outcome = delivery.NewExchange(st).Collect(cmd.Context())
			}
			receipts, outcome = append(receipts, got.Receipts...), worse(outcome, e.reportCollection(got))
			for _, receipt := range receipts {
				outcome = worse(outcome, e.reportReceipt(receipt))
			}
			return worse(outcome, e.printJSON(list(receipts)))
		}),
	}
	command.Flags().StringVar(&from, "from", "", "collect from this `URL`")
	return command
}

// reportCollection tells of all that a round found but the responses.
func (e *env) reportCollection(got outbox.Collection) (outcome error) {
	for _, entry := range got.Bounced {
		e.say("%s  %s: %s", entry.TCN, entry.State, entry.LastError)
		outcome = errFindings
	}
	if got.Foreign > 0 {
		e.printf("Left at the source, since they answer none of this station's transactions: %d.", got.Foreign)
	}
	if got.Unfinished > 0 {
		e.printf("Left at the source, since they are not whole yet: %d.", got.Unfinished)
	}
	return outcome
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
