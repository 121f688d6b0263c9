// Package attachments is the page for a booking's photos, signatures, palms and other images.
package attachments

import (
	"image"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station/booking"
	"livescan/nistbuild"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

const pictureSide = 500

type screen struct {
	shell   *kit.Shell
	booking *booking.Booking
	rules   *profile.Profile
	work    *kit.Sequence
	// filming lets one preview release the camera before the next opens it.
	filming *kit.Sequence
	page    *kit.Page
	shelf   *fyne.Container
}

// Wanted reports whether a booking's transaction can carry, or already has, images beside its prints.
func Wanted(b *booking.Booking) bool {
	view := b.View()
	return len(view.Attachments) > 0 || len(offeredKinds(b.Profile.TypeOf(view.Form))) > 0
}

// Page returns the page. work orders its changes with the booking's others.
func Page(shell *kit.Shell, b *booking.Booking, work *kit.Sequence, title string) *kit.Page {
	s := &screen{
		shell: shell, booking: b, rules: b.Profile.In(kit.Language()), work: work, filming: shell.NewSequence(),
		shelf: container.NewGridWrap(fyne.NewSize(320*kit.TextScale(), 290*kit.TextScale())),
	}
	menu := container.NewVBox(kit.Heading(kit.T("Add")))
	s.page = &kit.Page{Title: title, OnShow: s.reload}
	s.page.Actions = []*kit.Button{kit.NewButton(kit.T("Review"), theme.NavigateNextIcon(), shell.Back).GoesOn()}
	for _, offer := range offeredKinds(s.rules.TypeOf(b.View().Form)) {
		button := kit.NewButton(offer.label(), nil, func() { s.ask(offer) }).WithKey(offer.key)
		s.page.Keyed = append(s.page.Keyed, button)
		menu.Add(button)
	}
	s.page.Content = container.NewBorder(nil, nil, kit.AtLeast(300, 0, container.NewVScroll(menu)), nil,
		container.NewVScroll(s.shelf))
	return s.page
}

func (s *screen) reload() {
	s.shelf.Objects = nil
	for _, attachment := range s.booking.View().Attachments {
		s.shelf.Objects = append(s.shelf.Objects, s.card(attachment))
	}
	if len(s.shelf.Objects) == 0 {
		s.shelf.Objects = append(s.shelf.Objects, kit.Paragraph(kit.T("Nothing is attached yet.")))
	}
	s.shelf.Refresh()
}

func (s *screen) card(attachment booking.Attachment) fyne.CanvasObject {
	picture := kit.NewPicture()
	kit.Load(s.shell, func() (*image.RGBA, error) {
		img, err := attachment.Picture()
		if err != nil {
			return nil, err
		}
		return kit.ColorForDisplay(img, pictureSide), nil
	}, func(pixels *image.RGBA) { kit.SetPicture(picture, pixels) })
	name := Describe(attachment.Attachment)
	remove := kit.NewButton(kit.T("Remove"), theme.DeleteIcon(), func() {
		s.shell.Confirm(kit.T("Remove this image?"), name, kit.T("Remove"), func() {
			s.change(func() (finding.List, error) { return nil, s.booking.Detach(attachment.ID) })
		})
	})
	return kit.Panel(container.NewBorder(kit.Line(name), remove, nil, nil, picture))
}

func (s *screen) attachFile(what nistbuild.Attachment) {
	s.shell.PickFile(Describe(what), func(path string) {
		s.shell.Notify(kit.Info, kit.T("Reading…"))
		s.change(func() (finding.List, error) {
			attachment, findings, err := booking.ReadAttachment(what, path)
			if err != nil {
				return nil, err
			}
			return findings, s.booking.Attach(attachment)
		})
	})
}

func (s *screen) change(job func() (finding.List, error)) {
	var findings finding.List
	s.work.Work(func() (err error) {
		findings, err = job()
		return err
	}, func(err error) {
		s.shell.Notify(kit.Info, "")
		if err != nil {
			s.shell.Fail(err)
		} else if len(findings) > 0 {
			var warnings []string
			for _, f := range findings {
				warnings = append(warnings, kit.FindingMessage(f))
			}
			s.shell.Notify(kit.Warning, strings.Join(warnings, " "))
		}
		s.reload()
	})
}
