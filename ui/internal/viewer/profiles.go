package viewer

import (
	"slices"

	"livescan/internal/task/inspection"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
)

// profileChoice picks the rules: a built-in profile, the station's own, or a file.
type profileChoice struct {
	choice *kit.Choice
	screen *screen
	// known holds the profile of each option; the one option after them asks for a file.
	known []*profile.Profile
}

func newProfileChoice(s *screen) *profileChoice {
	c := &profileChoice{screen: s, choice: kit.NewChoice(nil, -1, nil)}
	for _, name := range profile.Names() {
		if p, err := profile.Load(name); err == nil {
			c.index(p.In(kit.Language()))
		}
	}
	c.index(s.shell.Station.Profile().In(kit.Language()))
	c.choice.OnChanged = func(string) { c.chosen(c.choice.SelectedIndex()) }
	return c
}

func optionFor(p *profile.Profile) string {
	return oneLine(kit.T("%s: %s", p.Name, p.In(kit.Language()).Label))
}

// index returns a profile's place among the options, adding it if it is new.
func (c *profileChoice) index(p *profile.Profile) int {
	i := slices.IndexFunc(c.known, func(other *profile.Profile) bool { return optionFor(other) == optionFor(p) })
	if i >= 0 {
		c.known[i] = p
		return i
	}
	c.choice.Options = append(c.choice.Options[:len(c.known)], optionFor(p), kit.T("A profile file…"))
	c.known = append(c.known, p)
	return len(c.known) - 1
}

func (c *profileChoice) show(p *profile.Profile) {
	i := c.index(p)
	c.choice.Selected = c.choice.Options[i]
	c.choice.Refresh()
}

func (c *profileChoice) chosen(index int) {
	s, language := c.screen, kit.Language()
	use := func(p *profile.Profile) {
		s.change(func(d *inspection.Document) *inspection.Document {
			return d.Under(p.In(language), s.shell.Station.Now())
		}, nil)
	}
	if index < len(c.known) {
		use(c.known[index])
		return
	}
	c.show(s.doc.Profile)
	s.shell.PickFile(kit.T("Open a profile file"), func(path string) {
		kit.Load(s.shell, func() (*profile.Profile, error) { return profile.Load(path) }, use)
	})
}
