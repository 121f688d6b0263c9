// Package assets holds the files that the program embeds and that the packages install.
package assets

import _ "embed" // for go:embed

// Icon is livescan.svg as a PNG of 256 pixels.
//
//go:embed livescan.png
var Icon []byte

//go:generate rsvg-convert -o livescan.png livescan.svg
//go:generate convert livescan.png -define icon:auto-resize=256,48,32,16 windows/livescan.ico
