package examine

// Uprightness adds up the evidence that the image's fingers point up; see sequence.Features.Uprightness.
func (a Analysis) Uprightness() float64 { return uprightness(a.fingers) }

// IsTurnedSlap reports whether the image is a slap that surely points another way than up.
func (a Analysis) IsTurnedSlap() bool { return a.shape.Quarters != 0 }
