package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/sys/textfile"
	"livescan/internal/task/aamva"
	"livescan/nistbuild/profile"
)

func init() {
	register(func(e *env) *cobra.Command {
		return group("draft", "Start, list and delete unfinished bookings", draftAddCommand(e),
			draftListCommand(e), draftDeleteCommand(e), draftIntakeCommand(e))
	})
}

type draftSources struct{ form, sameSubject, barcode string }

func draftAddCommand(e *env) *cobra.Command {
	var from draftSources
	command := &cobra.Command{
		Use:   "add",
		Short: "Start a booking for an officer to finish in the window",
		Example: "  livescan draft add --form arrest.json\n  livescan draft add --same-subject TCN --form " +
			"charges.json\n  livescan draft add --license barcode.txt",
		Args: cobra.NoArgs,
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, _ []string) error {
			known, err := from.read(e, st)
			if err != nil {
				return err
			}
			id, err := booking.NewDesk(st).SaveAsDraft(known)
			if err != nil {
				return err
			}
			e.printf("%s", id)
			return e.printJSON(map[string]string{"id": id})
		}),
	}
	flags := command.Flags()
	flags.StringVar(&from.form, "form", "", "what is known so far, a JSON `file`")
	flags.StringVar(&from.sameSubject, "same-subject", "",
		"copy the subject's text, and no print, from this `TCN` in the outbox")
	flags.StringVar(&from.barcode, "license", "", "a text `file` that holds a driver's license barcode")
	flags.StringVar(&from.barcode, "licence", "", "") //nolint:misspell // scripts use this spelling too
	flags.Lookup("licence").Hidden = true             //nolint:misspell // as above
	return command
}

// read joins the sources; the form file has the last word.
func (from draftSources) read(e *env, st *station.Station) (known profile.Form, err error) {
	if from == (draftSources{}) {
		return nil, errors.New("Give --form, --same-subject or --license.")
	}
	known = profile.Form{}
	if from.sameSubject != "" {
		if known, err = booking.NewForms(st).SameSubject(from.sameSubject); err != nil {
			return nil, err
		}
	}
	if from.barcode != "" {
		text, err := textfile.Read(from.barcode, 2*aamva.MaxBytes)
		if err != nil {
			return nil, err
		}
		filling, err := booking.FillFromLicense(st.Profile(), known, text, st.Now())
		if err != nil {
			return nil, err
		}
		known = filling.Form
		for _, warning := range filling.Warnings {
			e.say("%s", warning.Message)
		}
	}
	if from.form != "" {
		given, err := booking.NewForms(st).ReadKnown(from.form)
		maps.Copy(known, given)
		return known, err
	}
	return known, nil
}

func draftListCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: "List the unfinished bookings, the latest first", Example: "  livescan draft list --json",
		Args: cobra.NoArgs,
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, _ []string) error {
			drafts, err := booking.NewDesk(st).Drafts()
			if err != nil {
				return err
			}
			lines := []string{"ID\tNAME\tPRINTS\tSAVED"}
			for _, d := range drafts {
				lines = append(lines, fmt.Sprintf("%s\t%s\t%d of %d\t%s", d.ID, d.Name, d.Settled,
					d.Wanted, d.Saved.Local().Format(minuteLayout)))
			}
			e.printTable(lines, "There are no unfinished bookings.")
			return e.printJSON(drafts)
		}),
	}
}

func draftDeleteCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "delete ID", Short: "Delete an unfinished booking and its prints for good",
		Example: "  livescan draft delete ID", Args: cobra.ExactArgs(1),
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, args []string) error {
			drafts, err := booking.NewDesk(st).Drafts()
			if err != nil {
				return err
			}
			if !slices.ContainsFunc(drafts, func(d booking.DraftSummary) bool { return d.ID == args[0] }) {
				return fmt.Errorf("There is no unfinished booking %q. See 'livescan draft list'.", args[0])
			}
			if err := booking.NewDesk(st).DeleteDraft(args[0]); err != nil {
				return err
			}
			return e.printJSON(map[string]string{"id": args[0]})
		}),
	}
}

func draftIntakeCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "intake", Short: "Start bookings from the intake folder once, as the open window does by itself",
		Example: "  livescan draft intake", Args: cobra.NoArgs,
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, _ []string) error {
			if st.Settings.IntakeFolder == "" {
				return errors.New("No intake folder is set. Set one with 'livescan settings set intake_folder=FOLDER'.")
			}
			result, err := booking.NewIntake(st).TakeIn()
			if err != nil {
				return err
			}
			e.printf("Bookings started: %d", len(result.Started))
			if err := e.printJSON(result); err != nil || result.Refused == 0 {
				return err
			}
			return refusal{fmt.Errorf("Files refused: %d. Each has its reason beside it in the intake folder.",
				result.Refused)}
		}),
	}
}
