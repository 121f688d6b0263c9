package iqs

import (
	"encoding/json"
	"errors"
	"strconv"
	"strings"

	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
)

// Target is a sine target as its maker describes it, in millimeters from its top-left corner.
type Target struct {
	// Width and Height are as far as the patches and patterns reach, unless the file gives them.
	Width    float64   `json:"width"`
	Height   float64   `json:"height"`
	Patches  []Patch   `json:"patches"`
	Patterns []Pattern `json:"patterns"`
}

// Box is a rectangle on a target.
type Box struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
	W float64 `json:"w"`
	H float64 `json:"h"`
}

// Patch is an area of even gray.
type Patch struct {
	Box
	Reflectance float64 `json:"reflectance"`
}

// Pattern is a sine wave that varies along the target's x.
type Pattern struct {
	Box
	CyclesPerMM float64 `json:"cycles_per_mm"`
	Modulation  float64 `json:"modulation"`
}

// ReadTarget reads a sine target file.
func ReadTarget(path string) (*Target, error) {
	text, err := textfile.Read(path, maxTextBytes)
	if err != nil {
		return nil, textfile.Named(path, err)
	}
	target, err := parseTarget(text)
	if err != nil {
		return nil, message.Errorf("%s: %w", path, err)
	}
	return target, nil
}

// region is a patch or pattern as the file has it.
type region struct {
	X, Y, W, H, Reflectance, Modulation json.RawMessage
	CyclesPerMM                         json.RawMessage `json:"cycles_per_mm"`
}

// numberReader keeps the first complaint about the numbers that it is given.
type numberReader struct {
	place message.Text
	err   error
}

func (r *numberReader) read(key string, raw json.RawMessage, least, most float64) float64 {
	text := strings.Trim(string(raw), `" `)
	value, err := strconv.ParseFloat(text, 64)
	switch {
	case r.err != nil:
	case text == "":
		r.err = message.Errorf("%q is missing from %s. Add it from the target's data sheet.", key, r.place)
	case err != nil || !(value >= least && value <= most):
		r.err = message.Errorf("%q of %s is %.20s. Give a number from %g to %g, with a decimal point and no unit: "+
			"lengths are millimeters, and 40%% is 0.4.", key, r.place, text, least, most)
	}
	return value
}

func (r *numberReader) box(from region) Box {
	return Box{
		r.read("x", from.X, 0, maxTargetMM), r.read("y", from.Y, 0, maxTargetMM),
		r.read("w", from.W, minRegionMM, maxTargetMM), r.read("h", from.H, minRegionMM, maxTargetMM),
	}
}

func parseTarget(text string) (*Target, error) {
	var file struct {
		Width, Height     json.RawMessage
		Patches, Patterns []region
	}
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		return nil, explainJSON(text, err)
	}
	if len(file.Patches) < minPatches || len(file.Patches)+len(file.Patterns) > maxRegions {
		return nil,
			message.Errorf("A target file needs at least %d \"patches\", and at most %d patches and patterns in "+
				"all. 'livescan iqs samples' writes an example.", minPatches, maxRegions)
	}
	t, r := &Target{}, &numberReader{}
	var reflectances moments
	for i, from := range file.Patches {
		r.place = message.Sprintf("patch %d", i+1)
		t.Patches = append(t.Patches, Patch{r.box(from), r.read("reflectance", from.Reflectance, 0, 1)})
		reflectances.add(t.Patches[i].Reflectance)
	}
	for i, from := range file.Patterns {
		r.place = message.Sprintf("pattern %d", i+1)
		box := r.box(from)
		t.Patterns = append(t.Patterns, Pattern{box, r.read("cycles_per_mm", from.CyclesPerMM, 1/box.W, maxCyclesPerMM),
			r.read("modulation", from.Modulation, minModulation, 1)})
	}
	for _, box := range t.boxes() {
		t.Width, t.Height = max(t.Width, box.X+box.W), max(t.Height, box.Y+box.H)
	}
	if r.place = message.Of("the target"); file.Width != nil || file.Height != nil {
		t.Width, t.Height = r.read("width", file.Width, round(t.Width, 3), 2*maxTargetMM),
			r.read("height", file.Height, round(t.Height, 3), 2*maxTargetMM)
	}
	if r.err != nil {
		return nil, r.err
	}
	if reflectances.variance() < epsilon {
		return nil, errors.New("Every patch has the same reflectance. Copy each one from the target's data sheet.")
	}
	return t, nil
}

func explainJSON(text string, err error) error {
	line := func(offset int64) int { return 1 + strings.Count(text[:min(int(offset), len(text))], "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return message.Errorf("Line %d is not valid JSON (%w). "+
			"Correct it; 'livescan iqs samples' writes an example of "+
			"a target file.", line(syntax.Offset), err)
	}
	if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return message.Errorf("Line %d has the wrong kind of value. "+
			"A target file is an object with the lists \"patches\" and \"patterns\", whose values are numbers.",
			line(kind.Offset))
	}
	return err
}

// boxes returns the places of the patches and then of the patterns.
func (t *Target) boxes() []Box {
	var boxes []Box
	for _, p := range t.Patches {
		boxes = append(boxes, p.Box)
	}
	for _, p := range t.Patterns {
		boxes = append(boxes, p.Box)
	}
	return boxes
}
