package cli

import (
	"cmp"
	"time"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/settings"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

func init() { register(validateCommand) }

// findingsResult is the JSON value of a command that only checks.
type findingsResult struct {
	Profile  string       `json:"profile"`
	Findings finding.List `json:"findings"`
}

func validateCommand(e *env) *cobra.Command {
	var profileName string
	var skipImages bool
	command := &cobra.Command{
		Use:   "validate FILE [--profile P]",
		Short: "Check a transaction against a profile",
		Long: `Checks a transaction's structure, every field and the set of prints against a
profile, and decodes every image. It exits with 1 if it finds an error; warnings
only advise.`,
		Example: "  livescan validate booking.eft\n  livescan validate request.nist --profile int-i --json",
		Args:    oneTransaction,
		RunE: func(cmd *cobra.Command, args []string) error {
			t, err := readTransaction(args[0])
			if err != nil {
				return err
			}
			p, err := profile.Load(cmp.Or(profileName, e.stationProfile()))
			if err != nil {
				return err
			}
			now := time.Now()
			findings := e.files().Validate(t, p, !skipImages, now)
			err = e.conclude(findingsResult{p.Name, findings}, findings)
			if err == nil {
				e.printf("%s is valid under the profile %s.", args[0], p.Name)
			} else if !cmd.Flags().Changed("profile") {
				if better := inspection.Better(t, p, now); better != nil {
					e.say("This does not look like a %s file. Try: --profile %s", p.Name, better.Name)
				}
			}
			return err
		},
	}
	command.Flags().StringVar(&profileName, "profile", "",
		"a built-in profile's name, or the path of a profile file (default the station's)")
	command.Flags().BoolVar(&skipImages, "no-decode", false,
		"check the images' headers only, without decoding their pixels")
	return command
}

// stationProfile returns the profile that build uses, or "" where the settings cannot be read:
// a file can be checked without a station.
func (e *env) stationProfile() string {
	home, err := station.FindHome(e.home)
	if err != nil {
		return ""
	}
	stored, _ := settings.Load(home)
	return stored.Agency.Profile
}
