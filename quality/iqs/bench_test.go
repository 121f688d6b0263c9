package iqs_test

import (
	"image"
	"testing"

	"livescan/quality/iqs"
	"livescan/quality/iqs/synthetic"
)

// BenchmarkTests measures each test on a four-finger scanner's field.
func BenchmarkTests(b *testing.B) {
	s, size, target := synthetic.Scanner{PPI: 500, Noise: 1, Blur: 0.02}, image.Pt(1600, 1500),
		synthetic.Target(1, 2, 3, 4, 5, 6, 8, 10)
	white, black, ruling := s.Flat(size, synthetic.White), s.Flat(size, synthetic.Black), s.Ruling(size, 1)
	sine, _ := s.Sine(target, 0, 0, s.MTF)
	for name, test := range map[string]func() (iqs.Result, error){
		"snr":        func() (iqs.Result, error) { return iqs.SNR(white, black, nil) },
		"uniformity": func() (iqs.Result, error) { return iqs.Uniformity(white, black, nil) },
		"geometry":   func() (iqs.Result, error) { return iqs.Geometry(ruling, nil) },
		"mtf":        func() (iqs.Result, error) { return iqs.MTF(sine, target, nil, nil) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if r, err := test(); !r.OK {
					b.Fatal(r.Findings, err)
				}
			}
		})
	}
}
