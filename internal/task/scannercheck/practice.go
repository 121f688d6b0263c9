package scannercheck

import (
	"image"

	"livescan/quality/iqs"
	"livescan/quality/iqs/synthetic"
)

// Practice returns what a made-up 500 ppi scanner gives at a step: a sound one, or one that fails every test.
// For the black card it leaves out the white card's scan.
func Practice(step Step, faulty bool) Material {
	s, size := synthetic.Scanner{PPI: 500.8, Noise: 1, Blur: 0.02, Seed: uint64(step)}, image.Pt(800, 750)
	if faulty {
		s.PPI, s.Noise, s.Blur, s.Gamma = 507, 1.8, 0.036, 1.3
	}
	var m Material
	switch step {
	case WhiteCard:
		m.Scan = practiceCard(s, size, synthetic.White, faulty)
	case BlackCard:
		m.Scan = practiceCard(s, size, synthetic.Black, faulty)
	case RulingUpright:
		m.Scan = s.Ruling(size, 0.8)
	case RulingLying:
		m.Scan = s.Ruling(size, 89.4)
	case SineAcross, SineDown:
		degrees, margin := 0.0, 0.0
		if step == SineDown {
			degrees, margin = 91, 40
		}
		m.Target = synthetic.Target(1, 2, 3, 4, 5, 6, 8, 10)
		m.Scan, m.Corners = s.Sine(m.Target, degrees, margin, s.MTF)
	default:
		m.Levels = practiceLevels(faulty)
		return m
	}
	m.Scan.PPI = 500
	return m
}

// practiceCard draws a card. A faulty scanner has a weak column, a dead pixel and a dim corner.
func practiceCard(s synthetic.Scanner, size image.Point, reflectance float64, faulty bool) iqs.Scan {
	level := s.Level(reflectance)
	return s.Draw(size, func(x, y float64) float64 {
		shaded := level * (1 - 0.1*x*y/float64(size.X*size.Y))
		switch {
		case !faulty:
			return level
		case int(x) == 310:
			return 0.97 * shaded
		case int(x) == 520 && int(y) == 180:
			return 0
		}
		return shaded
	})
}

func practiceLevels(faulty bool) []int {
	levels := make([]int, 28)
	for i := range levels {
		levels[i] = 194 + 2*i
		if faulty {
			levels[i] = 120 + 4*i
		}
	}
	return levels
}
