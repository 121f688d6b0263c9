package iqs

import (
	"embed"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"

	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
)

//go:embed limits/*.toml
var builtIn embed.FS

const limitsVersion = 1

// Limits is one specification's pass limits. The files in limits/ explain the units.
type Limits struct {
	Version  int     `toml:"version"`
	Title    string  `toml:"title"`
	PPI      float64 `toml:"ppi"`
	Geometry struct {
		PPITolerance   float64 `toml:"ppi_tolerance"`
		ShortSpan      float64 `toml:"short_span"`
		ShortError     float64 `toml:"short_error"`
		LongSpan       float64 `toml:"long_span"`
		LongErrorRatio float64 `toml:"long_error_ratio"`
		// Bow is 0 where straightness is not tested.
		Bow   float64 `toml:"bow"`
		Share float64 `toml:"share"`
	} `toml:"geometry"`
	MTF struct {
		Ceiling float64    `toml:"ceiling"`
		Floors  []MTFFloor `toml:"floors"`
	} `toml:"mtf"`
	SNR struct {
		Floor float64 `toml:"floor"`
		Share float64 `toml:"share"`
	} `toml:"snr"`
	Linearity struct {
		Deviation float64 `toml:"deviation"`
	} `toml:"linearity"`
	Uniformity struct {
		// ShortestRun is 0 where adjacent lines are compared in quarter-inch runs.
		ShortestRun int         `toml:"shortest_run"`
		LineShare   float64     `toml:"line_share"`
		PixelShare  float64     `toml:"pixel_share"`
		White       LevelLimits `toml:"white"`
		Black       LevelLimits `toml:"black"`
	} `toml:"uniformity"`
	GrayRange []RangeLimit `toml:"gray_range"`
}

// MTFFloor is the least MTF at one frequency. A target need not have an optional one.
type MTFFloor struct {
	CyclesPerMM float64 `toml:"cycles_per_mm" json:"cycles_per_mm"`
	Floor       float64 `toml:"floor" json:"floor"`
	Optional    bool    `toml:"optional" json:"optional,omitempty"`
}

// LevelLimits holds a number of gray levels for each of the three uniformity rules.
type LevelLimits struct {
	Line  float64 `toml:"line" json:"line"`
	Pixel float64 `toml:"pixel" json:"pixel"`
	Area  float64 `toml:"area" json:"area"`
}

// RangeLimit is the share of prints that must have so many gray levels.
type RangeLimit struct {
	Levels int     `toml:"levels"`
	Share  float64 `toml:"share"`
}

// LimitNames returns the names of the built-in limits.
func LimitNames() []string { return []string{"mefts-500", "mefts-1000", "fbi-500"} }

// LoadLimits returns built-in limits by name, or those of a file. The empty name gives nil.
func LoadLimits(nameOrPath string) (*Limits, error) {
	if nameOrPath == "" {
		return nil, nil
	}
	if name := strings.ToLower(nameOrPath); slices.Contains(LimitNames(), name) {
		return builtInLimits(name), nil
	}
	if _, err := os.Stat(nameOrPath); err != nil {
		return nil, message.Errorf("There are no limits called %q. Give a limits file or one of: %s.",
			nameOrPath, strings.Join(LimitNames(), ", "))
	}
	text, err := textfile.Read(nameOrPath, maxTextBytes)
	if err != nil {
		return nil, err
	}
	limits, err := parseLimits(text)
	if err != nil {
		return nil, message.Errorf("%s: %w", nameOrPath, err)
	}
	return limits, nil
}

func builtInLimits(name string) *Limits {
	text, _ := builtIn.ReadFile("limits/" + name + ".toml")
	limits, err := parseLimits(string(text))
	if err != nil {
		panic(err) // the tests load each one
	}
	return limits
}

// limitsFor returns the chosen limits, or else Appendix C's nearest to ppi.
func limitsFor(chosen *Limits, ppi float64) *Limits {
	if chosen != nil {
		return chosen
	}
	standard, fine := builtInLimits("mefts-500"), builtInLimits("mefts-1000")
	if ppi > (standard.PPI+fine.PPI)/2 {
		return fine
	}
	return standard
}

