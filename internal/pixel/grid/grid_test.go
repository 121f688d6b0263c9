package grid

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func parse(rows ...string) Mask {
	text := strings.Join(rows, "")
	return Make(New[bool](len(rows[0]), len(rows)), func(i int) bool { return text[i] == '#' })
}

func TestBlurAgreesWithThePlainSum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50 {
		g := Make(New[bool](random.IntN(9), random.IntN(9)), func(int) float32 { return random.Float32() })
		radius := random.IntN(5)
		for i, got := range Blur(g, radius).Cells {
			p, sum := g.Point(i), float32(0)
			for dy := -radius; dy <= radius; dy++ {
				for dx := -radius; dx <= radius; dx++ {
					sum += g.At(p.X+dx, p.Y+dy)
				}
			}
			if want := sum / float32((2*radius+1)*(2*radius+1)); math.Abs(float64(got-want)) > 1e-5 {
				t.Fatalf("%dx%d, radius %d, cell %v: got %v, want %v", g.Width, g.Height, radius, p, got, want)
			}
		}
	}
}

func TestOpenRemovesLinesAndKeepsAreas(t *testing.T) {
	got := Open(parse(
		"###....#.",
		"#########",
		"###....#."), 1.5)
	want := parse(
		"###......",
		"###......",
		"###......")
	if !slices.Equal(got.Cells, want.Cells) {
		t.Errorf("got %v", All(got))
	}
}

func TestFillHolesLeavesLargeAndOpenGaps(t *testing.T) {
	m := parse(
		"########.#",
		"#.#...##.#",
		"##########")
	FillHoles(m, 2)
	want := parse(
		"########.#",
		"###...##.#",
		"##########")
	if !slices.Equal(m.Cells, want.Cells) {
		t.Errorf("got %v", All(m))
	}
}

func TestRegionsDoNotJoinAtCornersOrAcrossRowEnds(t *testing.T) {
	if regions := Regions(parse("#..#", "#.#.", "#...")); len(regions) != 3 || len(regions[0]) != 3 {
		t.Errorf("got %v", regions)
	}
}

func TestLevelIsTheQuantileOfGrayLevels(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var region Region
	for range 300 {
		share := float64(random.IntN(11)) / 10
		got := region.Level(share, func(i int) uint8 { return uint8(i) })
		if want := region.Quantile(share, func(i int) float64 { return float64(i) }); got != want {
			t.Fatalf("%v of %v is %v, want %v", share, region, got, want)
		}
		region = append(region, random.IntN(256))
	}
}
