package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/sys/heap"
	"livescan/internal/sys/version"
)

// Window opens the workstation and returns when it is closed. It is nil in a build without one.
type Window func(station.Launch) error

func rootCommand(e *env, window Window) *cobra.Command {
	var launch station.Launch
	root := &cobra.Command{
		Use:   "livescan [FILE]",
		Short: "A fingerprint workstation",
		Long: `livescan books a subject, takes the prints and queues an ANSI/NIST file for an agency.
With no command it opens its window, and with a transaction file the viewer.

Exit 0: done and clean. Exit 1: the input breaks a rule or fails a check.
Exit 2: wrong usage or unreadable input.`,
		Example: `  livescan --training
  livescan --prints card/
  livescan build --form arrest.json --prints card/ -o arrest.eft --queue`,
		Version:      version.Full() + "\n" + version.FIPS().English,
		SilenceUsage: true, SilenceErrors: true,
		SuggestionsMinimumDistance: 2,
		Args:                       commandOrFile,
		PersistentPreRun:           func(cmd *cobra.Command, _ []string) { prepareHeap(cmd) },
		RunE: func(_ *cobra.Command, args []string) (err error) {
			if err := canOpen(window); err != nil {
				return err
			}
			if len(args) > 0 {
				launch.File = args[0]
			}
			launch.Training = e.training || launch.Prints != ""
			if launch.Home, err = station.FindHome(e.home); err != nil {
				return err
			}
			return window(launch)
		},
	}
	root.Flags().StringVar(&launch.Prints, "prints", "",
		"open in training, with the virtual scanner playing this prints `folder`")
	flags := root.PersistentFlags()
	flags.StringVar(&e.home, "home", "",
		"the station's `folder` (default $LIVESCAN_HOME, else in the user's data directory)")
	flags.BoolVar(&e.json, "json", false, "print one JSON value on standard output")
	flags.BoolVar(&e.training, "training", false, "use the training outbox, which never reaches a real agency")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w: see '%s --help'", err, cmd.CommandPath())
	})
	for _, command := range commands {
		root.AddCommand(command(e))
	}
	addHelp(root)
	return root
}

// prepareHeap readies the heap for the window, or for a command that works on many images.
func prepareHeap(cmd *cobra.Command) {
	onImages := []string{"build", "card", "demo", "inspect", "iqs", "quality", "roll", "sequence", "slap", "validate"}
	if words := strings.Fields(cmd.CommandPath()); len(words) == 1 {
		heap.Steady()
	} else if slices.Contains(onImages, words[1]) {
		heap.ForImages()
	}
}

// commandOrFile tells a file to view from a mistyped command.
func commandOrFile(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if info, err := os.Stat(args[0]); err == nil && !info.IsDir() && len(args) == 1 {
		return nil
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return fmt.Errorf("unknown command %q: did you mean %s?", args[0], strings.Join(near, " or "))
	}
	return fmt.Errorf("unknown command or file %q: see 'livescan --help'", args[0])
}

func canOpen(window Window) error {
	if window == nil {
		return errors.New("This build has no window. Name a command: see 'livescan --help'.")
	}
	if runtime.GOOS == "linux" && os.Getenv("DISPLAY") == "" {
		return errors.New("There is no display to open the window on. Start livescan from the desktop, " +
			"or name a command: see 'livescan --help'.")
	}
	return nil
}

// station opens the station that the global flags name.
func (e *env) station() (*station.Station, error) {
	home, err := station.FindHome(e.home)
	if err != nil {
		return nil, err
	}
	st, err := station.Open(home, e.training)
	if err == nil {
		st.OnAuditFailure(e.warnUnlogged)
	}
	return st, err
}
