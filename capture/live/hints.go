package live

import "livescan/devices"

// The hints that a Preview can carry.
const (
	HintClear       = "Lift the finger off the platen"
	HintWipe        = "Lift the finger, or wipe the platen"
	HintDirty       = "The platen is dirty: wipe it"
	HintPlaceOne    = "Place the finger flat"
	HintPlaceFour   = "Place the fingers flat, together"
	HintPlaceThumbs = "Place both thumbs flat"
	HintPlaceRoll   = "Place the finger on its side"
	HintHold        = "Hold still"
	HintHarder      = "Press harder"
	HintLighter     = "Press more lightly"
	HintCentre      = "Move to the middle of the platen"
	HintFlatter     = "Lay the finger flatter"
	HintAllFingers  = "Put all the fingers down"
	HintFewer       = "Too many fingers on the platen"
	HintRoll        = "Roll from nail to nail"
	HintRollAgain   = "Lift and roll again"
	HintAgain       = "That did not come through: try again"
	HintKey         = "When ready, press Space or the pedal"
	HintLift        = "Lift"
)

func placeHint(kind devices.Impression) string {
	switch kind {
	case devices.Roll:
		return HintPlaceRoll
	case devices.Slap:
		return HintPlaceFour
	case devices.TwoThumbs:
		return HintPlaceThumbs
	}
	return HintPlaceOne
}
