package home

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"livescan/ui/internal/kit"
)

// Notice says what a feature wants known on the home screen; empty text is nothing.
// It runs off the UI thread each time the screen is shown.
type Notice func(*kit.Shell) (kit.Tone, string)

// noticeBoard has a banner for each notice.
type noticeBoard struct {
	shell   *kit.Shell
	notices []Notice
	banners []*kit.Banner
	box     *fyne.Container
}

func newNoticeBoard(shell *kit.Shell, notices []Notice) *noticeBoard {
	b := &noticeBoard{shell: shell, notices: notices, box: container.NewVBox()}
	for range notices {
		banner := kit.NewBanner(kit.Info, "")
		b.banners = append(b.banners, banner)
		b.box.Add(banner)
	}
	return b
}

func (b *noticeBoard) reload() {
	for i, notice := range b.notices {
		var tone kit.Tone
		var text string
		b.shell.Work(func() error {
			tone, text = notice(b.shell)
			return nil
		}, func(error) {
			if text != b.banners[i].Label.Text {
				b.banners[i].Set(tone, text)
				b.shell.Redraw()
			}
		})
	}
}
