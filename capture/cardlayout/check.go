package cardlayout

import (
	"cmp"
	"errors"
	"slices"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finger"
)

// Limits of a layout, in inches except for the count and the type size.
const (
	smallestCard, largestCard = 4.0, 14.0
	smallestBox               = 0.5
	widestRule                = 0.2
	maxGridRules              = 40
	largestType               = 72
)

func (l *Layout) check() error {
	if l.Version != formatVersion || l.Name == "" {
		return message.Errorf("The layout needs a name and the line 'version = %d'. Add them at the top.",
			formatVersion)
	}
	if !(min(l.Width, l.Height) >= smallestCard && max(l.Width, l.Height) <= largestCard) {
		return message.Errorf("The layout's width and height must be %.0f to %.0f. Give them in inches.",
			smallestCard, largestCard)
	}
	return cmp.Or(l.checkBoxes(), l.checkGrid(), l.checkSide(l.Front), l.checkSide(l.Back))
}

// holds reports whether r is the right way round and on the card. It is false for NaN.
func (l *Layout) holds(r Rect) bool {
	return 0 <= r.X[0] && r.X[0] <= r.X[1] && r.X[1] <= l.Width && 0 <= r.Y[0] && r.Y[0] <= r.Y[1] && r.Y[1] <= l.Height
}

func (l *Layout) checkBoxes() error {
	var positions []finger.Position
	for i, box := range l.Boxes {
		positions = append(positions, box.Position)
		if !l.holds(box.Rect) || min(box.X.Length(), box.Y.Length()) < smallestBox {
			return message.Errorf(
				"Box %d is off the card or under %.1f inch across. Give its x and y as [from, to] in inches.",
				int(box.Position), smallestBox)
		}
		for _, other := range l.Boxes[:i] {
			if overlap(box.X, other.X) && overlap(box.Y, other.Y) {
				return message.Errorf("Boxes %d and %d overlap. Correct their x and y.", int(other.Position),
					int(box.Position))
			}
		}
	}
	if slices.Sort(positions); !slices.Equal(positions, finger.TenPrint()) {
		return errors.New("The layout needs exactly one box for each position from 1 to 14. Correct its list of boxes.")
	}
	return nil
}

func overlap(a, b Span) bool { return a[0] < b[1] && b[0] < a[1] }

func (l *Layout) checkGrid() error {
	level := 0
	for _, rule := range l.Grid {
		if rule.IsLevel() {
			level++
		}
	}
	if level < 2 || len(l.Grid)-level < 2 || len(l.Grid) > maxGridRules {
		return message.Errorf("The grid needs at least two level and two upright rules, and at most %d in all. "+
			"List the rules around the print boxes.", maxGridRules)
	}
	return l.checkRules(l.Grid)
}

func (l *Layout) checkRules(rules []Rule) error {
	for _, rule := range rules {
		if !l.holds(rule.Rect) || (rule.X.Length() == 0) == rule.IsLevel() ||
			!(rule.Width > 0 && rule.Width <= widestRule) {
			return message.Errorf("The rule at x = %v, y = %v must lie on the card, be level or upright, "+
				"and be at most %.1f inch wide. Correct it.", rule.X, rule.Y, widestRule)
		}
	}
	return nil
}

func (l *Layout) checkSide(side Side) error {
	for _, c := range side.Captions {
		placed := l.holds(Rect{Span{c.X, c.X}, Span{c.Y, c.Y}})
		if !placed || !slices.Contains([]Align{Left, Center, Right}, c.Align) ||
			!(c.Size > 0 && c.Size <= largestType) {
			return message.Errorf("The caption %q must lie on the card, be aligned left, center or right, "+
				"and be at most %d points. Correct it.", c.Text, largestType)
		}
	}
	for _, block := range side.Blocks {
		if !l.holds(block.Rect) || block.X.Length() == 0 || block.Y.Length() == 0 {
			return message.Errorf("The block %q is empty or off the card. Give its x and y as [from, to] in inches.",
				block.Caption)
		}
		if !(block.Size >= SmallestEntry && block.Size <= largestType) {
			return message.Errorf("The size of the block %q must be %.0f to %d points. Correct it.",
				block.Caption, SmallestEntry, largestType)
		}
		if block.Shows != "" &&
			(block.Fields != nil || !slices.Contains([]Content{Agency, Barcode, Notices, Rest}, block.Shows)) {
			return message.Errorf(
				"The block %q must either list fields or show agency, barcode, notices or rest. Correct it.",
				block.Caption)
		}
	}
	return l.checkRules(side.Rules)
}
