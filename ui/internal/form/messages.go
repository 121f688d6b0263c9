package form

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"livescan/nistbuild/finding"
	"livescan/ui/internal/kit"
)

// messageLine is the one place where the form speaks, so that no message moves a field.
type messageLine struct {
	view   *fyne.Container
	banner *kit.Banner
	// latest is the last cell that was left with something to say, and fresh that no other was left since.
	latest *cell
	fresh  bool
	// refused is set from an attempt to go on until every fault is mended.
	refused bool
}

func newMessageLine() *messageLine {
	m := &messageLine{banner: kit.NewBanner(kit.Bad, "")}
	m.banner.Label.SizeName = theme.SizeNameCaptionText
	m.view = container.New(m, m.banner)
	return m
}

func (m *messageLine) left(c *cell) {
	if m.fresh = len(c.said) > 0 && c.entry.Text != ""; m.fresh {
		m.latest = c
	}
}

// show says the most pressing thing: of the cell just left, the one at hand, or the first at fault.
func (m *messageLine) show(current *cell, all []*cell) {
	if !slices.Contains(all, m.latest) {
		m.latest = nil
	}
	var firstFault *cell
	if i := slices.IndexFunc(all, (*cell).faulty); i >= 0 {
		firstFault = all[i]
	}
	m.refused = m.refused && firstFault != nil
	order := []*cell{current, m.latest, firstFault}
	if m.fresh {
		order = []*cell{m.latest, current, firstFault}
	}
	tone, text := kit.Bad, ""
	if i := slices.IndexFunc(order, func(c *cell) bool { return c != nil && len(c.said) > 0 }); i >= 0 {
		gravest := slices.Concat(order[i].said.Errors(), order[i].said)[0]
		tone, text = kit.ToneOf(gravest), kit.FindingMessage(gravest)
	}
	if m.refused && tone == kit.Bad {
		text = kit.T("Some fields need correcting. %s", text)
	}
	m.banner.Set(tone, text)
	m.Layout(nil, m.view.Size())
}

// MinSize implements fyne.Layout. It has room for two lines, whatever is said.
func (m *messageLine) MinSize([]fyne.CanvasObject) fyne.Size {
	line := fyne.MeasureText("M", theme.CaptionTextSize(), fyne.TextStyle{}).Height
	return fyne.NewSize(0, 2*line+2*theme.InnerPadding())
}

// Layout implements fyne.Layout. A longer message hangs over what lies below.
func (m *messageLine) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	// Wrapped text knows its height only once it has its width.
	m.banner.Resize(size)
	m.banner.Resize(fyne.NewSize(size.Width, max(size.Height, m.banner.MinSize().Height)))
}

// mustChoose is said of a text that stands for several things.
func mustChoose(label, typed string, meanings []string) finding.List {
	text := meanings[0]
	for _, meaning := range meanings[1:] {
		text = kit.T("%s or %s", text, meaning)
	}
	return finding.List{{Severity: finding.Error,
		Message: kit.T("%s: %s can mean %s. Choose one with the arrow keys.", label, typed, text)}}
}