func parseLimits(text string) (*Limits, error) {
	var l Limits
	meta, err := toml.Decode(text, &l)
	switch {
	case l.Version > limitsVersion:
		return nil, errors.New("These limits were written for a newer livescan. Update the program.")
	case err != nil:
		return nil,
			message.Errorf("This is not a limits file (%w). Start from the output of 'livescan iqs limits mefts-500'.",
				err)
	case len(meta.Undecoded()) > 0:
		return nil, message.Errorf("The key %s is not a limit. Check its spelling.", meta.Undecoded()[0])
	case l.Title == "" || len(l.MTF.Floors) == 0 || len(l.GrayRange) == 0:
		return nil,
			errors.New("Limits need a title, mtf.floors and gray_range. " +
				"Start from the output of 'livescan iqs limits mefts-500'.")
	}
	for _, n := range l.numbers() {
		if !(n.value >= n.least && n.value <= n.most) {
			return nil, message.Errorf("The limit %s is missing or out of range. Give a number from %g to %g.",
				n.key, n.least, n.most)
		}
	}
	return &l, nil
}

// LimitsText returns the file of the built-in limits of that name, as a start for one's own.
func LimitsText(name string) (string, error) {
	text, err := builtIn.ReadFile("limits/" + name + ".toml")
	if err != nil {
		return "", message.Errorf("There are no built-in limits called %q. Give one of: %s.", name,
			strings.Join(LimitNames(), ", "))
	}
	return string(text), nil
}

type boundedNumber struct {
	key                string
	value, least, most float64
}

func (l *Limits) numbers() []boundedNumber {
	const tiny, levels = 0.0001, 255
	g, u := l.Geometry, l.Uniformity
	all := []boundedNumber{
		{"ppi", l.PPI, lowestStatedPPI, 4000},
		{"geometry.ppi_tolerance", g.PPITolerance, tiny, l.PPI},
		{"geometry.short_span", g.ShortSpan, tiny, 10}, {"geometry.short_error", g.ShortError, tiny, 1},
		{"geometry.long_span", g.LongSpan, g.ShortSpan, 10}, {"geometry.long_error_ratio", g.LongErrorRatio, tiny, 1},
		{"geometry.bow", g.Bow, 0, 1}, {"geometry.share", g.Share, tiny, 1},
		{"mtf.ceiling", l.MTF.Ceiling, tiny, 10},
		{"snr.floor", l.SNR.Floor, tiny, maxSNR}, {"snr.share", l.SNR.Share, tiny, 1},
		{"linearity.deviation", l.Linearity.Deviation, tiny, levels},
		{"uniformity.shortest_run", float64(u.ShortestRun), 0, 1000},
		{"uniformity.line_share", u.LineShare, tiny, 1}, {"uniformity.pixel_share", u.PixelShare, tiny, 1},
		{"uniformity.white.line", u.White.Line, tiny, levels}, {"uniformity.black.line", u.Black.Line, tiny, levels},
		{"uniformity.white.pixel", u.White.Pixel, tiny, levels},
		{"uniformity.black.pixel", u.Black.Pixel, tiny, levels},
		{"uniformity.white.area", u.White.Area, tiny, levels}, {"uniformity.black.area", u.Black.Area, tiny, levels},
	}
	for _, f := range l.MTF.Floors {
		all = append(all, boundedNumber{"mtf.floors.cycles_per_mm", f.CyclesPerMM, tiny, maxCyclesPerMM},
			boundedNumber{"mtf.floors.floor", f.Floor, tiny, l.MTF.Ceiling})
	}
	for _, r := range l.GrayRange {
		all = append(all, boundedNumber{"gray_range.levels", float64(r.Levels), 1, levels + 1},
			boundedNumber{"gray_range.share", r.Share, tiny, 1})
	}
	return all
}
