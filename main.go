// Command livescan is a fingerprint workstation. With no arguments it opens
// its window; with a subcommand it does the same work headless.
package main

import (
	"os"

	"livescan/internal/cli"
	"livescan/internal/peripheral/scanners/hosts"
	_ "livescan/internal/sys/heap" // readies the heap for images
)

func main() {
	hosts.ServeIfAsked()
	os.Exit(cli.Run(os.Args[1:], os.Stdout, os.Stderr, window))
}
