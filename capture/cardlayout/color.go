package cardlayout

import (
	"encoding/hex"
	"strings"

	"livescan/internal/sys/message"
)

// Color is written "#rrggbb". The default is black.
type Color struct{ R, G, B uint8 }

// UnmarshalText implements encoding.TextUnmarshaler.
func (c *Color) UnmarshalText(text []byte) error {
	rgb, err := hex.DecodeString(strings.TrimPrefix(string(text), "#"))
	if err != nil || len(rgb) != 3 {
		return message.Errorf("%q is not a color: write it as \"#rrggbb\"", text)
	}
	*c = Color{rgb[0], rgb[1], rgb[2]}
	return nil
}
