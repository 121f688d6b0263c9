package pdf

import (
	"fmt"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/go-fonts/liberation/liberationmonoregular"
	"github.com/go-fonts/liberation/liberationsansbold"
	"github.com/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"golang.org/x/text/unicode/norm"
)

// Face is one of the embedded typefaces, which cover the Latin, Greek and Cyrillic scripts.
type Face int

// The faces.
const (
	Regular Face = iota
	Bold
	Mono
)

// CapHeight is the height of a capital letter, as a share of the type size.
const CapHeight = 0.69

// Font is how text is drawn.
type Font struct {
	Size  float64
	Face  Face
	Color Color
}

// typeface is a parsed font file.
type typeface struct {
	file     []byte
	outlines *sfnt.Font
	// advances gives each drawable character's width in ems.
	advances map[rune]float64
}

var typefaces = [...]func() *typeface{
	Regular: lazyTypeface(liberationsansregular.TTF),
	Bold:    lazyTypeface(liberationsansbold.TTF),
	Mono:    lazyTypeface(liberationmonoregular.TTF),
}

// lastDrawable ends the blocks that the faces cover; beyond it lie scripts that they lack.
const lastDrawable = 0x26ff

func lazyTypeface(file []byte) func() *typeface {
	return sync.OnceValue(func() *typeface {
		outlines, err := sfnt.Parse(file)
		if err != nil {
			panic(err) // the file is compiled in
		}
		face := &typeface{file, outlines, map[rune]float64{}}
		var buffer sfnt.Buffer
		const ppem = 1000
		for r := ' '; r <= lastDrawable; r++ {
			// Nothing here lays text out from right to left, and a reversed name is worse than a spelled one.
			glyph, _ := outlines.GlyphIndex(&buffer, r)
			if glyph == 0 || !unicode.IsGraphic(r) || unicode.Is(unicode.Hebrew, r) {
				continue
			}
			if advance, err := outlines.GlyphAdvance(&buffer, glyph, fixed.I(ppem), font.HintingNone); err == nil {
				face.advances[r] = float64(advance.Round()) / ppem
			}
		}
		return face
	})
}

// Spell returns text as it is drawn: white space becomes a blank, and a
// character that the font lacks becomes its code, such as [U+4E2D], so that
// nothing is dropped.
func (f Font) Spell(text string) string {
	advances := typefaces[f.Face]().advances
	var out strings.Builder
	for _, r := range norm.NFC.String(text) {
		switch _, drawable := advances[r]; {
		case unicode.IsSpace(r):
			out.WriteByte(' ')
		case drawable:
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, "[%U]", r)
		}
	}
	return out.String()
}

// Lacks reports whether Spell gives any character of text as its code.
func (f Font) Lacks(text string) bool {
	return strings.Count(f.Spell(text), "[U+") > strings.Count(text, "[U+")
}

// Em returns the type size in inches.
func (f Font) Em() float64 { return f.Size / pointsPerInch }

// Width returns the length of one line of text.
func (f Font) Width(text string) float64 {
	advances := typefaces[f.Face]().advances
	ems := 0.0
	for _, r := range f.Spell(text) {
		ems += advances[r]
	}
	return ems * f.Em()
}

// Wrap breaks text into lines no longer than width: at line feeds, after
// blanks and commas, and within a word only if it fills a line alone.
func (f Font) Wrap(text string, width float64) []string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		rest := strings.TrimRight(f.Spell(paragraph), " ")
		for {
			end := f.lineEnd(rest, width)
			lines = append(lines, strings.TrimRight(rest[:end], " "))
			if rest = strings.TrimLeft(rest[end:], " "); rest == "" {
				break
			}
		}
	}
	return lines
}

// lineEnd returns how many bytes of spelled text go on its first line.
func (f Font) lineEnd(text string, width float64) int {
	advances := typefaces[f.Face]().advances
	room, lastBreak := width/f.Em()+1e-9, 0
	for i, r := range text {
		if room -= advances[r]; room < 0 && r != ' ' {
			if lastBreak > 0 {
				return lastBreak
			}
			_, first := utf8.DecodeRuneInString(text)
			return max(i, first)
		}
		if r == ' ' || r == ',' {
			lastBreak = i + 1
		}
	}
	return len(text)
}
