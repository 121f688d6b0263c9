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

// contains reports whether inner is the right way round and within r. It is false for NaN.
func (r Rect) contains(inner Rect) bool {
	within := func(s, outer Span) bool { return outer[0] <= s[0] && s[0] <= s[1] && s[1] <= outer[1] }
	return within(inner.X, r.X) && within(inner.Y, r.Y)
}

func (r Rect) isEmpty() bool { return r.X.Length() == 0 || r.Y.Length() == 0 }

func (l *Layout) holds(r Rect) bool { return Rect{Span{0, l.Width}, Span{0, l.Height}}.contains(r) }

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
		if err := cmp.Or(l.checkPlace(block), block.checkContent()); err != nil {
			return err
		}
	}
	return l.checkRules(side.Rules)
}

func (l *Layout) checkPlace(block Block) error {
	if !l.holds(block.Rect) || block.isEmpty() {
		return message.Errorf("The block %q is empty or off the card. Give its x and y as [from, to] in inches.",
			block.Caption)
	}
	if !(block.Size >= SmallestEntry && block.Size <= largestType) {
		return message.Errorf("The size of the block %q must be %.0f to %d points. Correct it.",
			block.Caption, SmallestEntry, largestType)
	}
	if (block.Tick || block.Entry != Rect{}) && (!block.contains(block.Entry) || block.Entry.isEmpty()) {
		return message.Errorf("The block %q needs an entry that lies within it. Give its x and y in inches.",
			block.Caption)
	}
	if c := block.Columns; c != nil &&
		!(len(c) == 3 && block.X[0] < c[0] && c[0] < c[1] && c[1] < c[2] && c[2] < block.X[1]) {
		return message.Errorf("The block %q needs three columns within it, from left to right. Correct them.",
			block.Caption)
	}
	return nil
}

func (b Block) checkContent() error {
	contents := []Content{Agency, Barcode, Notices, Rest, Test}
	if b.Tick {
		contents = []Content{Juvenile, Amputation, Scar}
	}
	if b.Shows != "" && (b.Fields != nil || !slices.Contains(contents, b.Shows)) {
		return message.Errorf("The block %q must either list fields or show one of %v. Correct it.", b.Caption,
			contents)
	}
	if b.Number < 0 || !slices.Contains([]Part{"", City, State}, b.Part) {
		return message.Errorf("In the block %q, a number counts from 1 and a part is city or state. Correct it.",
			b.Caption)
	}
	return nil
}
