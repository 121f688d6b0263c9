package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/settings"
)

func settingsOffenses(e *env) *cobra.Command {
	var remove bool
	command := &cobra.Command{
		Use: "offenses [FILE]", Short: "Load, list or remove the agency's offense list", Args: cobra.MaximumNArgs(1),
		Long: `Replaces the offense list with the one in a CSV file, which has a column for the code and one for
the wording, and prints it. With no file it prints the present list.`,
		Example: "  livescan settings offenses charges.csv\n  livescan settings offenses --remove",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, args []string) (err error) {
			switch {
			case remove && len(args) > 0:
				err = errors.New("Give a file or --remove, not both.")
			case remove:
				err = admin.Configure(func(s *settings.Settings) error {
					s.Offenses = nil
					return nil
				})
			case len(args) > 0:
				_, err = admin.LoadOffenses(args[0])
			}
			if err != nil {
				return err
			}
			stored, err := admin.Settings()
			if err != nil {
				return err
			}
			return e.printOffenses(stored.Offenses)
		}),
	}
	command.Flags().BoolVar(&remove, "remove", false, "remove the list")
	return command
}

func (e *env) printOffenses(list settings.Offenses) error {
	entries := make([]map[string]string, len(list))
	for i, offense := range list {
		entries[i] = map[string]string{"code": offense.Code(), "charge": offense.Charge()}
		e.printf("%s", offense.Charge())
	}
	e.printf("Offenses in the list: %d", len(list))
	return e.printJSON(map[string][]map[string]string{"offenses": entries})
}
