package cli

import (
	"cmp"
	"context"
	"errors"
	"math"
	"os"

	"github.com/spf13/cobra"

	"livescan/internal/settings"
	"livescan/internal/station"
	"livescan/outbox"
	"livescan/outbox/transport"
)

// passwordVariable keeps a password off the command line, where every user of the machine can read it.
const passwordVariable = "LIVESCAN_PASSWORD"

func parseEndpoint(address string) (transport.Endpoint, error) {
	endpoint, err := transport.Parse(address)
	endpoint.Password = cmp.Or(endpoint.Password, transport.Secret(os.Getenv(passwordVariable)))
	return endpoint, err
}

func outboxSendCommand(e *env) *cobra.Command {
	var to string
	command := &cobra.Command{
		Use:   "send [--to URL]",
		Short: "Send what is waiting, once, now",
		Long: `Tries every queued transaction once, most urgent first, including any that a killed run left
half sent. It exits with 1 if one could not be delivered; that one stays queued, or is
failed if the server refused it for good.

--to takes file:///folder, smtp://, smtps://, sftp://, ftps:// or ftp://, with options as
?name=value (see 'livescan destination set --help'). The password comes from $` + passwordVariable + `
or from a saved destination on the same account. With --training, a stand-in agency answers.`,
		Example: `  livescan outbox send
  livescan outbox send --to file:///srv/drop
  livescan outbox send --to 'smtp://pd@mail.example:587?mail_to=prints@agency.example'`,
		Args: cobra.NoArgs,
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, _ []string) error {
			if !cmd.Flags().Changed("to") {
				return e.reportSent(st.Send(cmd.Context()))
			}
			endpoint, err := parseEndpoint(to)
			if err != nil {
				return err
			}
			return e.reportSent(st.SendTo(cmd.Context(), endpoint))
		}),
	}
	command.Flags().StringVar(&to, "to", "", "send everything to this `URL` (default the station's destinations)")
	return command
}

func (e *env) reportSent(tried []outbox.Entry, err error) error {
	switch {
	case errors.Is(err, station.ErrNoDestination):
		return errors.New("No destination is set. Name one with --to, or save one with 'livescan destination set'.")
	case errors.Is(err, context.Canceled):
		err = errors.New("Sending was stopped. What was not sent stays queued.")
	case err != nil && len(tried) == 0:
		return err
	case len(tried) == 0:
		e.printf("Nothing is waiting to be sent.")
	}
	for _, entry := range tried {
		if entry.LastError == "" {
			e.printf("%s  %s", entry.TCN, entry.State)
			continue
		}
		e.say("%s  %s: %s", entry.TCN, entry.State, entry.LastError)
		err = worse(err, errFindings)
	}
	return worse(err, e.printJSON(list(tried)))
}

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
				receipt, err := st.ReceiveFile(path)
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
					fresh, err = st.CollectFrom(cmd.Context(), settings.Place{Endpoint: endpoint})
					receipts = append(receipts, fresh...)
				}
				outcome = worse(outcome, err)
			} else if len(paths) == 0 {
				receipts, outcome = st.Collect(cmd.Context())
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
