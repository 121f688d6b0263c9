package examine

import (
	"bytes"
	"image"
	"testing"

	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
	"livescan/wsq"
)

func compressed(t *testing.T, img *image.Gray) *image.Gray {
	var file bytes.Buffer
	if err := wsq.Encode(&file, img, nil); err != nil {
		t.Fatal(err)
	}
	out, err := wsq.DecodeGray(file.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func spoiledCardHasNoFalseErrorAndNoMissedSwap(t *testing.T) {
	for name, spoil := range map[string]func(finger.Position, *image.Gray) *image.Gray{
		"compressed": func(_ finger.Position, img *image.Gray) *image.Gray { return compressed(t, img) },
		"blurred":    func(_ finger.Position, img *image.Gray) *image.Gray { return printtest.Blur(img, 1.5) },
		"faded":      func(_ finger.Position, img *image.Gray) *image.Gray { return printtest.Fade(img, 0.3) },
		"noisy":      func(_ finger.Position, img *image.Gray) *image.Gray { return printtest.Noisy(img, 40) },
		"turned": func(p finger.Position, img *image.Gray) *image.Gray {
			return printtest.Rotate(img, float64(p%3-1)*20)
		},
		"shifted": func(_ finger.Position, img *image.Gray) *image.Gray {
			return printtest.Place(img, img.Rect.Dx(), img.Rect.Dy(), image.Pt(-41, -42))
		},
	} {
		prints := images{}
		for p, img := range card(t).images {
			prints[p] = spoil(p, img)
		}
		t.Run(name, func(t *testing.T) {
			s := newSubject(prints, nil)
			if got := s.arranged(nil).Check(); len(got.Findings) > 0 {
				t.Errorf("in order: %v", got.Findings)
			}
			wantAllSwapsCaught(t, s)
		})
	}
}

// Other people's inked rolls are the hardest prints to tell from the card's: they share its kind of
// lines, ink and pattern.
func strangersRollsAreTwoPeoples(t *testing.T) {
	set := card(t).arranged(nil)
	for i, name := range []string{"01", "03", "04", "06", "07", "09", "10", "11", "12", "17"} {
		analyzed(finger.Position(i+1), printtest.Original(t, "cmp000"+name), nil).PutInto(set)
	}
	got := set.Check()
	if wantEach(t, "strangers", got.Findings.Errors(), "two people"); len(got.Confirmed)+len(got.LooksLike) > 0 {
		t.Errorf("confirmed %v with findings %v", got.Confirmed, got.Findings)
	}
}

func anotherPersonsSlapsAreTwoPeoples(t *testing.T) {
	set := card(t).arranged(nil)
	analyzed(finger.RightFour, printtest.Original(t, "a018"), nil).PutInto(set)
	analyzed(finger.LeftFour, printtest.Original(t, "b124"), nil).PutInto(set)
	got := set.Check()
	if wantEach(t, "strangers", got.Findings.Errors(), "two people"); len(got.Confirmed) != 2 {
		t.Errorf("confirmed %v with findings %v", got.Confirmed, got.Findings)
	}
}
