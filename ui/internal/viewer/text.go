package viewer

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/task/inspection"
	"livescan/ui/internal/kit"
)

// fieldTitle names a field by tag, mnemonic and label, as far as they are known.
func fieldTitle(tag, mnemonic, label string) string {
	return strings.Join(strings.Fields(tag+" "+mnemonic+" "+label), " ")
}

// excerpt returns the start of a text, short enough for a label to wrap at once.
func excerpt(text string) (start string, whole bool) {
	const longest = 1500
	lines := strings.Split(strings.ToValidUTF8(text[:min(len(text), longest)], ""), "\n")
	for i, line := range lines {
		lines[i] = printable(line)
	}
	return strings.Join(lines, "\n"), len(text) <= longest
}

// wrapped breaks text into lines of a width, keeping the columns of a rap sheet.
func wrapped(text string, width int) []string {
	var lines []string
	for line := range strings.SplitSeq(text, "\n") {
		if line == "" {
			lines = append(lines, "")
		}
		for part := range slices.Chunk([]rune(printable(strings.ReplaceAll(line, "\t", "    "))), width) {
			lines = append(lines, string(part))
		}
	}
	return lines
}

// read shows a field of any length on a page of its own.
func (s *screen) read(field inspection.Field) {
	const width = 110
	title, text := fieldTitle(field.Tag, field.Mnemonic, field.Label), field.Text()
	lines, list := wrapped(text, width), newRows(1)
	create := list.CreateItem
	list.HideSeparators = true
	list.CreateItem = func() fyne.CanvasObject {
		cells := create()
		cells.(*fyne.Container).Objects[1].(*widget.Label).TextStyle.Monospace = true
		return kit.Inset(-theme.InnerPadding(), cells)
	}
	list.UpdateItem = func(index int, item fyne.CanvasObject) {
		item.(*fyne.Container).Objects[0].(*fyne.Container).Objects[1].(*widget.Label).SetText(lines[index])
	}
	list.fill(len(lines), nil)
	page := &kit.Page{Title: title, Content: kit.Inset(4, list.view), Focus: list}
	if printText := s.shell.Links.PrintText; printText != nil {
		page.Actions = []*kit.Button{kit.NewButton(kit.T("Print"), theme.DocumentPrintIcon(),
			func() { printText(title, text) }).WithKey(fyne.KeyF7)}
	}
	s.shell.Open(page)
}
