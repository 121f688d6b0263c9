package live

import (
	"livescan/devices"
	"livescan/internal/sys/message"
)

// CheckTenPrint returns why scanner cannot take a ten-print, or nil if it can.
// Call it before the booking starts. An operational booking is one that is not training.
func CheckTenPrint(scanner devices.Scanner, operational bool) error {
	name, can := scanner.Info().Name, scanner.Capabilities()
	switch {
	case !can.Slaps && !can.Rolls:
		return message.Errorf("%s reads only one flat finger, so it cannot take a ten-print. "+
			"Use it for practice and scanner checks, and book on a four-finger scanner.", name)
	case !can.Slaps:
		return message.Errorf("The platen of %s is too small for four fingers, so it cannot take a ten-print. "+
			"Book on a four-finger scanner, or ink a card and scan it.", name)
	case !can.Rolls:
		return message.Errorf("%s cannot take rolled prints, so it cannot take a ten-print. "+
			"Book on a scanner that can, "+
			"or ink a card and scan it.", name)
	case operational && !can.Operational:
		return message.Errorf("%s is for training only: its prints cannot go into a real record. "+
			"Plug in a ten-print scanner, or switch to training.", name)
	}
	return nil
}
