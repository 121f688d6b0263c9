package cardlayout

import (
	"encoding/hex"
	"strings"

	"livescan/internal/sys/message"
)

// Colour is written "#rrggbb". The default is black.
type Colour struct{ R, G, B uint8 }

// UnmarshalText implements encoding.TextUnmarshaler.
func (c *Colour) UnmarshalText(text []byte) error {
	rgb, err := hex.DecodeString(strings.TrimPrefix(string(text), "#"))
	if err != nil || len(rgb) != 3 {
		return message.Errorf("%q is not a colour: write it as \"#rrggbb\"", text)
	}
	*c = Colour{rgb[0], rgb[1], rgb[2]}
	return nil
}
