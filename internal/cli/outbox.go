package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/outbox"
)

func init() {
	register(func(e *env) *cobra.Command {
		return group("outbox", "Queue and send transactions, and file their responses",
			outboxAddCommand(e), outboxSendCommand(e), outboxReceiveCommand(e), outboxListCommand(e),
			outboxShowCommand(e), outboxExportCommand(e), outboxResubmitCommand(e), outboxUnmatchedCommand(e),
			outboxRetryCommand(e), outboxWithdrawCommand(e), outboxHandledCommand(e),
			outboxRoutineCommand(e), outboxRunCommand(e), outboxPurgeCommand(e), outboxKeyCommand(e))
	})
}

// errUnusable ends a command with exit 2 after it has reported each file.
var errUnusable = errors.New("Not every file could be used.")

// atStation opens the station for a command. What the outbox refuses is exit 1.
func (e *env) atStation(
	run func(cmd *cobra.Command, st *station.Station, args []string) error,
) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		st, err := e.station()
		if err != nil {
			return err
		}
		return asRefusal(run(cmd, st, args))
	}
}

func asRefusal(err error) error {
	if isRefused(err) {
		return refusal{err}
	}
	return err
}

func isRefused(err error) bool {
	_, refused := errors.AsType[outbox.RefusedError](err)
	return refused
}

// worse returns the outcome with the higher exit code.
func worse(a, b error) error {
	if a == nil || b != nil && errors.Is(a, errFindings) {
		return b
	}
	return a
}

// naming checks the number of arguments, and says what to name.
func naming(what string, least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("name %s: see '%s --help'", what, cmd.CommandPath())
		}
		return nil
	}
}

// list is a slice that is [] in JSON when empty.
func list[T any](items []T) []T { return append([]T{}, items...) }
