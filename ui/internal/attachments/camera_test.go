package attachments

import (
	"testing"

	"fyne.io/fyne/v2"

	"livescan/internal/peripheral/camera"
	"livescan/internal/task/examine"
	"livescan/internal/testkit"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

func TestAFacePhotoIsTakenLookedAtAndKept(t *testing.T) {
	testkit.Program(t, "ffmpeg")
	d := kittest.Open(t)
	if err := d.Shell.Station.UseProfile("int-i"); err != nil {
		t.Fatal(err)
	}
	d.Shell.Station.Settings.Camera = camera.TestPattern.ID
	b := d.Shell.Bookings.NewBooking(nil)
	if err := b.SetForm(profile.Form{"TOT": profile.Plain("UPR")}); err != nil {
		t.Fatal(err)
	}
	d.Shell.Open(Page(d.Shell, b, d.Shell.NewSequence(), "Photos"))
	d.Fits("attachments-menu")
	d.Press(fyne.Key8, fyne.KeyReturn)
	for _, then := range []fyne.KeyName{fyne.KeyDelete, kit.KeyOn} {
		d.See("Fill the oval")
		d.Fits("camera-preview")
		d.Press(kit.KeyOn)
		d.See("Keep the photo")
		if len(b.View().Attachments) != 0 {
			t.Fatal("attached before it was kept")
		}
		d.Press(then)
	}
	d.Until("the photo is attached", func() bool { return len(b.View().Attachments) == 1 })
	if got := b.View().Attachments[0]; got.Width != 576 || got.Height != 720 || !examine.NotedAsSimulated(got.Data) {
		t.Errorf("%d x %d", got.Width, got.Height)
	}

	t.Setenv("PATH", t.TempDir())
	d.Press(fyne.Key8, fyne.KeyReturn)
	d.See("needs the program FFmpeg")
}
