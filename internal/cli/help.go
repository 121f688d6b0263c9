package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"
)

// addHelp adds cobra's help command, with an example, and makes an unknown topic wrong usage.
func addHelp(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"})
	help.Example = "  livescan help build\n  livescan help outbox send"
	help.Args = func(_ *cobra.Command, topic []string) error {
		if _, rest, err := root.Find(topic); err != nil || len(rest) > 0 {
			return fmt.Errorf("unknown command %q: see 'livescan --help'", strings.Join(topic, " "))
		}
		return nil
	}
}

// explainDoubleClick sets what Windows shows when the program is started from
// Explorer. Left to itself, cobra would refuse to open the window.
func explainDoubleClick(window Window) {
	cobra.MousetrapHelpText = ""
	if window == nil {
		cobra.MousetrapHelpText = "This is the command line of livescan. " +
			"To open the window, start livescan-window.exe.\n"
	}
}
