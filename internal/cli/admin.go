package cli

import (
	"context"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/transactions"
)

// trail returns the trail of the station that the global flags name, without opening its store.
func (e *env) trail() (*station.Trail, error) {
	home, err := station.FindHome(e.home)
	if err != nil {
		return nil, err
	}
	trail := station.NewTrail(home, e.training)
	trail.OnAuditFailure(e.warnUnlogged)
	return trail, nil
}

// files serves the commands that open no station. They work even where nothing can be logged.
func (e *env) files() transactions.Files {
	trail, err := e.trail()
	if err != nil {
		e.warnUnlogged(err)
	}
	return transactions.New(trail)
}

func (e *env) warnUnlogged(err error) { e.unlogged.Do(func() { e.say("livescan: warning: %v", err) }) }

// asAdmin returns the body of a command that manages accounts, settings or the audit log.
func (e *env) asAdmin(
	run func(ctx context.Context, admin station.Admin, args []string) error,
) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		e.training = false // both modes share these, so a change is always a real one
		trail, err := e.trail()
		if err != nil {
			return err
		}
		admin, err := trail.Admin()
		if err != nil {
			return err
		}
		return run(cmd.Context(), admin, args)
	}
}
