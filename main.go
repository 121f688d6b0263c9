// Command livescan is a fingerprint workstation. With no arguments it opens
// its window; with a subcommand it does the same work headless.
package main

import (
	"os"

	"livescan/internal/cli"
	_ "livescan/internal/cli/shortcut" // runs the wsq commands before the rest is initialized
	"livescan/internal/peripheral/scanners/hosts"
)

func main() {
	hosts.ServeIfAsked()
	os.Exit(cli.Run(os.Args[1:], os.Stdout, os.Stderr, window))
}
