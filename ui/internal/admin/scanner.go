package admin

import (
	"context"
	"image"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/capture/live"
	"livescan/devices"
	"livescan/devices/virtual"
	"livescan/internal/station/scanner"
	"livescan/internal/station/settings"
	"livescan/quality"
	"livescan/ui/internal/kit"
)

const previewSide = 400

type scannerForm struct {
	desk
	chosen  *choice
	needs   *fyne.Container
	result  *kit.Banner
	picture *canvas.Image
	// trials lets one test release the scanner before the next opens it.
	trials *kit.Sequence
	// stopWatching and stopTest end what runs in the background.
	stopWatching, stopTest context.CancelFunc
}

func scannerSection(d desk, stored settings.Settings) section {
	f := &scannerForm{
		desk: d, needs: container.NewVBox(), result: kit.NewBanner(kit.Info, ""), picture: kit.NewPicture(),
		stopTest: func() {},
	}
	f.trials = d.shell.NewSequence()
	f.chosen = newChoice(stored.Scanner, automatic())
	kit.SetPicture(f.picture, nil)
	fields := kit.NewFields()
	fields.Add(kit.T("Scanner"), f.chosen.Choice, kit.T("A scanner that is plugged in now appears by itself."))
	days := fields.Entry(kit.T("Days between checks"), strconv.Itoa(stored.ScannerCheckDays),
		kit.T("The home screen says when a scanner check is due. 0 never asks."))
	others := d.addPeripherals(fields, stored, f.say)
	test := kit.NewButton(kit.T("Test with one finger"), theme.MediaPlayIcon(), f.test).WithKey(fyne.KeyF5)
	return section{Page: &kit.Page{
		Title:   kit.T("Scanner"),
		Content: kit.Sheet(kit.Inset(8, fields.Box), f.needs, f.result, kit.AtLeast(0, 160, f.picture)),
		Focus:   f.chosen.Choice, Actions: []*kit.Button{others.test, test}, OnShow: f.watch,
		OnHide: func() {
			f.stopWatching()
			f.stopTest()
			f.result.Set(kit.Info, "")
		},
	}, save: func() func() error {
		id, count := f.chosen.value(), wholeNumber(days)
		address, camera := strings.TrimSpace(others.flatbed.Text), others.camera.value()
		return byKey{"scanner_check_days": days, "flatbed": others.flatbed}.blame(d.set(func(s *settings.Settings) {
			s.Scanner, s.ScannerCheckDays, s.Flatbed, s.Camera = id, count, address, camera
		}))
	}}
}

func automatic() option { return option{"", kit.T("Whichever can take a ten-print")} }

func (f *scannerForm) watch() {
	ctx, stop := context.WithCancel(context.Background())
	f.stopWatching = stop
	go f.shell.Rig.Set.Watch(ctx, kit.NewLatest(f.shell, f.showAttached).Put)
}

func (f *scannerForm) showAttached(attached []devices.Info) {
	attached = slices.DeleteFunc(slices.Clone(attached), func(info devices.Info) bool { return info.ID == virtual.ID })
	options := []option{automatic()}
	f.needs.Objects = nil
	for _, info := range attached {
		if info.Usable() {
			options = append(options, option{info.ID, kit.Message(info.Name) + " (" + info.ID + ")"})
		} else {
			f.needs.Add(kit.NewBanner(kit.Warning,
				kit.T("%s: %s", kit.Message(info.Name), kit.Worded(info.Needs, info.Wording))))
		}
	}
	if len(attached) == 0 {
		f.needs.Add(kit.NewBanner(kit.Warning,
			kit.T("No scanner is connected. You can go on without one: paper cards and training need none.")))
	}
	f.chosen.offer(f.chosen.value(), options)
	f.shell.Redraw()
}

type preview struct {
	pixels *image.RGBA
	hint   string
}

func (f *scannerForm) test() {
	f.stopTest()
	ctx, stop := context.WithCancel(context.Background())
	f.stopTest = stop
	f.say(kit.Info, kit.T("Starting the scanner…"))
	previews := kit.NewLatest(f.shell, func(p preview) {
		if ctx.Err() == nil {
			kit.SetPicture(f.picture, p.pixels)
			f.result.Set(kit.Info, kit.Message(p.hint))
		}
	})
	id := f.chosen.value()
	var info devices.Info
	var report quality.Report
	f.trials.Work(func() (err error) {
		info, report, err = scanner.Try(ctx, f.shell.Station, f.shell.Rig, id, func(p live.Preview) {
			if !previews.Waiting() {
				previews.Put(preview{kit.ForDisplay(p.Image, previewSide), p.Hint})
			}
		})
		return err
	}, func(err error) {
		defer stop()
		switch {
		case ctx.Err() != nil:
		case err != nil:
			f.say(kit.Bad, kit.ErrorText(err))
		case !report.OK():
			f.say(kit.Warning, kit.T("%s took a print, but a poor one. %s", kit.Message(info.Name),
				kit.FindingMessage(report.Findings.Errors()[0])))
		default:
			f.say(kit.Good,
				kit.T("%s works. The print scored %d of 100, and was not kept.", kit.Message(info.Name), report.Score))
		}
	})
}

func (f *scannerForm) say(tone kit.Tone, text string) {
	f.result.Set(tone, text)
	f.shell.Redraw()
}
