package cardlayout

import (
	"cmp"
	"embed"
	"errors"
	"io"
	"os"
	"strings"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"livescan/internal/sys/message"
)

// The built-in layouts.
const (
	FD249    = "fd-249"
	FD258    = "fd-258"
	European = "european"
)

const (
	formatVersion = 1
	maxFileBytes  = 256 << 10
)

//go:embed forms/*.toml
var forms embed.FS

// Names returns the built-in layouts.
func Names() []string { return []string{FD249, FD258, European} }

// Load returns a built-in layout by its name, or an agency's own by its path.
func Load(nameOrPath string) (*Layout, error) {
	data, err := Source(nameOrPath)
	if err != nil {
		return nil, err
	}
	layout, err := Parse(data)
	if err != nil {
		return nil, message.Errorf("%s: %w", nameOrPath, err)
	}
	return layout, nil
}

// Source returns the text of a layout file, by name or path.
func Source(nameOrPath string) ([]byte, error) {
	if data, err := forms.ReadFile("forms/" + strings.ToLower(nameOrPath) + ".toml"); err == nil {
		return data, nil
	}
	file, err := os.Open(nameOrPath)
	if err != nil {
		return nil,
			message.Errorf("There is no card layout %q. Use %s, or the path of a layout file that you may read.",
				nameOrPath, strings.Join(Names(), ", "))
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, maxFileBytes+1))
}

// Parse reads and checks a layout file.
func Parse(data []byte) (*Layout, error) {
	if len(data) > maxFileBytes {
		return nil, message.Errorf("The file is over %d KB, too large for a card layout. Name a layout file.",
			maxFileBytes>>10)
	}
	text, _, err := transform.String(unicode.BOMOverride(transform.Nop), string(data))
	if err != nil {
		return nil, errors.New("The layout is not readable text. Save it as UTF-8.")
	}
	var layout Layout
	meta, err := toml.Decode(text, &layout)
	if layout.Version > formatVersion {
		return nil, message.Errorf("The layout has version %d, and this livescan reads version %d. Update livescan.",
			layout.Version, formatVersion)
	}
	if err != nil {
		return nil, message.Errorf("The layout cannot be read (%w). Correct that line.", err)
	}
	if unknown := meta.Undecoded(); len(unknown) > 0 {
		return nil, message.Errorf("The layout has an unknown key, %q. Correct or remove it.", unknown[0].String())
	}
	layout.fillDefaults()
	if err := layout.check(); err != nil {
		return nil, err
	}
	return &layout, nil
}

func (l *Layout) fillDefaults() {
	for _, rules := range [][]Rule{l.Grid, l.Front.Rules, l.Back.Rules} {
		for i := range rules {
			rules[i].Width = cmp.Or(rules[i].Width, ThinRule)
		}
	}
	for _, blocks := range [][]Block{l.Front.Blocks, l.Back.Blocks} {
		for i := range blocks {
			blocks[i].Size = cmp.Or(blocks[i].Size, EntrySize)
		}
	}
	for _, captions := range [][]Caption{l.Front.Captions, l.Back.Captions} {
		for i := range captions {
			captions[i].Size = cmp.Or(captions[i].Size, CaptionSize)
			captions[i].Align = cmp.Or(captions[i].Align, Left)
			if captions[i].Align == "centre" { // layout files have both spellings
				captions[i].Align = Center
			}
		}
	}
}
