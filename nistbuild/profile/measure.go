package profile

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"livescan/nistbuild/finding"
)

const (
	centimetersPerInch = 2.54
	poundsPerKilogram  = 2.20462
	// The receiver's limits, from MEFTS Appendix B: 4'0" to 7'11", and 499 pounds.
	leastInches, mostInches = 48, 95
	mostPounds              = 499
	// Beyond these a figure is a slip, not a person.
	leastCentimeters, mostCentimeters = 40, 275
	mostPlausiblePounds               = 1400
)

var (
	feetAndInches = lazyPattern(
		`^(\d) ?(?:(?:'|FT\.?|FEET|FOOT),? ?(?:-? ?(\d\d?))?|[- ] ?(\d\d?)) ?(?:"|''|IN\.?|INCH|INCHES)?$`)
	packedFeet  = lazyPattern(`^(?:F(\d)|([3-9]))(\d\d)$`)
	inchesOnly  = lazyPattern(`^(?:N(\d\d)|(\d\d) ?(?:"|''|IN\.?|INCHES))$`)
	centimeters = lazyPattern(`^(?:M(\d{3})|(\d{2,3}(?:[.,]\d+)?) ?(?:CMS?|CENTIMET(?:ER|RE)S))$`)
	meters      = lazyPattern(`^([012])(?:[.,](\d\d?) ?(?:M|MET(?:ER|RE)S?)| ?M ?(\d\d)?|[.,](\d\d))$`)
	weight      = lazyPattern(`^(\d{1,4}(?:[.,]\d\d?)?) ?(?:LBS?\.?|POUNDS?|#|(KGS?|KILOS?|KILOGRAMS?))?$`)
)

// height is a length in the unit in which it was given; the other is zero.
type height struct{ inches, centimeters int }

func parseHeight(text string) (height, bool) {
	if m := feetAndInches().FindStringSubmatch(text); m != nil {
		return height{inches: 12*atoi(m[1]) + atoi(m[2]+m[3])}, atoi(m[2]+m[3]) < 12
	}
	if m := packedFeet().FindStringSubmatch(text); m != nil {
		return height{inches: 12*atoi(m[1]+m[2]) + atoi(m[3])}, atoi(m[3]) < 12
	}
	if m := inchesOnly().FindStringSubmatch(text); m != nil {
		return height{inches: atoi(m[1] + m[2])}, true
	}
	if m := centimeters().FindStringSubmatch(text); m != nil {
		return height{centimeters: round(decimal(m[1] + m[2]))}, true
	}
	if m := meters().FindStringSubmatch(text); m != nil {
		return height{centimeters: round(100 * decimal(m[1]+"."+m[2]+m[3]+m[4]))}, true
	}
	return height{}, false
}

func (h height) plausible() bool {
	length := h.centimeters + round(float64(h.inches)*centimetersPerInch)
	return length >= leastCentimeters && length <= mostCentimeters
}

func decimal(text string) float64 {
	x, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return x
}

func round(x float64) int { return int(math.Round(x)) }

func packFeet(inches int) string { return fmt.Sprintf("%d%02d", inches/12, inches%12) }

func (it *Item) readHeight(text string) (string, finding.List) {
	metric := it.style.Heights == unitLetters
	h, ok := parseHeight(text)
	if !ok && metric && len(text) == 3 && isDigits(text) && text[0] != '0' {
		h, ok = height{centimeters: atoi(text)}, true
	}
	switch {
	case !ok && isDigits(text) && (len(text) == 2 || len(text) == 3 && text < "300"):
		return "", it.errorf(finding.CodeInvalid,
			`%s "%s" is ambiguous without its unit. Type it like 5'7" or 170 cm or 67 in.`, it.Label, text)
	case !ok || !h.plausible():
		return "", it.notAHeight(text)
	case metric && h.centimeters > 0:
		return fmt.Sprintf("M%03d", h.centimeters), nil
	case metric:
		return "F" + packFeet(h.inches), nil
	}
	inches := h.inches + round(float64(h.centimeters)/centimetersPerInch)
	if clamped := min(max(inches, leastInches), mostInches); clamped != inches {
		return packFeet(clamped), it.warnf(finding.CodeOutOfRange,
			`%s is sent as %s, because the receiver takes only 4'0" to 7'11".`, it.Label,
			it.displayHeight(packFeet(clamped)))
	}
	if text[0] == 'N' {
		return text, nil
	}
	return packFeet(inches), nil
}

// measureCode tells a figure that is out of range from text that is no measure at all.
func measureCode(text string) string {
	if h, _ := parseHeight(text); len(text) >= 3 && (h != height{} || weight().MatchString(text)) {
		return finding.CodeOutOfRange
	}
	return finding.CodeInvalid
}

func (it *Item) notAHeight(text string) finding.List {
	return it.errorf(measureCode(text), `%s cannot be "%s". Type it like 5'10" or 178 cm.`, it.Label, excerpt(text))
}

func (it *Item) checkHeight(value string) finding.List {
	h, ok := parseHeight(value)
	if it.style.Heights == unitLetters {
		ok = ok && len(value) == 4 && (value[0] == 'F' || value[0] == 'M') && h.plausible()
	} else {
		ok = ok && len(value) == 3 && isDigits(strings.TrimPrefix(value, "N")) && h.inches >= leastInches &&
			h.inches <= mostInches
	}
	if !ok {
		return it.notAHeight(value)
	}
	return nil
}

func (it *Item) displayHeight(value string) string {
	h, _ := parseHeight(value)
	switch {
	case it.checkHeight(value) != nil || value[0] == 'N':
		return value
	case h.centimeters > 0:
		return fmt.Sprintf("%d cm", h.centimeters)
	}
	return fmt.Sprintf(`%d'%d"`, h.inches/12, h.inches%12)
}

func (it *Item) readWeight(text string) (string, finding.List) {
	m := weight().FindStringSubmatch(text)
	if m == nil {
		return "", it.notAWeight(text)
	}
	pounds := decimal(m[1])
	if m[2] != "" {
		pounds *= poundsPerKilogram
	}
	switch {
	case pounds > mostPlausiblePounds:
		return "", it.notAWeight(text)
	case round(pounds) > mostPounds:
		return strconv.Itoa(mostPounds), it.warnf(finding.CodeOutOfRange,
			"%s is sent as %d lb, the most that the receiver takes.", it.Label, mostPounds)
	}
	return fmt.Sprintf("%03d", round(pounds)), nil
}

func (it *Item) notAWeight(text string) finding.List {
	return it.errorf(measureCode(text), `%s cannot be "%s". Type it like 175 lb or 80 kg.`, it.Label, excerpt(text))
}

func (it *Item) checkWeight(value string) finding.List {
	if len(value) != 3 || !isDigits(value) || atoi(value) > mostPounds {
		return it.notAWeight(value)
	}
	return nil
}

func displayWeight(value string) string { return fmt.Sprintf("%d lb", atoi(value)) }
