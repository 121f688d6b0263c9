package extract

import "livescan/quality/sequence/internal/tuning"

// rateClarity marks the cells that lie in a broad area of clean ridges.
func rateClarity(f *Field, strength plane) {
	level := blurred(strength, tuning.ClarityBlur)
	broad := broadAreas(above(level, tuning.BroadClarity))
	f.inner(func(i int) {
		clarity := (level.Cells[i] - tuning.NoClarity) / (tuning.FullClarity - tuning.NoClarity)
		f.Cells[i].Clarity = broad.Cells[i] * min(max(clarity, 0), 1)
	})
}

// broadAreas shrinks a mask until ruled lines and lettering, which two boxes
// of a card have in common, are gone, and then lets the rest grow back. It uses the mask up.
func broadAreas(mask plane) plane {
	inland := above(blur(mask, tuning.SurroundBlur), tuning.MinSurround)
	return above(blur(inland, tuning.SurroundBlur), tuning.MinInland)
}
