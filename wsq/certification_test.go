package wsq

import (
	"math"
	"path/filepath"
	"testing"

	"livescan/internal/testkit"
	"livescan/wsq/internal/entropy"
)

// The tolerances of the FBI's certification procedure.
const (
	sizeTolerance  = 0.4 / 100
	widthTolerance = 0.051 / 100
	indexTolerance = 0.01 / 100
	pixelTolerance = 0.1 / 100
)

// quantized returns a file's bin widths and the indices of its coded subbands.
func quantized(t *testing.T, file []byte) (bins, []float32) {
	t.Helper()
	var d decoder
	if err := d.read(file); err != nil {
		t.Fatal(err)
	}
	count := 0
	for k, band := range d.synthesis.Bands {
		if d.Coded(k) {
			count += band.Len()
		}
	}
	indices := make([]float32, count)
	var all entropy.Dequantizer
	all.Reset(entropy.NewCursor(d.tokens), 1, 0)
	all.Row(indices)
	return d.bins, indices
}

func sizeWithoutComment(file []byte) float64 {
	if file[3] == markerComment {
		return float64(len(file) - 2 - int(file[4])<<8 - int(file[5]))
	}
	return float64(len(file))
}

func checkEncoding(t *testing.T, file, reference []byte) {
	t.Helper()
	sizeError := math.Abs(sizeWithoutComment(file)/sizeWithoutComment(reference) - 1)
	gotBins, gotIndices := quantized(t, file)
	wantBins, wantIndices := quantized(t, reference)
	widthError := 0.0
	for k, want := range wantBins.width {
		if gotBins.width[k] != want || gotBins.zero[k] != wantBins.zero[k] {
			widthError = max(widthError, math.Abs(gotBins.width[k]/want-1),
				math.Abs(gotBins.zero[k]/wantBins.zero[k]-1))
		}
	}
	t.Logf("size is off by %.3f%%, bin widths by %.3f%%", 100*sizeError, 100*widthError)
	if within := sizeError <= sizeTolerance && widthError <= widthTolerance; !within {
		t.Error("that is beyond the tolerance")
	}
	checkClose(t, gotIndices, wantIndices, indexTolerance)
}

func TestAgainstNISTsReferenceFiles(t *testing.T) {
	testkit.Shared(t, "corpus")
	t.Run("encoder", encoderMeetsCertificationTolerances)
	t.Run("encoder on the card", encoderAgreesWithNBISOnTheCard)
	t.Run("decoder", decoderMeetsCertificationTolerances)
	t.Run("headers and fidelity", corpusHeadersAndFidelity)
	t.Run("fidelity on the card", realPrintKeepsItsDetail)
}

func encoderMeetsCertificationTolerances(t *testing.T) {
	for _, path := range corpus(t, "wsq/nist-originals/*.png") {
		img := testkit.PNG(t, path)
		for folder, bitrate := range map[string]float64{"nist-075": 0.75, "nist-225": 2.25} {
			reference := readFile(t, testkit.Shared(t, "corpus", "wsq", folder, stem(path)+".wsq"))
			t.Run(folder+"/"+stem(path), func(t *testing.T) {
				onEachPath(t, func(t *testing.T) {
					checkEncoding(t, encode(t, img, &Options{Bitrate: bitrate}), reference)
				})
			})
		}
	}
}

// NBIS's own files are a second reference, on prints with labels, handwriting and punched holes.
func encoderAgreesWithNBISOnTheCard(t *testing.T) {
	for _, path := range corpus(t, "expected/wsq-encoded/nist-card/*.wsq") {
		img := testkit.PNG(t, filepath.Join(testkit.CardDir(t), stem(path)+".png"))
		t.Run(stem(path), func(t *testing.T) {
			checkEncoding(t, encode(t, img, &Options{PPI: 500}), readFile(t, path))
		})
	}
}

func decoderMeetsCertificationTolerances(t *testing.T) {
	for _, path := range corpus(t, "expected/wsq-decoded/*/*.png") {
		folder, want := filepath.Base(filepath.Dir(path)), testkit.PNG(t, path)
		file := readFile(t, testkit.Shared(t, "corpus", "wsq", folder, stem(path)+".wsq"))
		t.Run(folder+"/"+stem(path), func(t *testing.T) {
			onEachPath(t, func(t *testing.T) { checkClose(t, decode(t, file).Pix, want.Pix, pixelTolerance) })
		})
	}
}
