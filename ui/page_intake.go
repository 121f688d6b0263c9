package ui

import (
	"context"
	"sync/atomic"
	"time"

	"livescan/devices"
	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/ui/internal/kit"
)

const intakeInterval = 2 * time.Second

type intakeState struct {
	refused int
	trouble string
}

func init() {
	// The home screen asks for its notices off the UI thread.
	var latest atomic.Pointer[intakeState]
	register(feature{
		start: func(ctx context.Context, shell *kit.Shell) {
			latest.Store(&intakeState{})
			if shell.Station.Settings.IntakeFolder != "" {
				go watchIntake(ctx, shell.Station, &latest, func() { shell.Do(shell.OutboxChanged) })
			}
		},
		notice: func(*kit.Shell) (kit.Tone, string) {
			state := latest.Load()
			if state.trouble == "" && state.refused > 0 {
				return kit.Warning,
					kit.T("Forms from the records system that could not be used: %d. "+
						"The reasons are in the intake folder.", state.refused)
			}
			return kit.Warning, state.trouble
		},
	})
}

// watchIntake polls, since a network folder gives no notice of changes.
func watchIntake(ctx context.Context, st *station.Station, latest *atomic.Pointer[intakeState], changed func()) {
	for ctx.Err() == nil {
		result, err := booking.NewIntake(st).TakeIn()
		state := intakeState{refused: result.Refused}
		if err != nil {
			state.trouble = kit.ErrorText(err)
		}
		if before := latest.Swap(&state); len(result.Started) > 0 || *before != state {
			changed()
		}
		_ = devices.Sleep(ctx, intakeInterval) // the loop tests ctx
	}
}
