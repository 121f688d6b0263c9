package cli

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/internal/station/maintenance"
	"livescan/internal/station/settings"
	"livescan/outbox"
)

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
				return e.send(cmd.Context(), st)
			}
			endpoint, err := parseEndpoint(to)
			if err != nil {
				return err
			}
			return e.reportSent(delivery.NewExchange(st).SendTo(cmd.Context(), endpoint))
		}),
	}
	command.Flags().StringVar(&to, "to", "", "send everything to this `URL` (default the station's destinations)")
	return command
}

// send is one round of the station's own routine.
func (e *env) send(ctx context.Context, st *station.Station) error {
	e.warnOfCertificates(st, settings.Destination)
	tried, err := delivery.NewExchange(st).Send(ctx)
	if st.Training && err == nil {
		_, err = delivery.NewExchange(st).Collect(ctx)
		for i, entry := range tried {
			if answered, err := st.Store.Get(entry.TCN); err == nil {
				tried[i] = answered
			}
		}
	}
	if _, err := maintenance.New(st).ApplyRetention(); err != nil {
		e.say("Old records could not be purged. %v", err)
	}
	return e.reportSent(tried, err)
}

func outboxRunCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use:   "run",
		Short: "Keep sending and collecting until stopped",
		Long: `Does what the open window does in the background: sends with backoff, collects responses
and applies the retention setting. It is for a station with no window, and may run beside one.`,
		Example: "  livescan outbox run",
		Args:    cobra.NoArgs,
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, _ []string) error {
			var courier *delivery.Courier
			var saying sync.Mutex
			said := ""
			courier = delivery.NewCourier(st, func() {
				saying.Lock()
				defer saying.Unlock()
				counts, err := st.Store.Counts()
				status := fmt.Sprintf("%d waiting, %d sent with no result, %d in trouble",
					counts.ByState[outbox.Queued], counts.ByState[outbox.Sent], counts.Trouble)
				if problems := errors.Join(append(courier.Problems(), err)...); problems != nil {
					status += "\n" + problems.Error()
				}
				if status != said {
					said = status
					e.say("%s  %s", st.Now().Format(minuteLayout), status)
				}
			})
			courier.Run(cmd.Context())
			return nil
		}),
	}
}

func (e *env) reportSent(tried []outbox.Entry, err error) error {
	switch {
	case errors.Is(err, delivery.ErrNoDestination):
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
