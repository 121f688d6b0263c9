package card

import (
	"image"
	"slices"
	"strings"
	"testing"

	"livescan/internal/testkit"
)

func TestScansAsOfficesMakeThem(t *testing.T) {
	layouts := allLayouts(t)
	open := func(t *testing.T, path string) *Document {
		doc, err := Open(testkit.Shared(t, path))
		if err != nil {
			t.Fatal(err)
		}
		return doc
	}
	for path, want := range map[string][2]string{
		"cases/cards/two-cards-one-bed.jpg":   {CodeSeveralCards, "2 cards"},
		"cases/cards/fd249-mirrored.jpg":      {CodeMirrored, "mirror image"},
		"cases/cards/stretched-4-percent.jpg": {CodeScale, "104% of their proper height"},
		"cases/cards/phone-photo.jpg":         {CodePhotograph, "photograph"},
		"cases/cards/gray16-skewed.png":       {CodeGrayLevels, "16 gray levels"},
		"cases/cards/bilevel-tiff.tif":        {CodeGrayLevels, "black and white"},
		"corpus/blank-cards/fd249-back.jpg":   {CodeNotACard, "back of a card"},
		"corpus/blank-cards/fd884-front.jpg":  {CodeNotACard, "palm card"},
	} {
		_, findings, err := FindIn(open(t, path), 0, layouts...)
		if err != nil || len(findings.Errors()) != 1 || findings[0].Code != want[0] ||
			!strings.Contains(findings[0].Message, want[1]) {
			t.Errorf("%s: %v, %v", path, findings, err)
		}
	}
	for name, right := range map[string]func(*Card) bool{
		"fd249-back-front.pdf": func(c *Card) bool { return c.Layout == "fd-249" && c.Page == 2 && c.Back != nil },
		"retake-tabs.jpg":      func(c *Card) bool { return c.Layout == "fd-258" },
		"european-form.jpg":    func(c *Card) bool { return c.Layout == "european" },
		"stray-into-empty-box.jpg": func(c *Card) bool {
			whole := image.Rect(1905, 1550, 2540, 2090).In(c.Boxes[2].Area) && c.Boxes[3].Empty && c.Boxes[6].Empty
			c.Boxes[3].Empty, c.Boxes[6].Empty = false, false
			return whole
		},
	} {
		c, findings, err := FindIn(open(t, "cases/cards/"+name), 0, layouts...)
		if c == nil || findings != nil || !c.Unmirrored || !right(c) ||
			slices.ContainsFunc(c.Boxes, func(b Box) bool { return b.Empty }) {
			t.Errorf("%s: %+v, %v, %v", name, c, findings, err)
		}
	}
	if _, findings, _ := FindIn(open(t, "cases/cards/european-form.jpg"), 0, layouts[0]); len(findings) != 1 ||
		findings[0].Code != CodeOtherForm || !strings.Contains(findings[0].Message, "form is unknown") {
		t.Errorf("a form without its layout: %v", findings)
	}
}
