package flatbed

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/format/imagefile"
	"livescan/internal/sys/message"
)

// longestSide, in millimeters, is an A3 bed's. Feeders offer meters.
const longestSide = 432

// Makers name the same things differently. Film and duplex sources, and dithered grays, must not match.
var (
	glassSource  = regexp.MustCompile(`(?i)flatbed|document table|platen|^normal$`)
	feederSource = regexp.MustCompile(
		`(?i)^(adf|adf[ -](front|simplex)|(automatic )?document feeder(\([a-z]+ aligned\))?)$`)
	grayMode  = regexp.MustCompile(`(?i)^(true |8 ?-?bit )?gr[ae]y(scale)?$`)
	colorMode = regexp.MustCompile(`(?i)^(24 ?-?bit )?colou?r`)

	optionLine = regexp.MustCompile(`(?m)^ {4}(--?[a-z-]+) (.+) \[.*\]$`)
	rangeOffer = regexp.MustCompile(`^([\d.]+)\.\.([\d.]+)[a-z]*(?: \(in steps of ([\d.]+)\))?`)
)

// offers holds what each option that is in force may be set to, as scanimage lists it.
type offers map[string]string

func parseOffers(listing string) offers {
	all := offers{}
	for _, match := range optionLine.FindAllStringSubmatch(strings.ReplaceAll(listing, " [advanced]", ""), -1) {
		if !strings.HasSuffix(match[0], "[inactive]") {
			all[match[1]] = match[2]
		}
	}
	return all
}

// choice returns the first of an option's choices that matches, or "".
func (o offers) choice(option string, wanted *regexp.Regexp) string {
	choices := strings.Split(o[option], "|")
	if i := slices.IndexFunc(choices, wanted.MatchString); i >= 0 {
		return choices[i]
	}
	return ""
}

// span reads an offer such as "50..1200dpi (in steps of 50)". All is zero for any other.
func (o offers) span(option string) (low, high, step float64) {
	if match := rangeOffer.FindStringSubmatch(o[option]); match != nil {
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
	for choice := range strings.SplitSeq(strings.TrimSuffix(o["--resolution"], "dpi"), "|") {
		if ppi, _ := strconv.ParseFloat(choice, 64); ppi >= least && (best == 0 || ppi < best) {
			best = ppi
		}
	}
	return best
}

// arguments sets the source first and asks again, because the other offers depend on it.
func (r Request) arguments(ctx context.Context) ([]string, error) {
	if r.Device == "" {
		scanners, err := List(ctx)
		if len(scanners) == 0 {
			return nil, cmp.Or(err, ErrNoScanner)
		}
		r.Device = scanners[0].ID
	}
	args := []string{"--device-name=" + r.Device, "--format=png"}
	offered, err := ask(ctx, args)
	if err != nil {
		return nil, err
	}
	wanted := glassSource
	if r.Feeder {
		wanted = feederSource
	}
	if source := offered.choice("--source", wanted); source != "" {
		args = append(args, "--source="+source)
		if offered, err = ask(ctx, args); err != nil {
			return nil, err
		}
	} else if r.Feeder {
		return nil, errors.New("This scanner has no feeder. Lay the card on the glass instead.")
	}
	settings, err := offered.settings(max(r.PPI, imagefile.PrintPPI))
	return append(args, settings...), err
}

func ask(ctx context.Context, args []string) (offers, error) {
	ctx, cancel := context.WithTimeout(ctx, askTime)
	defer cancel()
	listing, err := run(ctx, "", append(slices.Clip(args), "--all-options")...)
	return parseOffers(string(listing)), err
}

func (o offers) settings(leastPPI int) ([]string, error) {
	mode, ppi := cmp.Or(o.choice("--mode", grayMode), o.choice("--mode", colorMode)), o.resolution(float64(leastPPI))
	if mode == "" || ppi == 0 {
		return nil,
			message.Errorf("This scanner cannot scan in gray at %d ppi or more from that source. "+
				"Use its glass, or another scanner.", leastPPI)
	}
	args := []string{"--mode=" + mode, fmt.Sprintf("--resolution=%g", ppi)}
	if slices.Contains(strings.Split(strings.TrimSuffix(o["--depth"], "bit"), "|"), "8") {
		args = append(args, "--depth=8")
	}
	for _, side := range []string{"-x", "-y"} {
		if _, most, _ := o.span(side); most > 0 {
			args = append(args, side, fmt.Sprintf("%g", min(most, longestSide)))
		}
	}
	return args, nil
}
