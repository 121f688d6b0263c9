package wsqcmd

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/internal/pixel/gray"
	"livescan/wsq"
)

func TestAnIncompleteWSQIsWarnedOfInBothDirections(t *testing.T) {
	img := gray.Filled(200, 200, 0)
	for i := range img.Pix {
		img.Pix[i] = uint8(i * i / 7)
	}
	var whole bytes.Buffer
	if err := wsq.Encode(&whole, img, &wsq.Options{Bitrate: 4}); err != nil {
		t.Fatal(err)
	}
	lastBlock := bytes.LastIndex(whole.Bytes(), []byte("\xff\xa3"))
	files := map[bool][]byte{false: whole.Bytes(), true: slices.Concat(whole.Bytes()[:lastBlock], []byte("\xff\xa1"))}
	for incomplete, file := range files {
		path := filepath.Join(t.TempDir(), "01.wsq")
		if err := os.WriteFile(path, file, 0o600); err != nil {
			t.Fatal(err)
		}
		for _, verb := range []string{"encode", "decode"} {
			var messages strings.Builder
			request, _ := Parse([]string{"wsq", verb, "-o", t.TempDir(), path})
			err := request.Run(t.Context(), io.Discard, &messages)
			if err != nil || strings.Contains(messages.String(), "lacks its third block") != incomplete {
				t.Errorf("%s, incomplete %v: %v, %q", verb, incomplete, err, &messages)
			}
		}
	}
}
