package destination

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/internal/station/settings"
	"livescan/ui/internal/kit"
)

// ListPage returns the page that lists the destinations and sources, to add, change or remove them.
// A change holds at once.
func ListPage(shell *kit.Shell) *kit.Page {
	l := &list{shell: shell, rows: map[settings.Role]*fyne.Container{}}
	page := &kit.Page{Title: kit.T("Sending and responses"), OnShow: l.reload}
	panels := container.NewVBox()
	for _, part := range []struct {
		role  settings.Role
		label string
		key   fyne.KeyName
	}{{settings.Destination, kit.T("Add a destination"), fyne.KeyF2},
		{settings.Source, kit.T("Add a source"), fyne.KeyF3}} {
		add := kit.NewButton(part.label, theme.ContentAddIcon(), func() {
			shell.Open(Page(shell, part.role, settings.Place{}))
		}).WithKey(part.key)
		page.Keyed, l.rows[part.role] = append(page.Keyed, add), container.NewVBox()
		panels.Add(kit.Panel(container.NewVBox(container.NewBorder(nil, nil, nil, add, kit.Heading(title(part.role))),
			l.rows[part.role])))
	}
	l.content = container.NewVScroll(panels)
	page.Content = l.content
	return page
}

type list struct {
	shell   *kit.Shell
	content fyne.CanvasObject
	rows    map[settings.Role]*fyne.Container
}

func (l *list) reload() {
	kit.Load(l.shell, func() (settings.Delivery, error) {
		return l.shell.Station.Delivery(), nil
	}, func(d settings.Delivery) {
		for role, rows := range l.rows {
			rows.Objects = nil
			for _, place := range d.Places(role) {
				rows.Objects = append(rows.Objects, l.row(role, place))
			}
			if len(rows.Objects) == 0 {
				rows.Objects = append(rows.Objects, kit.Line(kit.T("None yet.")))
			}
		}
		l.content.Refresh()
	})
}

func (l *list) row(role settings.Role, place settings.Place) fyne.CanvasObject {
	name := kit.Line(place.Name)
	if place.Agency != "" {
		name.Text = kit.T("%s, only for %s", place.Name, place.Agency)
	}
	name.TextStyle.Bold = true
	change := kit.NewButton(kit.T("Change or test"), theme.DocumentCreateIcon(), func() {
		l.shell.Open(Page(l.shell, role, place))
	})
	remove := kit.NewButton(kit.T("Remove"), theme.DeleteIcon(), func() {
		l.shell.Confirm(kit.T("Remove %s?", place.Name),
			kit.T("Its address and password will be forgotten. No transaction is deleted."), kit.T("Remove"), func() {
				l.shell.Work(func() error { return l.shell.Destinations.Remove(role, place.Name) }, func(err error) {
					if l.reload(); err != nil {
						l.shell.Fail(err)
					}
				})
			})
	})
	return container.NewBorder(nil, nil, nil, container.NewCenter(container.NewHBox(change, remove)),
		kit.Tight(name, kit.Line(place.URL)))
}
