package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/settings"
	"livescan/internal/sys/atomicfile"
)

func init() {
	register(func(e *env) *cobra.Command {
		return group("settings", "Show, change and copy the station's settings", settingsShow(e),
			settingsSet(e), settingsExport(e), settingsImport(e), settingsOffenses(e))
	})
}

func settingsShow(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "show [KEY]", Short: "List the settings, or those under a key", Args: cobra.MaximumNArgs(1),
		Example: "  livescan settings show\n  livescan settings show agency --json",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, args []string) error {
			stored, err := admin.Settings()
			if err != nil {
				return err
			}
			values := stored.Values()
			if len(args) > 0 {
				values = slices.DeleteFunc(values, func(v settings.Value) bool {
					return !strings.HasPrefix(strings.ToLower(v.Key)+".", strings.ToLower(args[0])+".")
				})
			}
			if len(values) == 0 {
				return fmt.Errorf("Nothing is set under %q. 'livescan settings show' lists the settings.", args[0])
			}
			return e.printSettings(values)
		}),
	}
}

func (e *env) printSettings(values []settings.Value) error {
	byKey := map[string]string{}
	for _, v := range values {
		byKey[v.Key] = v.Text
		e.printf("%s", strings.TrimSpace(v.Key+" = "+v.Text))
	}
	return e.printJSON(byKey)
}

// changeSettings runs change and prints the settings that it changed.
func (e *env) changeSettings(admin station.Admin, change func() error) error {
	before, _ := admin.Settings() // an import may replace settings that cannot be read
	if err := change(); err != nil {
		return err
	}
	after, err := admin.Settings()
	if err != nil {
		return err
	}
	return e.printSettings(settings.Changed(before.Values(), after.Values()))
}

func settingsSet(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "set KEY=VALUE...", Short: "Change settings", Args: cobra.MinimumNArgs(1),
		Long: `Changes settings, all of them or none, and prints those that changed. Agencies and form
defaults are checked against the profile. An open window takes them up when it is next started.`,
		Example: `  livescan settings set agency.ori=MA0000100 agency.dai=MA0000000 agency.station=3
  livescan settings set defaults.POB=MA access.idle_minutes=10`,
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, args []string) error {
			if len(args) == 2 && !strings.Contains(args[0], "=") {
				args = []string{args[0] + "=" + args[1]}
			}
			return e.changeSettings(admin, func() error {
				return admin.Configure(func(s *settings.Settings) error { return assignSettings(s, args) })
			})
		}),
	}
}

func assignSettings(s *settings.Settings, assignments []string) error {
	for _, assignment := range assignments {
		key, text, ok := strings.Cut(assignment, "=")
		if !ok {
			return fmt.Errorf("%q has no value. Write it as KEY=VALUE, in quotes if it has blanks.", assignment)
		}
		if err := s.Set(key, text); err != nil {
			return err
		}
	}
	return nil
}

func settingsExport(e *env) *cobra.Command {
	var out string
	command := &cobra.Command{
		Use: "export -o FILE", Short: "Write the settings to a file for the next station", Args: cobra.NoArgs,
		Long:    "Writes the settings to a file. It holds no password, account, station number, scanner or printer.",
		Example: "  livescan settings export -o agency.toml",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, _ []string) error {
			if out == "" {
				return errors.New("Name the file to write with -o.")
			}
			if err := admin.ExportSettings(saveTo(out, atomicfile.Shared)); err != nil {
				return err
			}
			return e.printJSON(map[string]string{"file": out})
		}),
	}
	command.Flags().StringVarP(&out, "output", "o", "", "the `file` to write")
	return command
}

func settingsImport(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "import FILE", Short: "Take over the settings of another station", Args: cobra.ExactArgs(1),
		Long: `Replaces the settings with those of an exported file, and prints those that changed. The station
keeps its own number, scanner, printer and accounts. Destinations' passwords must be entered again.`,
		Example: "  livescan settings import agency.toml",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, args []string) error {
			return e.changeSettings(admin, func() error { return admin.ImportSettings(args[0]) })
		}),
	}
}
