package cli

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"livescan/internal/format/imagefile"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

func TestQualityHoldsAFileToItsStatedResolution(t *testing.T) {
	img, path := printtest.Print(t, finger.RightThumb), filepath.Join(t.TempDir(), "print.png")
	for _, c := range []struct {
		ppi  float64
		exit int
		code string
	}{{400, 1, "L0109"}, {490, 1, "L0109"}, {496, 0, `"findings": []`}, {0, 0, "resolution-assumed"},
		{600, 0, "resolution-reduced"}} {
		if err := os.WriteFile(path, imagefile.EncodePNG(img, c.ppi), 0o600); err != nil {
			t.Fatal(err)
		}
		var out strings.Builder
		if exit := Run([]string{"quality", "--json", path}, &out, io.Discard, nil); exit != c.exit ||
			!strings.Contains(out.String(), c.code) {
			t.Errorf("%v ppi: exit %d, %s", c.ppi, exit, out.String())
		}
	}
}
