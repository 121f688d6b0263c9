package cli

import (
	"fmt"

	"github.com/spf13/cobra"
)

func init() { register(completionCommand) }

// completionCommand replaces cobra's, which has no examples and exits 0 on an unknown shell.
func completionCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use:   "completion bash|zsh|fish|powershell",
		Short: "Print the script that completes commands in a shell",
		Long:  "The Debian package and scripts/install put these scripts in place for bash, zsh and fish.",
		Example: `  source <(livescan completion bash)
  livescan completion powershell | Out-String | Invoke-Expression`,
		Args:      cobra.ExactArgs(1),
		ValidArgs: []string{"bash", "zsh", "fish", "powershell"},
		RunE: func(cmd *cobra.Command, args []string) error {
			switch root := cmd.Root(); args[0] {
			case "bash":
				return root.GenBashCompletionV2(e.stdout, true)
			case "zsh":
				return root.GenZshCompletion(e.stdout)
			case "fish":
				return root.GenFishCompletion(e.stdout, true)
			case "powershell":
				return root.GenPowerShellCompletionWithDesc(e.stdout)
			}
			return fmt.Errorf("unknown shell %q: name bash, zsh, fish or powershell", args[0])
		},
	}
}
