package cli

import (
	"errors"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/station/delivery"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

type addResult struct {
	File string `json:"file"`
	delivery.Added
}

func outboxAddCommand(e *env) *cobra.Command {
	var profileName, override string
	command := &cobra.Command{
		Use:   "add FILE...",
		Short: "Queue transactions",
		Long: `Queues each file byte for byte. It must pass the profile that it was written for, which is
the station's or a built-in one. The same file twice is queued once, and a different file
with a TCN that the outbox knows is refused. One bad file does not stop the others.

Images that the outbox has under another name or birth date are refused, unless --override
gives a reason for that one file. A tracking number that is used again is a warning, and so
are fingers that were booked under another name in the last 24 hours.`,
		Example: "  livescan outbox add arrest.eft\n  livescan outbox add --profile ansi-nist other-system/*.an2",
		Args:    naming("the transaction files", 1, math.MaxInt),
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, paths []string) (outcome error) {
			if cmd.Flags().Changed("override") && (len(paths) > 1 || strings.TrimSpace(override) == "") {
				return errors.New("--override needs a reason, and takes one file at a time.")
			}
			var rules *profile.Profile
			if profileName != "" {
				if err := st.UseProfile(profileName); err != nil {
					return err
				}
				rules = st.Profile()
			}
			var results []addResult
			for _, path := range paths {
				added, err := delivery.NewOutbox(st).AddFileWithReason(path, rules, override)
				outcome = worse(outcome, e.reportAdded(path, added, err))
				if err != nil {
					added.Findings = append(added.Findings, finding.Errorf("not-queued", "%v", err))
				}
				results = append(results, addResult{path, added})
			}
			return worse(outcome, e.printJSON(results))
		}),
	}
	command.Flags().StringVar(&profileName, "profile", "",
		"hold the files to this profile (default the one that each was written for)")
	command.Flags().StringVar(&override, "override", "",
		"accept images that are queued under another name, for this `reason`")
	return command
}

func (e *env) reportAdded(path string, added delivery.Added, err error) error {
	switch {
	case err != nil:
		if e.say("%s: %v", path, err); isRefused(err) {
			return errFindings
		}
		return errUnusable
	case added.Findings.HasErrors():
		e.say("%s is not queued. Under the profile %s:", path, added.Profile)
		for _, f := range added.Findings.Errors() {
			e.say("  %s", f)
		}
		return errFindings
	case added.New:
		e.printf("%s  queued", added.TCN)
		for _, f := range added.Findings.Where(booking.IsRepeat) {
			e.say("%s: %s", path, f)
		}
	default:
		e.printf("%s  already in the outbox", added.TCN)
	}
	return nil
}
