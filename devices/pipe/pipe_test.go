package pipe

import (
	"bytes"
	"context"
	"errors"
	"image"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/internal/conformance"
	"livescan/devices/virtual"
	"livescan/internal/sys/message"
	"livescan/internal/testkit"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// serving returns a driver that reaches another through the protocol, within this process.
func serving(t *testing.T, served devices.Driver) *Driver {
	d := newDriver("served", "", func() (*process, error) {
		theirInput, requests := io.Pipe()
		answers, theirOutput := io.Pipe()
		done := make(chan error)
		go func() { done <- Serve(served, theirInput, theirOutput) }()
		return &process{requests, newReader(answers), func() error {
			return errors.Join(requests.Close(), answers.Close(), <-done)
		}}, nil
	})
	d.Patience = time.Minute
	d.List()
	t.Cleanup(d.Close)
	return d
}

func unpaced() *virtual.Driver {
	driver := &virtual.Driver{}
	driver.SetPaced(false)
	return driver
}

func TestConformanceOfAScannerThatGivesFrames(t *testing.T) {
	if testing.Short() {
		t.Skip("skipped: the virtual scanner is slow under the race detector")
	}
	conformance.Run(t, func(t *testing.T) conformance.Rig {
		driver := unpaced()
		return conformance.Rig{
			Driver: serving(t, driver), Unplug: driver.Unplug, Plug: driver.Plug, Linger: func(bool) {},
			Stall:    func() { driver.Inject(virtual.Timeout) },
			CutFrame: func() { driver.Inject(virtual.ShortFrame) },
		}
	})
}

func TestPrintIsTheSameThroughThePipe(t *testing.T) {
	var prints [2][]byte
	for i, driver := range []devices.Driver{unpaced(), serving(t, unpaced())} {
		scanner, err := driver.Open(t.Context(), virtual.ID)
		if err != nil {
			t.Fatal(err)
		}
		shot, err := live.Acquire(t.Context(), scanner, live.Request{
			Position: finger.LeftFour, Absent: finger.Absences{finger.LeftRing: finger.Amputated},
		})
		if err := errors.Join(err, scanner.Close()); err != nil {
			t.Fatal(err)
		}
		prints[i] = shot.Image.Pix
	}
	if !bytes.Equal(prints[0], prints[1]) {
		t.Error("the prints differ")
	}
}

func TestWordsCanStillBeTranslated(t *testing.T) {
	said := message.Sprintf("Code %d.", 7)
	if got := failureOf(said.Wrap(devices.ErrBusy)).err(); message.Of(got).Format != said.Format ||
		!errors.Is(got, devices.ErrBusy) {
		t.Errorf("got %#v", got)
	}
	var wire bytes.Buffer
	sent := devices.Frame{
		Image: image.NewGray(image.Rect(0, 0, 3, 2)), State: devices.Finished, Advice: devices.RollsAtTouch,
		Findings: finding.List{finding.Warnf("wet", "Code %d.", 7)},
	}
	if err := writeAnswer(&wire, answer{Frame: frameOf(sent), image: sent.Image}); err != nil {
		t.Fatal(err)
	}
	if got, err := readAnswer(newReader(&wire), nil); err != nil || !reflect.DeepEqual(got.frame(time.Hour), sent) {
		t.Errorf("got %+v, %v", got, err)
	}
}

// example returns the driver of the manual's example program, with each old text replaced by the new one after it.
func example(t *testing.T, changes ...string) *Driver {
	if runtime.GOOS == "windows" {
		t.Skip("skipped: the example is a shell script")
	}
	page, err := os.ReadFile(testkit.Root("docs", "scanner-programs.md"))
	if err != nil {
		t.Fatal(err)
	}
	script := strings.NewReplacer(changes...).Replace(strings.Split(string(page), "```")[1][len("sh\n"):])
	d := New("example", func() *exec.Cmd { return exec.Command("sh", "-c", script) })
	d.Pause, d.Patience = 0, time.Minute
	t.Cleanup(d.Close)
	return d
}

func TestTheManualsExampleTakesAPrintAndSeesNoPassword(t *testing.T) {
	t.Setenv("LIVESCAN_PASSWORD", "secret")
	d := example(t, "Square", `Square'$LIVESCAN_PASSWORD'`, `\"ppi\":500`, `\"ppi\":400,\"operational\":true`)
	scanner, err := devices.NewRegistry(d).Open(t.Context(), "example:1")
	if err != nil {
		t.Fatal(err)
	}
	defer scanner.Close()
	if info := scanner.Info(); info.Name != "Example Square" || scanner.Capabilities().Operational {
		t.Errorf("%+v can do %+v", info, scanner.Capabilities())
	}
	if shot, err := live.Acquire(t.Context(), scanner, live.Request{}); err != nil ||
		!bytes.Equal(shot.Image.Pix, bytes.Repeat([]byte{0o100}, 90000)) {
		t.Errorf("the print is not the square: %v", err)
	}
}

func TestProgramThatCannotListSaysWhy(t *testing.T) {
	for want, change := range map[string][]string{
		"speaks protocol 2":            {`"protocol":1`, `"protocol":2`},
		"exit status 3":                {`echo '{"protocol":1}'`, "exit 3"},
		"does not follow the protocol": {`echo '{"protocol":1}'`, "echo Welcome"},
		"No license.":                  {`{\"scanners\":[$scanner]}`, `{\"error\":{\"message\":\"No license.\"}}`},
	} {
		if listed := example(t, change...).List(); len(listed) != 1 || !strings.Contains(listed[0].Needs, want) {
			t.Errorf("listed %+v, want %q", listed, want)
		}
	}
}

func TestProgramThatFailsInACaptureGivesNoPrint(t *testing.T) {
	const header = `echo '{"frame":{"width":300,"height":300,"state":"finished"}}'`
	for name, change := range map[string][]string{
		"half an image": {"90000 /dev/zero | tr '\\0' '\\100'", "45000 /dev/zero; exit"},
		"huge image":    {`"width":300,`, `"width":2000000000,`},
		"no image":      {`"width":300,`, `"width":-300,`},
		"unknown state": {`"finished"`, `"done"`},
		"endless line":  {header, "exec cat /dev/zero"},
		"no answer":     {header, "exec sleep 600"},
		"no frame":      {header, "echo '{}'; continue"},
	} {
		t.Run(name, func(t *testing.T) {
			d := example(t, change...)
			for crashes := 1; crashes <= crashesBeforeAdvice; crashes++ {
				d.Patience = time.Minute
				scanner, err := d.Open(t.Context(), "example:1")
				if err != nil {
					t.Fatal(err)
				}
				if name == "no answer" || name == "no frame" {
					d.Patience = 50 * time.Millisecond
				}
				_, err = live.Acquire(t.Context(), scanner, live.Request{})
				if !errors.Is(err, devices.ErrUnplugged) || scanner.Close() != nil ||
					strings.Contains(err.Error(), "keeps stopping") != (crashes == crashesBeforeAdvice) {
					t.Fatalf("crash %d gave %v", crashes, err)
				}
			}
		})
	}
}

func TestSlowOpeningHoldsUpNeitherTheListNorACancel(t *testing.T) {
	d := example(t, `*'"open"'*)`, `*'"open"'*) read -r _ <"$GATE";`)
	gate := filepath.Join(t.TempDir(), "gate")
	t.Setenv("GATE", gate)
	if err := exec.Command("mkfifo", gate).Run(); err != nil {
		t.Fatal(err)
	}
	d.List()
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if _, err := d.Open(ctx, "example:1"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("Open returned %v", err)
	}
	if listed := d.List(); len(listed) != 1 || !listed[0].Usable() {
		t.Errorf("listed %+v", listed)
	}
	opened, err := os.OpenFile(gate, os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer opened.Close()
	if _, err := opened.WriteString("\n"); err != nil {
		t.Fatal(err)
	}
	d.Close()
}

func FuzzAnswer(f *testing.F) {
	f.Add([]byte(`{"frame":{"width":2,"height":1,"ms":5,"state":"finished","findings":[{"code":"a"}]}}` + "\nab"))
	f.Add([]byte(`{"error":{"kind":"busy","message":"a","wording":"{"},"scanners":[{"id":"1"}]}` + "\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) {
		a, err := readAnswer(newReader(bytes.NewReader(data)), nil)
		if _ = a.Error.err(); err == nil && a.Frame != nil {
			if img := a.frame(0).Image; len(img.Pix) != a.Frame.Width*a.Frame.Height || len(img.Pix) > len(data) {
				t.Errorf("an image of %v from %d bytes", img.Rect, len(data))
			}
		}
	})
}
