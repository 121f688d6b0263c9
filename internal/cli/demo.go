package cli

import (
	"path/filepath"

	"github.com/spf13/cobra"

	"livescan/internal/peripheral/scanners"
	"livescan/internal/station/booking"
	"livescan/internal/station/scanner"
	"livescan/nistbuild/finding"
)

func init() { register(demoCommand) }

type demoResult struct {
	TCN      string       `json:"tcn"`
	File     string       `json:"file"`
	Findings finding.List `json:"findings"`
}

func demoCommand(e *env) *cobra.Command {
	var prints, profile string
	command := &cobra.Command{
		Use:   "demo",
		Short: "Book one training subject without the window",
		Long: `Takes an example subject through a whole booking on the virtual scanner, queues the test
transaction in the training outbox and prints where a copy of the file is.`,
		Example: "  livescan demo\n  livescan demo --profile int-i --prints card/",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			e.training = true
			st, err := e.station()
			if err != nil {
				return err
			}
			if err := st.UseProfile(profile); err != nil {
				return err
			}
			set := scanners.OnlyVirtual()
			if prints != "" {
				if err := set.PlayFolder(prints); err != nil {
					return err
				}
			}
			rig := scanner.NewRig(st, set)
			defer rig.Close()
			built, err := booking.NewDesk(st).BookTrainingSubject(cmd.Context(), rig,
				booking.Watcher{Verdict: func(v booking.Verdict) {
					e.say("%-20s %-7s score %d", v.Position.Name(), v.State, v.Score)
				}})
			if err != nil {
				return err
			}
			result := demoResult{TCN: built.TCN, Findings: built.Findings}
			if built.File != nil {
				result.File = filepath.Join(st.Dir(), built.TCN+".eft")
				if err := booking.NewBuilder(st).Deliver(built, result.File, false); err != nil {
					return err
				}
				e.say("Queued in the training outbox. A copy of the file is at:")
				e.printf("%s", result.File)
			}
			return e.conclude(result, built.Findings)
		},
	}
	command.Flags().StringVar(&prints, "prints", "", "play this prints `folder` in place of a synthetic subject")
	command.Flags().StringVar(&profile, "profile", "", "the profile (default the station's)")
	return command
}
