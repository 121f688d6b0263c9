package wsq

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"livescan/internal/testkit"
)

// checkAgainstDwsq decodes a file here and with NBIS, and compares the pixels.
func checkAgainstDwsq(t *testing.T, name string, file []byte) {
	t.Helper()
	dwsq := testkit.NBIS(t, "dwsq")
	t.Run(name, func(t *testing.T) {
		dir := t.TempDir()
		if err := os.WriteFile(filepath.Join(dir, "image.wsq"), file, 0o600); err != nil {
			t.Fatal(err)
		}
		command := exec.Command(dwsq, "raw", "image.wsq", "-raw_out")
		command.Dir = dir
		if output, err := command.CombinedOutput(); err != nil {
			t.Fatalf("dwsq: %v: %s", err, output)
		}
		want := readFile(t, filepath.Join(dir, "image.raw"))
		onEachPath(t, func(t *testing.T) { checkClose(t, decode(t, file).Pix, want, pixelTolerance) })
	})
}

func TestAgainstNBISsDecoder(t *testing.T) {
	testkit.NBIS(t, "dwsq")
	t.Run("images unlike prints", nbisReadsImagesUnlikePrints)
	t.Run("every size modulo 32", nbisReadsEverySizeModulo32)
	t.Run("public files", decoderAgreesWithNBISOnTheCorpus)
}

func decoderAgreesWithNBISOnTheCorpus(t *testing.T) {
	for _, path := range corpus(t, "wsq/*/*.wsq") {
		checkAgainstDwsq(t, filepath.Base(filepath.Dir(path))+"/"+stem(path), readFile(t, path))
	}
}

func nbisReadsImagesUnlikePrints(t *testing.T) {
	for name, c := range unlikePrints() {
		for _, bitrate := range []float64{0.01, 0.75, 2.25} {
			checkAgainstDwsq(t, fmt.Sprint(name, "/", bitrate), encode(t, c.img, &Options{Bitrate: bitrate}))
		}
	}
}

func nbisReadsEverySizeModulo32(t *testing.T) {
	for i := range 32 {
		width, height := MinSide+i, MinSide+i*11%32
		checkAgainstDwsq(t, fmt.Sprint(width, "x", height), encode(t, ridges(width, height), &Options{PPI: 500}))
	}
}
