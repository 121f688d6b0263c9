package cli

import (
	"cmp"
	"context"
	"errors"

	"github.com/spf13/cobra"

	"livescan/internal/peripheral/flatbed"
	"livescan/internal/station"
	"livescan/internal/station/settings"
)

func init() {
	registerCard(cardScannersCommand)
	registerCard(cardAcquireCommand)
}

func cardScannersCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use:     "scanners",
		Short:   "List the network scanner in the settings, and the flatbeds that SANE knows",
		Example: "  livescan card scanners",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			scanners, err := e.flatbeds(cmd.Context())
			if err != nil {
				return err
			}
			for _, scanner := range scanners {
				e.printf("%s\t%s", scanner.ID, scanner.Name)
			}
			if len(scanners) == 0 {
				e.say("%v", flatbed.ErrNoScanner)
			}
			return e.printJSON(scanners)
		},
	}
}

// settingsFlatbed returns the ID of the network scanner in the settings, or "".
func (e *env) settingsFlatbed() (string, error) {
	home, err := station.FindHome(e.home)
	if err != nil {
		return "", err
	}
	stored, err := settings.Load(home)
	return stored.FlatbedID(), err
}

func (e *env) flatbeds(ctx context.Context) ([]flatbed.Scanner, error) {
	id, err := e.settingsFlatbed()
	if err != nil {
		e.say("%v", err)
	}
	scanners, err := flatbed.List(ctx)
	if id == "" {
		return scanners, err
	}
	networked, err := flatbed.Probe(ctx, id)
	if err == nil {
		return append([]flatbed.Scanner{networked}, scanners...), nil
	} else if len(scanners) == 0 {
		return nil, err
	}
	e.say("%v", err)
	return scanners, nil
}

func cardAcquireCommand(e *env) *cobra.Command {
	var request flatbed.Request
	var dir string
	command := &cobra.Command{
		Use:   "acquire -o DIR",
		Short: "Scan cards on a flatbed or feeder into a folder",
		Long: `Scans the card on the glass, or every card in the feeder, to card-0001.png and onwards, for
'card scan', 'card batch' or 'build --card'. Earlier scans in the folder are never replaced.
After a jam the pages already scanned stay: clear it and run the command again.`,
		Example: `  livescan card acquire -o scans
  livescan card acquire --feeder --ppi 600 -o scans
  livescan card acquire --device escl:http://scanner.example/eSCL -o scans`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if dir == "" {
				return errors.New("Name the folder for the scans with -o.")
			}
			if request.Device == "" {
				var err error
				if request.Device, err = e.settingsFlatbed(); err != nil {
					return err
				}
			}
			paths, findings, err := e.files().ScanCards(cmd.Context(), request, dir)
			for _, path := range paths {
				e.printf("%s", path)
			}
			for _, f := range findings {
				e.say("%v", f)
			}
			if len(paths) == 0 {
				return err
			}
			return cmp.Or(err, e.printJSON(paths))
		},
	}
	flags := command.Flags()
	flags.StringVar(&request.Device, "device", "",
		"a scanner's `ID` from 'card scanners', or escl:ADDRESS (default the first listed)")
	flags.BoolVar(&request.Feeder, "feeder", false, "empty the sheet feeder, instead of scanning the glass")
	flags.IntVar(&request.PPI, "ppi", 500, "the least resolution; the scanner's next offer is used")
	flags.StringVarP(&dir, "output", "o", "", "the `folder` for the scans")
	return command
}
