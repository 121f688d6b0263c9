package home

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station/booking"
	"livescan/ui/internal/kit"
)

// maxDraftRows keeps the home screen quick; older drafts appear as newer ones are finished.
const maxDraftRows = 50

// draftList offers the unfinished bookings again, such as the one in hand at a crash.
type draftList struct {
	shell *kit.Shell
	panel fyne.CanvasObject
	rows  *fyne.Container
	// latest resumes the newest draft, and is nil if there is none.
	latest *kit.Button
}

func newDraftList(shell *kit.Shell) *draftList {
	l := &draftList{shell: shell, rows: container.NewVBox()}
	l.panel = kit.Panel(container.NewBorder(kit.Heading(kit.T("Unfinished bookings")), nil, nil,
		nil, container.NewVScroll(l.rows)))
	return l
}

func (l *draftList) reload() { kit.Load(l.shell, l.shell.Bookings.Drafts, l.show) }

func (l *draftList) show(drafts []booking.DraftSummary) {
	l.rows.Objects, l.latest = nil, nil
	if len(drafts) == 0 {
		l.rows.Objects = append(l.rows.Objects,
			kit.Paragraph(kit.T("None. A booking that is interrupted waits here, with everything typed and rolled.")))
	}
	for _, draft := range drafts[:min(len(drafts), maxDraftRows)] {
		l.rows.Objects = append(l.rows.Objects, l.row(draft))
	}
	if older := len(drafts) - maxDraftRows; older > 0 {
		l.rows.Objects = append(l.rows.Objects, kit.Paragraph(kit.T("Older bookings not shown: %d", older)))
	}
	l.rows.Refresh()
}

func (l *draftList) row(draft booking.DraftSummary) fyne.CanvasObject {
	name := draft.Name
	if name == "" {
		name = kit.T("No name yet")
	}
	title := kit.Line(name)
	title.TextStyle.Bold = true
	saved := draft.Saved.Local().Format("2006-01-02 15:04")
	detail := kit.T("%d of %d prints, saved %s", draft.Settled, draft.Wanted, saved)
	if draft.Replaces != "" {
		detail = kit.T("Correction of %s, saved %s", draft.Replaces, saved)
	}
	resume := kit.NewButton(kit.T("Continue"), theme.NavigateNextIcon(), func() { l.resume(draft.ID) })
	if l.latest == nil {
		l.latest = resume.GoesOn()
	}
	remove := kit.NewButton(kit.T("Delete"), theme.DeleteIcon(), func() { l.confirmDelete(draft.ID, name) })
	buttons := container.NewCenter(container.NewHBox(resume, remove))
	return container.NewBorder(nil, nil, nil, buttons, kit.Tight(title, kit.Line(detail)))
}

func (l *draftList) resume(id string) {
	kit.LoadOnPage(l.shell, func() (*booking.Booking, error) { return l.shell.Bookings.Resume(id) },
		l.shell.Links.Continue)
}

func (l *draftList) confirmDelete(id, name string) {
	d := l.shell.NewDialog()
	// No key confirms this: prints that are deleted may never be taken again.
	confirm := d.Button(kit.T("Delete for good"), "", func() {
		kit.Load(l.shell, func() ([]booking.DraftSummary, error) {
			if err := l.shell.Bookings.DeleteDraft(id); err != nil {
				return nil, err
			}
			return l.shell.Bookings.Drafts()
		}, l.show)
	})
	d.Show(kit.T("Delete this booking?"),
		kit.Paragraph(kit.T("The text and prints of %s will be lost. This cannot be undone.", name)),
		d.Cancel(), confirm)
}

func (l *draftList) typedKey(key fyne.KeyName) {
	if l.latest != nil && (key == kit.KeyOn || key == fyne.KeyReturn || key == fyne.KeyEnter) {
		l.latest.Tapped(nil)
	}
}
