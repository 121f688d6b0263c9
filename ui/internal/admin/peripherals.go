package admin

import (
	"context"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/peripheral/camera"
	"livescan/internal/peripheral/flatbed"
	"livescan/internal/station/settings"
	"livescan/ui/internal/kit"
)

// probeTime is short, since the window cannot close while a flatbed is being asked.
const probeTime = 15 * time.Second

// peripherals are the fields for what is used beside the fingerprint scanner.
type peripherals struct {
	flatbed *kit.Entry
	camera  *choice
	test    *kit.Button
}

func (d desk) addPeripherals(fields kit.Fields, stored settings.Settings, say func(kit.Tone, string)) peripherals {
	first := option{"", kit.T("The first one found")}
	p := peripherals{camera: newChoice(stored.Camera, first)}
	p.flatbed = fields.Entry(kit.T("Network flatbed"), stored.Flatbed,
		kit.T("For paper cards: the name or IP address of a scanner with eSCL (AirScan)."))
	fields.Add(kit.T("Camera"), p.camera.Choice, "")
	kit.Load(d.shell, func() ([]option, error) {
		options := []option{first}
		cameras, _ := camera.List(context.Background()) // the page that takes a photo says what is missing
		for _, c := range cameras {
			options = append(options, option{c.ID, kit.T("%d: %s", len(options), c.Name)})
		}
		return options, nil
	}, func(options []option) { p.camera.offer(p.camera.value(), options) })
	p.test = kit.NewButton(kit.T("Test the flatbed"), theme.SearchIcon(), func() {
		say(kit.Info, kit.T("Looking for the scanner…"))
		address := p.flatbed.Text
		var found flatbed.Scanner
		d.shell.Work(func() (err error) {
			ctx, cancel := context.WithTimeout(context.Background(), probeTime)
			defer cancel()
			if found, err = flatbed.Probe(ctx, address); ctx.Err() != nil {
				return flatbed.ErrConnection
			}
			return err
		}, func(err error) {
			if err != nil {
				say(kit.Bad, kit.ErrorText(err))
			} else {
				say(kit.Good, kit.T("%s answers, and can scan cards.", found.Name))
			}
		})
	}).WithKey(fyne.KeyF6)
	return p
}
