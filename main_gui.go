//go:build !nogui

package main

import "livescan/ui"

var window = ui.Run
