package ridge

import (
	"testing"

	"livescan/internal/pixel/gray"
)

func TestAMapIsSharedOnlyUntilDone(t *testing.T) {
	img := gray.Filled(60, 60, 200)
	done := Share(img)
	first := Analyze(img)
	Share(img)() // a second sharer ends nothing
	if Analyze(img) != first || Analyze(gray.Filled(60, 60, 200)) == first {
		t.Error("the map is not that one image's own")
	}
	done()
	clear(img.Pix)
	if paper := Analyze(img).Paper; paper != 0 {
		t.Errorf("a black image has paper of level %v", paper)
	}
}
