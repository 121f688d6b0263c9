// Command host32 is livescan-host32.exe, which livescan starts to load a maker's 32-bit library.
package main

import (
	"fmt"
	"os"

	"livescan/internal/peripheral/scanners/hosts"
)

func main() {
	hosts.ServeIfAsked()
	fmt.Fprintln(os.Stderr, "livescan starts this program by itself when a scanner needs it. Start livescan instead.")
	os.Exit(2)
}
