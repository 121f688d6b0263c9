package admin

import (
	"livescan/internal/station/settings"
	"livescan/ui/internal/destination"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/printing"
)

func firstDestination(d desk, stored settings.Settings) section {
	return d.firstPlace(settings.Destination, stored, kit.T("Where transactions go"),
		kit.T("Leave this empty to decide later: transactions then wait in the outbox."))
}

func firstSource(d desk, stored settings.Settings) section {
	return d.firstPlace(settings.Source, stored, kit.T("Where responses come from"),
		kit.T("Leave this empty if the agency sends no responses to this station."))
}

// firstPlace edits the first place of a role. Further ones are added under Settings.
func (d desk) firstPlace(role settings.Role, stored settings.Settings, title, about string) section {
	var place settings.Place
	if places := stored.Delivery.Places(role); len(places) > 0 {
		place = places[0]
	}
	editor := destination.New(d.shell, role, place)
	editor.About.SetText(about)
	editor.About.Show()
	return section{
		Page: &kit.Page{
			Title:   title,
			Content: editor.Content,
			Focus:   editor.Focus, Actions: []*kit.Button{editor.Test}, OnHide: editor.Stop,
		},
		first: func(proceed func()) {
			if editor.Empty() {
				proceed()
			} else {
				editor.Save(proceed)
			}
		},
	}
}

func printer(d desk, stored settings.Settings) section {
	setup := printing.NewSetup(d.shell, stored.Printing)
	return section{Page: &kit.Page{
		Title: kit.T("Printer"), Content: kit.Sheet(kit.Inset(8, setup.Content)), Focus: setup.First,
	}, save: func() func() error {
		chosen, err := setup.Value()
		if err != nil {
			return func() error { return err }
		}
		return d.set(func(s *settings.Settings) { s.Printing = chosen })
	}}
}
