//go:build nogui

package main

import "livescan/internal/cli"

// window is nil: this build needs no graphics libraries.
var window cli.Window
