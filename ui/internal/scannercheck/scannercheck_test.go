package scannercheck

import (
	"bytes"
	"context"
	"encoding/json"
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"livescan/devices"
	"livescan/internal/format/imagefile"
	"livescan/internal/task/scannercheck"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

// enter presses Enter once the primary button has that label.
func enter(d *kittest.Desk, label string) {
	d.Until(label, func() bool {
		actions := d.Shell.Page().Actions
		last := actions[len(actions)-1]
		return strings.HasPrefix(last.Text, label) && !last.Disabled()
	})
	d.Press(fyne.KeyReturn)
}

// fits waits for the figures before it looks at the page.
func fits(d *kittest.Desk, name string) {
	d.Until("the figures", func() bool {
		for _, picture := range kittest.All[*canvas.Image](d) {
			if picture.MinSize() == figureSize && picture.Image.Bounds().Dx() == 1 {
				return false
			}
		}
		return true
	})
	d.Fits("scannercheck-" + name)
}

func TestAWholeCheckOfAFaultyScannerByKeyboard(t *testing.T) {
	if testing.Short() {
		t.Skip("draws and measures every target")
	}
	d := kittest.Open(t)
	d.Shell.Open(Page(d.Shell))
	d.See("has not had a scanner check yet")
	fits(d, "new")
	enter(d, "Start the check")
	kittest.All[*kit.Check](d)[0].SetChecked(true)
	for step := range scannercheck.StepCount {
		d.See(step.Instruction())
		enter(d, "Use a practice target")
		if step.NeedsTarget() {
			d.See("each frame sits")
			fits(d, "placing")
			enter(d, "Measure")
		}
		for _, test := range step.Tests() {
			d.See(test.Title() + ": FAILED")
			fits(d, string(test))
		}
		if step != scannercheck.Prints {
			enter(d, "Next step")
		}
	}
	enter(d, "Finish")
	d.See("failed its scanner check")
	fits(d, "failed")
	if tone, text := Reminder(d.Shell); tone != kit.Bad || !strings.Contains(text, "failed") {
		t.Errorf("the reminder is %v, %q", tone, text)
	}

	dir := t.TempDir()
	d.Press(fyne.KeyF5)
	d.Type(dir)
	d.Press(fyne.KeyReturn)
	d.See("Saved as")
	reports, _ := filepath.Glob(filepath.Join(dir, "*.pdf"))
	if data, _ := os.ReadFile(reports[0]); !bytes.HasPrefix(data, []byte("%PDF")) {
		t.Error("the report is no PDF")
	}

	d.Press(fyne.KeyF4)
	fits(d, "history")
	d.Press(fyne.KeyF8, fyne.KeyReturn)
	d.See("have stopped")
	if _, text := Reminder(d.Shell); text != "" {
		t.Errorf("a retired scanner gives the reminder %q", text)
	}
}

func TestAFlatbedIsCheckedFromFiles(t *testing.T) {
	d, dir := kittest.Open(t), t.TempDir()
	m := scannercheck.Practice(scannercheck.SineDown, false)
	target, _ := json.Marshal(m.Target)
	for name, data := range map[string][]byte{
		"sine.png": imagefile.EncodePNG(m.Scan.Gray, 500), "target.json": target,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	give := func(name string) {
		d.Type(filepath.Join(dir, name))
		d.Press(fyne.KeyReturn)
	}
	d.Shell.Open(Page(d.Shell))
	d.See("has not had")
	d.Press(fyne.KeyF3)
	d.Type("Flatbed 2")
	d.Press(fyne.KeyReturn)
	d.See("Flatbed 2 has not had")
	enter(d, "Start the check")
	d.Press(fyne.KeyF8)
	enter(d, "Choose an image file")
	give("sine.png")
	d.See("take the white card first")

	d.Press(fyne.KeyF8, fyne.KeyF8, fyne.KeyF8, fyne.KeyF8)
	enter(d, "Choose an image file")
	give("sine.png")
	d.See("The sine target's file")
	give("target.json")
	g := kittest.All[*glass](d)[0]
	d.Until("the frames", func() bool { return g.picture.Image != image.Image(g.plain) })
	enter(d, "Measure")
	d.See("outside the image")
	scale := min(g.Size().Width/float32(g.full.X), g.Size().Height/float32(g.full.Y))
	for _, corner := range m.Corners {
		g.Tapped(&fyne.PointEvent{Position: fyne.NewPos(
			g.Size().Width/2+(float32(corner.X)-float32(g.full.X)/2)*scale,
			g.Size().Height/2+(float32(corner.Y)-float32(g.full.Y)/2)*scale)})
	}
	enter(d, "Measure")
	d.See("top to bottom: Passed")
	d.Press(fyne.KeyEscape)
	d.See("Flatbed 2 has passed 1 of the 8 tests")
	fits(d, "incomplete")
}

// reader is a one-finger reader with a practice ruling on its glass. It gives a blank until it is asked to take.
type reader struct {
	devices.Scanner
	stopped chan struct{}
}

func (reader) List() []devices.Info { return []devices.Info{{ID: "reader", Name: "Desk reader"}} }
func (reader) Close() error         { return nil }

func (r reader) Open(context.Context, string) (devices.Scanner, error) { return r, nil }

func (reader) Capabilities() devices.Capabilities {
	return devices.Capabilities{PPI: 500, Finishes: true}
}

func (r reader) Capture(ctx context.Context, _ devices.Request, watch func(devices.Frame) devices.Action) error {
	for watch(devices.Frame{Image: image.NewGray(image.Rect(0, 0, 50, 50)), State: devices.Uncleared}) != devices.Take {
		if err := devices.Sleep(ctx, time.Millisecond); err != nil {
			close(r.stopped)
			return err
		}
	}
	watch(devices.Frame{
		Image: scannercheck.Practice(scannercheck.RulingUpright, false).Scan.Gray, State: devices.Finished,
	})
	return nil
}

func TestAnAttachedReaderIsCheckedOnItsGlass(t *testing.T) {
	d, device := kittest.Open(t), reader{stopped: make(chan struct{})}
	d.Shell.Rig.Set.Registry = devices.NewRegistry(device)
	if tone, text := Reminder(d.Shell); tone != kit.Warning || !strings.Contains(text, "Desk reader has not had") {
		t.Errorf("the reminder is %v, %q", tone, text)
	}
	d.Shell.Open(Page(d.Shell))
	enter(d, "Start the check")
	d.Press(fyne.KeyF8, fyne.KeyF8)
	enter(d, "Start the scanner")
	d.See("Lift the target")
	enter(d, "Take the image")
	d.See("left to right: Passed")
	enter(d, "Next step")
	enter(d, "Start the scanner")
	enter(d, "Take the image")
	d.See("lies the other way round")
	enter(d, "Start the scanner")
	d.See("Lift the target")
	d.Press(fyne.KeyEscape)
	<-device.stopped
}
