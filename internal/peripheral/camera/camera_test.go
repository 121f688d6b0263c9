package camera

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"livescan/internal/testkit"
)

// redAtTopLeft is 160 by 120 pixels once they are square.
const redAtTopLeft = "color=blue:size=80x120,drawbox=w=40:h=60:color=red:t=fill,setsar=2"

func lavfi(graph string) []string { return []string{"-f", "lavfi", "-i", graph} }

func TestPicturesComeUprightUnmirroredAndWithSquarePixels(t *testing.T) {
	testkit.Program(t, "ffmpeg")
	count := 0
	err := Camera{inputs: [][]string{lavfi("nonesuch"), lavfi(redAtTopLeft)}}.Watch(t.Context(),
		func(p *image.RGBA) bool {
			if p.Rect.Size() != image.Pt(160, 120) || p.RGBAAt(20, 20).R < 200 || p.RGBAAt(140, 20).B < 200 ||
				p.RGBAAt(20, 100).B < 200 {
				t.Error(p.Rect, p.RGBAAt(20, 20), p.RGBAAt(140, 20), p.RGBAAt(20, 100))
			}
			count++
			return count < 3
		})
	if err != nil || count != 3 {
		t.Error(count, err)
	}
}

func TestFaultsOfACameraAreNamed(t *testing.T) {
	testkit.Program(t, "ffmpeg")
	forever := func(*image.RGBA) bool { return true }
	gone := filepath.Join(t.TempDir(), "video9")
	if err := device(gone, "", "v4l2", gone).Watch(t.Context(), forever); !strings.Contains(fmt.Sprint(err),
		"No such file") {
		t.Error("unplugged:", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := TestPattern.Watch(ctx, func(*image.RGBA) bool { cancel(); return true }); !errors.Is(err,
		context.Canceled) {
		t.Error("stopped:", err)
	}
	defer func(usual time.Duration) { stallTime = usual }(stallTime)
	stallTime = 50 * time.Millisecond
	frozen := Camera{inputs: [][]string{append([]string{"-re"}, lavfi("color=size=16x16:rate=1")...)}}
	if err := frozen.Watch(t.Context(), forever); !errors.Is(err, ErrSilent) {
		t.Error("frozen:", err)
	}
	t.Setenv("PATH", t.TempDir())
	if _, err := List(t.Context()); !errors.Is(err, ErrNotInstalled) {
		t.Error("no FFmpeg:", err)
	}
}

func TestLinuxCamerasAreListedOnceUnderTheirLastingNames(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: it needs symbolic links")
	}
	root := t.TempDir()
	for name, text := range map[string]string{
		"video0/name": "Desk\n", "video0/index": "0\n", "video1/name": "Desk\n", "video1/index": "1\n",
		"video2/name": "vivid-000-vid-cap\n", "../../../dev/v4l/by-id/none": "",
	} {
		path := filepath.Join(root, "sys/class/video4linux", name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700),
			os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	link := filepath.Join(root, "dev/v4l/by-id/usb-desk")
	if err := os.Symlink("../../video0", link); err != nil {
		t.Fatal(err)
	}
	got := listV4L2(root)
	if len(got) != 2 || got[0].ID != link || got[0].Name != "Desk" || got[0].Synthetic || !got[1].Synthetic {
		t.Errorf("%+v", got)
	}
}

var listings = []string{
	"[dshow @ 01] \"Desk (HD)\" (video)\r\n[dshow @ 01]   Alternative name \"@device_pnp_1\"\r\n" +
		"[dshow @ 01] \"Microphone\" (audio)\r\n[dshow @ 01]   Alternative name \"@device_cm_2\"\r\ndummy: Exit\r\n",
	"[dshow @ 01] DirectShow video devices (some may be both)\n[dshow @ 01]  \"Desk (HD)\"\n" +
		"[dshow @ 01]     Alternative name \"@device_pnp_1\"\n[dshow @ 01] DirectShow audio devices\n" +
		"[dshow @ 01]  \"Microphone\"\n[dshow @ 01]     Alternative name \"@device_cm_2\"\n",
}

func TestWindowsCamerasAreToldFromMicrophones(t *testing.T) {
	for _, listing := range listings {
		got := parseDirectShow(listing)
		if len(got) != 1 || got[0].Name != "Desk (HD)" ||
			strings.Join(got[0].inputs[2], " ") != "-f dshow -i video=@device_pnp_1" {
			t.Errorf("%+v", got)
		}
	}
}

func TestAPictureMayBeginWithBytesThatLookLikeBlanks(t *testing.T) {
	from := bufio.NewReader(strings.NewReader(strings.Repeat("P6\n1 1\n255\n\n \t", 2)))
	for range 2 {
		if got, err := readPicture(from); err != nil || string(got.Pix) != "\n \t\xff" {
			t.Fatal(got, err)
		}
	}
}

func FuzzWhatFFmpegSays(f *testing.F) {
	for _, seed := range append(listings, "P6\n1 1\n255\nabc") {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		parseDirectShow(text)
		if got, err := readPicture(bufio.NewReader(strings.NewReader(text))); err == nil && got.Rect.Empty() {
			t.Error("an empty picture")
		}
	})
}
