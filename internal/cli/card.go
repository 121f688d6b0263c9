package cli

import "github.com/spf13/cobra"

var cardCommands []func(*env) *cobra.Command

// registerCard adds a subcommand of card; each one's file calls it from init.
func registerCard(command func(*env) *cobra.Command) { cardCommands = append(cardCommands, command) }

func init() {
	register(func(e *env) *cobra.Command {
		var subcommands []*cobra.Command
		for _, command := range cardCommands {
			subcommands = append(subcommands, command(e))
		}
		return group("card", "Scan and print paper ten-print cards", subcommands...)
	})
}
