package scanner

import (
	"context"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/quality"
)

// Try takes one flat finger on the scanner with an ID, or with none on the one that
// a booking would choose, and returns the checks of it. Nothing is kept. rig must be idle.
func Try(ctx context.Context, st *station.Station, rig *Rig, id string,
	preview func(live.Preview)) (info devices.Info, report quality.Report, err error) {
	rig.Close() // it may hold the very scanner to be tried
	trial := NewRig(st, rig.Set)
	trial.wanted = id
	defer trial.Close()
	err = trial.Use(ctx, func(scanner devices.Scanner) error {
		info = scanner.Info()
		if err := live.CheckTenPrint(scanner, !st.Training); err != nil {
			return err
		}
		shot, err := live.Acquire(ctx, scanner, live.Request{OnPreview: preview})
		if err == nil {
			report = quality.Check(quality.Print{Image: shot.Image, PPI: shot.PPI})
		}
		return err
	})
	if ctx.Err() == nil {
		st.AuditOutcome(audit.ScannerCheck, "", "trial print", err)
	}
	return info, report, err
}
