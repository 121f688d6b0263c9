package iqs

import (
	"encoding/json"
	"image"
	"strings"
	"testing"
)

const sampleTarget = `{"patches": [
 {"x": 0, "y": 0, "w": 2, "h": 2, "reflectance": 0.1},
 {"x": 2, "y": 0, "w": 2, "h": 2, "reflectance": 0.4},
 {"x": 4, "y": 0, "w": 2, "h": 2, "reflectance": 0.8}],
 "patterns": [{"x": 0, "y": 2, "w": 6, "h": 2, "cycles_per_mm": 2, "modulation": 0.6}]}`

func TestTargetFileFaultsAreNamed(t *testing.T) {
	if target, err := parseTarget(sampleTarget); err != nil || target.Width != 6 || target.Height != 4 {
		t.Fatalf("got %+v, %v", target, err)
	}
	for _, c := range [][3]string{
		{`0.4}`, `0,4}`, "Line 3 is not valid JSON"},
		{`0.4}`, `40}`, `"reflectance" of patch 2 is 40`},
		{`"patterns": [`, `"patterns": [7, `, "Line 5 has the wrong kind"},
		{`0.4}`, `"0,4"}`, `"reflectance" of patch 2 is 0,4`},
		{`"modulation"`, `"mod"`, `"modulation" is missing from pattern 1`},
		{`"w": 6`, `"w": -6`, `"w" of pattern 1`},
		{`"cycles_per_mm": 2`, `"cycles_per_mm": 0`, `"cycles_per_mm" of pattern 1`},
		{`"patches"`, `"greys"`, "at least 3"},
		{`"patches"`, `"width": 5, "height": 9, "patches"`, `"width" of the target`},
	} {
		if _, err := parseTarget(strings.Replace(sampleTarget, c[0], c[1], 1)); err == nil ||
			!strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: %v, want %q", c[1], err, c[2])
		}
	}
}

func TestLimitsFileFaultsAreNamed(t *testing.T) {
	text, _ := LimitsText("mefts-500")
	for _, c := range [][3]string{
		{"version = 1", "version = 2", "newer"},
		{"deviation", "deviaton", "linearity.deviaton"},
		{"floor = 125", "", "snr.floor is missing"},
		{"floor = 125", "floor = nan", "snr.floor"},
		{"share = 0.80", "share = 80", "gray_range.share"},
		{"ppi = 500", "ppi 500", "line 5"},
	} {
		if _, err := parseLimits(strings.Replace(text, c[0], c[1], 1)); err == nil ||
			!strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: %v, want %q", c[1], err, c[2])
		}
	}
}

func encodes(t *testing.T) func(Result, error) {
	return func(r Result, err error) {
		if _, unwritable := json.Marshal(r); err == nil && unwritable != nil {
			t.Fatal(unwritable)
		}
	}
}

func FuzzTarget(f *testing.F) {
	f.Add(sampleTarget, "")
	f.Add(sampleTarget, "1,1 119,2 0,80")
	img := image.NewGray(image.Rect(0, 0, 128, 96))
	for i := range img.Pix {
		img.Pix[i] = uint8(i % 128)
	}
	f.Fuzz(func(t *testing.T, text, place string) {
		target, err := parseTarget(text)
		corners, cornersErr := ParseCorners(place)
		if err == nil && cornersErr == nil {
			encodes(t)(MTF(Scan{Gray: img}, target, corners, nil))
			encodes(t)(Linearity(Scan{Gray: img}, target, corners, nil))
		}
	})
}

func FuzzLimits(f *testing.F) {
	for _, name := range LimitNames() {
		text, _ := LimitsText(name)
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if limits, err := parseLimits(text); err == nil {
			encodes(t)(GrayRange([]int{100, 200}, limits))
		}
	})
}

func FuzzRuling(f *testing.F) {
	f.Add([]byte{0, 0, 0, 0, 200, 200, 200, 200}, uint8(64), uint8(40))
	f.Add([]byte{0, 0, 0, 90, 200, 200, 90}, uint8(71), uint8(25))
	f.Fuzz(func(t *testing.T, pattern []byte, width, height uint8) {
		img := image.NewGray(image.Rect(0, 0, int(width), int(height)))
		for i := 0; len(pattern) > 0 && i < len(img.Pix); i += len(pattern) {
			copy(img.Pix[i:], pattern)
		}
		encodes(t)(Geometry(Scan{Gray: img}, nil))
	})
}
