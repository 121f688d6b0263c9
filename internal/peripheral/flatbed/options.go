package flatbed

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/format/imagefile"
	"livescan/internal/sys/lazy"
	"livescan/internal/sys/message"
)

// longestSide, in millimeters, is an A3 bed's. Feeders offer meters.
const longestSide = 432

// Makers name the same things differently. Film and duplex sources, and dithered grays, must not match.
var (
	glassSource  = lazy.Regexp(`(?i)flatbed|document table|platen|^normal$`)
	feederSource = lazy.Regexp(
		`(?i)^(adf|adf[ -](front|simplex)|(automatic )?document feeder(\([a-z]+ aligned\))?)$`)
	grayMode  = lazy.Regexp(`(?i)^(true |8 ?-?bit )?gr[ae]y(scale)?$`)
	colorMode = lazy.Regexp(`(?i)^(24 ?-?bit )?colou?r`)

	uncompressed = lazy.Regexp(`(?i)^(none|off|raw|uncompressed|png)$`)
	jpegTransfer = lazy.Regexp(`(?i)jpe?g`)
	linearGamma  = lazy.Regexp(`(?i)^1(\.0*)?$|gamma ?= ?1\.0|^linear`)

	optionLine = lazy.Regexp(`(?m)^ {4}(--?[a-z-]+) (.+) \[(.*)\]$`)
	rangeOffer = lazy.Regexp(`^(?:auto\|)?([\d.]+)\.\.([\d.]+)[a-z]*(?: \(in steps of ([\d.]+)\))?`)
)

// compressionOptions are the makers' names for how a page travels from the scanner.
var compressionOptions = []string{"--compression", "--transfer-format", "--image-format"}

// offer is what an option that is in force may be set to, as scanimage lists it.
type offer struct {
	choices string
	// fixed options have their present value as their one choice, and scanimage fails if they are given.
	fixed bool
}

type offers map[string]offer

func parseOffers(listing string) offers {
	const readOnly = " [read-only]"
	all := offers{}
	for line := range strings.Lines(strings.NewReplacer(" [advanced]", "", " [hardware]", readOnly).Replace(listing)) {
		match := optionLine().FindStringSubmatch(strings.TrimRight(strings.ReplaceAll(line, readOnly, ""), " \r\n"))
		switch {
		case match == nil || match[3] == "inactive":
		case strings.Contains(line, readOnly):
			all[match[1]] = offer{match[3], true}
		default:
			all[match[1]] = offer{match[2], false}
		}
	}
	return all
}

// choice returns the first of an option's choices that matches, or "".
func (o offers) choice(option string, wanted *regexp.Regexp) string {
	choices := strings.Split(o[option].choices, "|")
	if i := slices.IndexFunc(choices, wanted.MatchString); i >= 0 {
		return choices[i]
	}
	return ""
}

// set returns the argument that gives an option a value, if there is a value and the option can be set.
func (o offers) set(option, value string) []string {
	if value == "" || o[option].fixed {
		return nil
	}
	return []string{option + "=" + value}
}

// span reads an offer such as "50..1200dpi (in steps of 50)". All is zero for any other.
func (o offers) span(option string) (low, high, step float64) {
	if match := rangeOffer().FindStringSubmatch(o[option].choices); match != nil {
		low, _ = strconv.ParseFloat(match[1], 64)
		high, _ = strconv.ParseFloat(match[2], 64)
		step, _ = strconv.ParseFloat(match[3], 64)
	}
	return low, high, step
}

// resolution returns the lowest that is offered from least upwards, or 0. Asked for another,
// scanimage would round, maybe down.
func (o offers) resolution(least float64) float64 {
	if low, high, step := o.span("--resolution"); high > 0 {
		ppi := max(low, least)
		if step > 0 {
			ppi = low + math.Ceil((ppi-low)/step)*step
		}
		if ppi > high {
			return 0
		}
		return ppi
	}
	best := 0.0
	for choice := range strings.SplitSeq(strings.TrimSuffix(o["--resolution"].choices, "dpi"), "|") {
		if ppi, _ := strconv.ParseFloat(choice, 64); ppi >= least && (best == 0 || ppi < best) {
			best = ppi
		}
	}
	return best
}

// arguments sets the source and then the mode, and asks again after each, because the other offers depend on them.
// It also reports whether the scanner offers nothing but JPEG.
func (r Request) arguments(ctx context.Context) (args []string, lossy bool, err error) {
	if r.Device == "" {
		scanners, err := List(ctx)
		if len(scanners) == 0 {
			return nil, false, cmp.Or(err, ErrNoScanner)
		}
		r.Device = scanners[0].ID
	}
	args = []string{"--device-name=" + r.Device, "--format=png"}
	offered, err := ask(ctx, args)
	for _, step := range []func(offers) ([]string, error){r.source, r.mode} {
		var more []string
		if err == nil {
			more, err = step(offered)
		}
		if args = append(args, more...); more != nil {
			offered, err = ask(ctx, args)
		}
	}
	if err != nil {
		return nil, false, err
	}
	settings, err := r.settings(offered)
	return append(args, settings...), offered.onlyJPEG(), err
}

func (r Request) source(o offers) ([]string, error) {
	if !r.Feeder {
		return o.set("--source", o.choice("--source", glassSource())), nil
	}
	if source := o.choice("--source", feederSource()); source != "" {
		return o.set("--source", source), nil
	}
	return nil, errNoFeeder
}

// mode leaves alone a scanner that has none. If that scans in black and white, its page is refused later.
func (r Request) mode(o offers) ([]string, error) {
	mode := cmp.Or(o.choice("--mode", grayMode()), o.choice("--mode", colorMode()))
	if _, offered := o["--mode"]; offered && mode == "" {
		return nil, r.unfit()
	}
	return o.set("--mode", mode), nil
}

func (r Request) leastPPI() int { return max(r.PPI, imagefile.PrintPPI) }

func (r Request) unfit() error {
	return message.Errorf("This scanner cannot scan in gray at %d ppi or more from that source. "+
		"Use its glass, or another scanner.", r.leastPPI())
}

func ask(ctx context.Context, args []string) (offers, error) {
	ctx, cancel := context.WithTimeout(ctx, askTime)
	defer cancel()
	listing, err := run(ctx, "", append(slices.Clip(args), "--all-options")...)
	return parseOffers(string(listing)), err
}

func (o offers) onlyJPEG() bool {
	return slices.ContainsFunc(compressionOptions, func(option string) bool {
		return o.choice(option, jpegTransfer()) != "" && o.choice(option, uncompressed()) == ""
	})
}

func (r Request) settings(o offers) ([]string, error) {
	ppi := o.resolution(float64(r.leastPPI()))
	if ppi == 0 {
		return nil, r.unfit()
	}
	args := o.set("--resolution", fmt.Sprintf("%g", ppi))
	if slices.Contains(strings.Split(strings.TrimSuffix(o["--depth"].choices, "bit"), "|"), "8") {
		args = append(args, o.set("--depth", "8")...)
	}
	for _, option := range compressionOptions {
		args = append(args, o.set(option, o.choice(option, uncompressed()))...)
	}
	for _, option := range []string{"--gamma", "--analog-gamma", "--gamma-correction"} {
		linear := o.choice(option, linearGamma())
		if low, high, _ := o.span(option); low <= 1 && 1 <= high {
			linear = "1"
		}
		args = append(args, o.set(option, linear)...)
	}
	for _, side := range []string{"-x", "-y"} {
		if _, most, _ := o.span(side); most > 0 {
			args = append(args, side, fmt.Sprintf("%g", min(most, longestSide)))
		}
	}
	return args, nil
}
