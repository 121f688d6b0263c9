// Package home is the first screen: what can be started, what is unfinished, and what needs attention.
package home

import (
	"context"
	"slices"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/devices"
	"livescan/outbox"
	"livescan/ui/internal/kit"
)

type screen struct {
	shell            *kit.Shell
	drafts           *draftList
	notices          *noticeBoard
	scanner, trouble *kit.Banner
	counts           *fyne.Container
	stopWatching     context.CancelFunc
}

// Page returns the home screen, with a button for each thing that can be started,
// and below them those for the operator's account.
func Page(shell *kit.Shell, tiles, account []*kit.Button, notices ...Notice) *kit.Page {
	s := &screen{
		shell: shell, drafts: newDraftList(shell), notices: newNoticeBoard(shell, notices),
		scanner: kit.NewBanner(kit.Info, kit.T("Looking for the scanner…")), trouble: kit.NewBanner(kit.Bad, ""),
		counts: container.NewGridWithRows(1),
	}
	menu := container.NewVBox()
	for i, tile := range tiles {
		tile.Alignment = widget.ButtonAlignLeading
		height := float32(60)
		if i == 0 {
			height = 96
		}
		menu.Add(kit.AtLeast(340, height, tile))
	}
	status := container.NewVBox(s.scanner, s.notices.box,
		kit.Panel(container.NewVBox(kit.Heading(kit.T("Outbox")), s.trouble, s.counts)))
	mode := s.modeButton()
	foot := container.NewVBox(mode)
	if len(account) > 0 {
		row := kit.Columns(len(account), 1)
		for _, button := range account {
			row.Add(button)
		}
		foot.Add(row)
	}
	title := "livescan"
	if name := shell.Station.Settings.Agency.Name; name != "" {
		title = kit.T("%s: %s", title, name)
	}
	return &kit.Page{
		Title: title,
		Content: container.NewBorder(nil, nil,
			kit.Inset(6, container.NewBorder(nil, foot, nil, nil, container.NewVScroll(menu))), nil,
			kit.Inset(6, container.NewBorder(status, nil, nil, nil, s.drafts.panel))),
		Keyed:  slices.Concat(tiles, account, []*kit.Button{mode}),
		Hints:  []kit.Hint{{Keys: string(kit.KeyOn), Does: kit.T("Continue the newest unfinished booking")}},
		OnShow: s.show, OnHide: func() { s.stopWatching() }, OnOutbox: s.reload,
		OnKey: s.drafts.typedKey, OnDrop: func(paths []string) { shell.Links.ViewFile(paths[0]) },
	}
}

func (s *screen) modeButton() *kit.Button {
	training := s.shell.Station.Training
	label := kit.T("Practice in training mode")
	if training {
		label = kit.T("Leave training mode")
	}
	return kit.NewButton(label, theme.HelpIcon(), func() { s.shell.Links.Restart(!training) }).WithKey(fyne.KeyF9)
}

func (s *screen) show() {
	s.reload()
	ctx, stop := context.WithCancel(context.Background())
	s.stopWatching = stop
	rig := s.shell.Rig
	go rig.Set.Watch(ctx, func([]devices.Info) {
		info, err := rig.Ready(ctx)
		s.shell.Do(func() {
			switch {
			case ctx.Err() != nil:
			case err != nil:
				s.scanner.Set(kit.Warning, kit.ErrorText(err))
			default:
				s.scanner.Set(kit.Good, kit.T("Scanner ready: %s", kit.Message(info.Name)))
			}
		})
	})
}

func (s *screen) reload() {
	s.drafts.reload()
	s.notices.reload()
	kit.Load(s.shell, s.shell.Station.Store.Counts, s.showCounts)
}

func (s *screen) showCounts(counts outbox.Counts) {
	by := counts.ByState
	s.counts.Objects = []fyne.CanvasObject{
		figure(by[outbox.Queued], kit.T("Waiting to be sent")),
		figure(by[outbox.Sent], kit.T("Sent, no clear answer")),
		figure(by[outbox.Identified]+by[outbox.NotIdentified], kit.T("Answered")),
		figure(counts.Trouble, kit.T("Need attention")),
	}
	s.counts.Refresh()
	s.trouble.Set(kit.Bad, "")
	if counts.Trouble > 0 {
		s.trouble.Set(kit.Bad,
			kit.T("Something was rejected, could not be sent or has had no answer. Open the outbox."))
	}
}

func figure(count int, caption string) fyne.CanvasObject {
	number := widget.NewLabelWithStyle(strconv.Itoa(count), fyne.TextAlignCenter, fyne.TextStyle{Bold: true})
	number.SizeName = theme.SizeNameHeadingText
	label := kit.Paragraph(caption)
	label.Alignment = fyne.TextAlignCenter
	return kit.Tight(number, label)
}

// Broken returns the page that stands in for the home screen when the station cannot be opened.
func Broken(err error, retry func()) *kit.Page {
	return &kit.Page{
		Title: kit.T("The station cannot be opened"),
		Content: container.NewVBox(kit.NewBanner(kit.Bad, kit.ErrorText(err)),
			kit.Paragraph(kit.T("Nothing has been changed or deleted."))),
		Actions: []*kit.Button{kit.NewButton(kit.T("Try again"), theme.ViewRefreshIcon(), retry).GoesOn().OrEnter()},
	}
}
