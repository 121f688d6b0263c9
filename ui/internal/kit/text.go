package kit

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
)

// Heading returns a bold title for a part of a page.
func Heading(text string) *widget.Label {
	label := widget.NewLabelWithStyle(text, fyne.TextAlignLeading, fyne.TextStyle{Bold: true})
	label.SizeName = theme.SizeNameSubHeadingText
	return label
}

// Paragraph returns text that wraps.
func Paragraph(text string) *widget.Label {
	label := widget.NewLabel(text)
	label.Wrapping = fyne.TextWrapWord
	return label
}

// Line returns text that ends in an ellipsis where it does not fit.
func Line(text string) *widget.Label {
	label := widget.NewLabel(text)
	label.Truncation = fyne.TextTruncateEllipsis
	return label
}

// Capitalize returns text with its first letter in upper case.
func Capitalize(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return text
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// FingerName returns a position's name for use inside a sentence.
func FingerName(p finger.Position) string { return Message(p.Name()) }

// FingerTitle returns a position's name for use by itself.
func FingerTitle(p finger.Position) string { return Capitalize(FingerName(p)) }

// FindingMessage returns a finding's message.
func FindingMessage(f finding.Finding) string { return Worded(f.Message, f.Wording) }

// FindingText returns a finding's message, beginning with the finger that it is about, if any.
func FindingText(f finding.Finding) string {
	text := FindingMessage(f)
	if f.Position == 0 || strings.HasPrefix(text, FingerTitle(f.Position)) {
		return text
	}
	return T("%s: %s", FingerTitle(f.Position), text)
}

// FitText gives line as much of text as fits in width. It makes the letters smaller
// than size before it ends in an ellipsis, since the last word may be "left" or "right".
func FitText(line *canvas.Text, text string, size, width float32) {
	const smallest = 12
	letters := []rune(text)
	for size > smallest && fyne.MeasureText(text, size, line.TextStyle).Width > width {
		size--
	}
	for len(letters) > 0 && fyne.MeasureText(text, size, line.TextStyle).Width > width {
		letters = letters[:len(letters)-1]
		if text = string(letters) + "…"; len(letters) < 3 {
			text, letters = "", nil
		}
	}
	if line.Text != text || line.TextSize != size {
		line.Text, line.TextSize = text, size
		line.Refresh()
	}
}
