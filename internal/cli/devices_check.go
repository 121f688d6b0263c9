package cli

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/internal/peripheral/scanners"
	"livescan/internal/station"
	"livescan/internal/station/scanner"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/task/scannercheck/firstuse"
)

func devicesCheckCommand(e *env) *cobra.Command {
	var output string
	var status bool
	command := &cobra.Command{
		Use:   "check [ID]",
		Short: "Prove a scanner before its first real booking",
		Long: `Asks for five prints of your own hands, and judges whether the scanner mirrors, turns, inverts or
mis-scales them. The prints are not kept. The result is recorded for the scanner's serial number,
and a support report of calls, codes, sizes and timings is saved. With no ID it checks the scanner
that a booking would use. Exit 1 means that the scanner failed, or that the check could not tell.`,
		Example: "  livescan devices check\n  livescan devices check -o support.json\n" +
			"  livescan devices check --status",
		Args: cobra.MaximumNArgs(1),
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, args []string) error {
			rig, id := scanner.NewRig(st, scanners.New()), strings.Join(args, "")
			defer rig.Close()
			if id != "" && !slices.ContainsFunc(rig.Set.List(), func(info devices.Info) bool { return info.ID == id }) {
				return noSuchScanner(id)
			}
			if status {
				return e.showStanding(cmd.Context(), st, rig, id)
			}
			return e.checkFirstUse(cmd.Context(), st, rig, id, output)
		}),
	}
	command.Flags().StringVarP(&output, "output", "o", "", "also write the support report to this `file`")
	command.Flags().BoolVar(&status, "status", false, "only show the recorded result; exit 1 if it bars real bookings")
	command.MarkFlagsMutuallyExclusive("output", "status")
	return command
}

func (e *env) showStanding(ctx context.Context, st *station.Station, rig *scanner.Rig, id string) error {
	standing, err := scanner.NewFirstUse(st).StandingOf(ctx, rig, id)
	if err != nil {
		return err
	}
	e.printf("%s", standing.Message)
	if err := e.printJSON(standing); err != nil || standing.MayBook() {
		return err
	}
	return errFindings
}

type firstUseAnswer struct {
	Question firstuse.Question `json:"question"`
	Outcome  firstuse.Outcome  `json:"outcome"`
	Message  string            `json:"message,omitempty"`
}

func (e *env) checkFirstUse(ctx context.Context, st *station.Station, rig *scanner.Rig, id, output string) error {
	service := scanner.NewFirstUse(st)
	checked, err := service.Run(ctx, rig, id, firstuse.Guide{Preview: e.hints(), Asking: func(step firstuse.Step) {
		if step.Again != nil {
			e.say("%v", step.Again)
		}
		e.say("Print %d of %d. %s", step.Number, step.Of, step.Instruction())
	}})
	if output != "" {
		err = errors.Join(err, service.SaveReport(checked.Report, saveTo(output, atomicfile.Shared)))
	}
	path := cmp.Or(output, checked.ReportPath)
	if err != nil {
		if checked.ReportPath != "" {
			e.say("The support report is in %s.", checked.ReportPath)
		}
		return err
	}
	var answers []firstUseAnswer
	for _, q := range firstuse.Questions() {
		a := checked.Report.Answers.To(q)
		answers = append(answers, firstUseAnswer{q, a.Outcome, a.Why.English})
		e.printf("%-9s  %s", a.Outcome.Title(), strings.TrimSpace(q.Title()+". "+a.Why.English))
	}
	e.printf("%s\nThe support report, which holds no print, is in %s.", checked.Standing.Message, path)
	if checked.Report.Outcome == firstuse.Failed {
		e.say("Do the check once more. If it fails again, give the report to whoever looks after this station.")
	}
	passed := checked.Report.Outcome == firstuse.Passed
	if err := e.printJSON(struct {
		OK      bool              `json:"ok"`
		Outcome firstuse.Outcome  `json:"outcome"`
		State   scanner.Clearance `json:"state"`
		Serial  string            `json:"serial"`
		Answers []firstUseAnswer  `json:"answers"`
		Report  string            `json:"report"`
	}{passed, checked.Report.Outcome, checked.Standing.Clearance, checked.Report.Scanner.Serial, answers,
		path}); err != nil || passed {
		return err
	}
	return errFindings
}

// hints returns what says each new hint of a capture.
func (e *env) hints() func(live.Preview) {
	said := ""
	return func(p live.Preview) {
		if p.Hint != said {
			said = p.Hint
			e.say("%s", said)
		}
	}
}
