// Package profile holds an agency's rules for ANSI/NIST transactions as data: its
// transaction types, fields, code tables and labels. The booking form, the reading of
// typed text, the builder, the validator and the viewer's field names all come from it.
//
// A Profile never changes once loaded and is safe for concurrent use.
package profile

import (
	"image"
	"strings"

	"livescan/nistbuild/finger"
)

// Profile is one agency's rules.
type Profile struct {
	// Name is the built-in name, or the file's name without its extension.
	Name string
	// Label names the profile in plain words.
	Label string
	// Encoding says how a file under this profile is written.
	Encoding Encoding

	spec       *spec
	style      *style
	fields     []*Field // in the order of the form
	byTag      map[string]*Field
	byMnemonic map[string]*Field // the fields that a Form may hold
	byRole     map[Role]*Field
	byRecord   map[int][]*Field
	tables     map[string]*codeTable
	types      []*Type
	rules      []*rule
	userFields [][2]int        // the Type-2 field numbers that a form may give by tag alone
	other      func() *Profile // the same profile in the other language
}

// Encoding holds what the builder writes that no form supplies.
type Encoding struct {
	// Version is the value of 1.002 VER.
	Version string `toml:"version"`
	// HeaderTagDigits is the width of Type-1 field numbers: 2 writes "1.01:".
	HeaderTagDigits int `toml:"header_tag_digits"`
	// Resolution is NSR and NTR in a file with Type-4, Type-7 or Type-8 images.
	Resolution string `toml:"resolution"`
	// UnusedResolution is NSR and NTR in a file without them.
	UnusedResolution string `toml:"unused_resolution"`
	// TCN is the scheme of transaction control numbers.
	TCN TCNScheme `toml:"tcn"`
	// MaxFileBytes is the largest file that the receiver takes; zero is no limit.
	MaxFileBytes int `toml:"max_file_bytes"`
}

// TCNScheme is a way of forming transaction control numbers.
type TCNScheme string

// The TCN schemes.
const (
	DatedTCN    TCNScheme = "dated"
	InterpolTCN TCNScheme = "interpol"
)

// In returns the profile with its labels, hints, code meanings and month names in a
// language such as "fr" or "fr-CA". What the profile has not translated stays English.
func (p *Profile) In(language string) *Profile {
	french := strings.HasPrefix(strings.ToLower(language), "fr")
	if french == p.style.french {
		return p
	}
	return p.other()
}

// Field returns a Type-1 or Type-2 field by mnemonic, or any field by tag, in any letter
// case and tag width. It returns nil if there is none.
func (p *Profile) Field(key string) *Field {
	key = strings.ToUpper(strings.TrimSpace(key))
	if record, number, ok := parseTag(key); ok {
		return p.FieldAt(record, number)
	}
	return p.byMnemonic[key]
}

// FieldAt returns a field by record type and field number, or nil.
func (p *Profile) FieldAt(record, number int) *Field { return p.byTag[formatTag(record, number)] }

// MaxImageSize returns the largest width and height, in pixels at 500 ppi, of the image
// at a finger position.
func (p *Profile) MaxImageSize(position finger.Position) image.Point {
	sizes := p.spec.Prints
	size := sizes.Rolled
	switch {
	case position == finger.PlainRightThumb || position == finger.PlainLeftThumb:
		size = sizes.Thumb
	case position.IsSlap() || position == finger.BothThumbs:
		size = sizes.Slap
	}
	return image.Pt(size[0], size[1])
}

// style is how a profile writes text, shared by all its items.
type style struct {
	inputSpec
	french bool
}

// pick returns the text in the profile's language.
func (s *style) pick(english, french string) string {
	if s.french && french != "" {
		return french
	}
	return english
}
