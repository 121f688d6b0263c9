package camera

import (
	"cmp"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"livescan/internal/sys/lazy"
)

// findFFmpeg looks beside this program, and then on the path.
func findFFmpeg() (string, error) {
	names := []string{"ffmpeg"}
	if self, err := os.Executable(); err == nil {
		names = []string{filepath.Join(filepath.Dir(self), "ffmpeg"), "ffmpeg"}
	}
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path, nil
		}
	}
	return "", ErrNotInstalled
}

// List returns the cameras that are plugged in. It opens none of them.
func List(ctx context.Context) ([]Camera, error) {
	ctx, cancel := context.WithTimeout(ctx, startTime)
	defer cancel()
	command, err := ffmpeg(ctx, []string{"-list_devices", "true", "-f", "dshow", "-i", "dummy"})
	switch {
	case err != nil:
		return nil, err
	case runtime.GOOS != "windows":
		return listV4L2("/"), nil
	}
	listing, _ := command.CombinedOutput() // it always fails, since there is no device "dummy"
	return parseDirectShow(string(listing)), ctx.Err()
}

// listV4L2 reads what Linux says of its video devices under root.
func listV4L2(root string) (cameras []Camera) {
	// The names in by-id stay the same when a camera is plugged in again.
	stable := map[string]string{}
	links, _ := filepath.Glob(filepath.Join(root, "dev/v4l/by-id/*"))
	for _, link := range links {
		if target, err := os.Readlink(link); err == nil {
			stable[filepath.Base(target)] = link
		}
	}
	folders, _ := filepath.Glob(filepath.Join(root, "sys/class/video4linux/video*"))
	for _, folder := range folders {
		read := func(name string) string {
			text, _ := os.ReadFile(filepath.Join(folder, name)) // a driver need not say
			return strings.TrimSpace(string(text))
		}
		node := filepath.Base(folder)
		path, name := cmp.Or(stable[node], filepath.Join(root, "dev", node)), cmp.Or(read("name"), node)
		// A camera's further nodes carry its metadata.
		if cmp.Or(read("index"), "0") == "0" {
			found := device(path, name, "v4l2", path)
			found.Synthetic = strings.HasPrefix(name, "vivid") // the kernel's test pattern
			cameras = append(cameras, found)
		}
	}
	return cameras
}

var directShowLine = lazy.Regexp(`^\[[^\]]*\]\s+(Alternative name )?"(.*)"(?: \(([a-z, ]+)\))?\s*$`)

// parseDirectShow reads FFmpeg's list. From release 5 it marks each device as video or audio; before, it had headings.
func parseDirectShow(listing string) (cameras []Camera) {
	section, isCamera := "", false
	for line := range strings.Lines(listing) {
		match := directShowLine().FindStringSubmatch(line)
		switch {
		case match == nil && strings.Contains(line, "DirectShow video devices"):
			section = "video"
		case match == nil && strings.Contains(line, "DirectShow audio devices"):
			section = "audio"
		case match == nil:
		case match[1] == "":
			if isCamera = strings.Contains(cmp.Or(match[3], section), "video"); isCamera {
				cameras = append(cameras, device(match[2], match[2], "dshow", "video="+match[2]))
			}
		case isCamera:
			// Only this name tells two cameras of one model apart.
			last := &cameras[len(cameras)-1]
			*last = device(match[2], last.Name, "dshow", "video="+match[2])
		}
	}
	return cameras
}
