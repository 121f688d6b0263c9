// Command livescan is a fingerprint workstation. With no arguments it opens
// its window; with a subcommand it does the same work headless.
package main

import (
	"os"

	"livescan/internal/cli"
	_ "livescan/internal/sys/heap" // readies the heap for images
)

func main() {
	os.Exit(cli.Run(os.Args[1:], os.Stdout, os.Stderr, window))
}
