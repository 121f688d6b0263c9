package cli

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

// expandWildcards does for a command that takes many files what Windows' shells leave to the program.
func expandWildcards(root *cobra.Command, args []string) []string {
	if command, _, err := root.Find(args); err != nil || !strings.Contains(command.Use, "...") ||
		strings.Contains(command.Use, "=") {
		return args
	}
	var expanded []string
	for _, arg := range args {
		var matches []string
		if strings.ContainsAny(arg, "*?") && !strings.HasPrefix(arg, "-") {
			matches, _ = filepath.Glob(strings.ReplaceAll(arg, "[", "[[]"))
		}
		if len(matches) == 0 {
			matches = []string{arg}
		}
		expanded = append(expanded, matches...)
	}
	return expanded
}
