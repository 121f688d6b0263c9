package card

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"livescan/capture/cardlayout"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// checkRules looks for what the best placement leaves unexplained, since a form
// with other boxes can still show most of the grid. Ink or a label may hide the
// side of one box, but not a rule that crosses the card.
func (s sheet) checkRules(layout *cardlayout.Layout, p placement) finding.List {
	hidden := func(rule cardlayout.Rule) bool {
		rules := []cardlayout.Rule{rule}
		return rule.Width <= heavyRule && s.seen(segmentsOf(rules, p.turns), p) < minRuleShare*totalLength(rules)
	}
	if slices.ContainsFunc(layout.Grid, func(rule cardlayout.Rule) bool {
		return rule.X.Length() > layout.Width/2 && hidden(rule)
	}) {
		return finding.List{finding.Errorf(CodeOtherForm,
			"The card's rows of boxes are not where an FD-258 or FD-249 has them. Scan it flat on the glass, "+
				"not with a camera. Another form needs a layout file of its own.")}
	}
	var doubtful []string
	for _, position := range finger.TenPrint() {
		if slices.ContainsFunc(ruledSides(layout, layout.Box(position)), hidden) {
			doubtful = append(doubtful, strconv.Itoa(int(position)))
		}
	}
	if doubtful == nil {
		return nil
	}
	return finding.List{finding.Warnf(CodeOtherForm,
		"A line beside these boxes does not show where the form has it: %s. Check that each holds one whole print.",
		strings.Join(doubtful, ", "))}
}

// ruledSides returns the parts of the grid that are a box's left and right sides.
func ruledSides(layout *cardlayout.Layout, box cardlayout.Rect) (sides []cardlayout.Rule) {
	for _, rule := range layout.Grid {
		beside := min(math.Abs(rule.X[0]-box.X[0]), math.Abs(rule.X[0]-box.X[1])) < ruleTolerance
		if rule.Y = (cardlayout.Span{max(rule.Y[0], box.Y[0]), min(rule.Y[1], box.Y[1])}); beside &&
			rule.X.Length() == 0 && rule.Y.Length() > box.Y.Length()/2 {
			sides = append(sides, rule)
		}
	}
	return sides
}

// mirrored reports whether the form's header shows only when reflected. The grid is symmetrical and cannot tell.
func (s sheet) mirrored(layout *cardlayout.Layout, p placement) bool {
	columns := places(segmentsOf(layout.Grid, 0), upright)
	axis := columns[0] + columns[len(columns)-1]
	var asDrawn, reflected []cardlayout.Rule
	for _, rule := range layout.Front.Rules {
		if !rule.IsLevel() { // a level rule overlaps its own reflection
			asDrawn = append(asDrawn, rule)
			rule.X = cardlayout.Span{axis - rule.X[0], axis - rule.X[0]}
			reflected = append(reflected, rule)
		}
	}
	seen := s.seen(segmentsOf(reflected, p.turns), p)
	return seen > mirroredShare*totalLength(reflected) && seen > 2*s.seen(segmentsOf(asDrawn, p.turns), p)
}
