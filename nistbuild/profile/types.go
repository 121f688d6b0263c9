package profile

import (
	"slices"
	"strings"

	"livescan/nistbuild/finger"
)

// Type is one type of transaction.
type Type struct {
	// Code is the value of TOT. It is empty in a profile that takes any type.
	Code  string
	Label string
	// Compose says that an operator can fill in and send this type.
	Compose bool
	// Test types go to the receiver's test system.
	Test bool
	// Twin is the test form of an operational type and the reverse; empty if there is none.
	Twin     string
	Response Response
	// Prints says whether the type carries a set of fingerprints.
	Prints Need
	// Partial types carry whichever prints are at hand, not a whole set.
	Partial bool
	// Layouts are the ways in which it may carry them, the default first.
	Layouts []Layout
	// Records holds the least and most records of each record type. Other record types
	// are not allowed, unless the map is nil.
	Records map[int]Count
	// Attachments gives the record type of each kind of attachment that it may carry.
	Attachments map[AttachmentKind]int

	profile     *Profile
	operational string
	fields      []*Field
	byMnemonic  map[string]*Field
	anyRecord   []int
	suggestions map[string]string
}

// Count is a least and a greatest number.
type Count struct{ Min, Max int }

// Response says what a receiver's answer reports. It is empty for other types.
type Response string

// The kinds of response.
const (
	ResultResponse Response = "result"
	ErrorResponse  Response = "error"
	// NoticeResponse comes unasked, after the result, and does not replace it.
	NoticeResponse Response = "notice"
)

// Need says whether a type carries fingerprints.
type Need string

// The needs.
const (
	PrintsRequired Need = "required"
	PrintsOptional Need = "optional"
	PrintsNone     Need = "none"
)

// Layout is a set of fingerprint images and the record type that carries them.
type Layout string

// The layouts.
const (
	TenPrintType4  Layout = "type-4"
	TenPrintType14 Layout = "type-14"
	Flats          Layout = "flats" // 4-4-2: each hand's four fingers, then both thumbs
)

// LayoutKey is the key under which a Form chooses a Layout. It is not written to the file.
const LayoutKey = "LAYOUT"

// Positions returns the images of the layout, in order.
func (l Layout) Positions() []finger.Position {
	if l == Flats {
		return []finger.Position{finger.RightFour, finger.LeftFour, finger.BothThumbs}
	}
	return finger.TenPrint()
}

// Record returns the record type that carries the layout's images.
func (l Layout) Record() int {
	if l == TenPrintType4 {
		return 4
	}
	return 14
}

// AttachmentKind says what an attached image shows.
type AttachmentKind string

// The kinds of attachment.
const (
	Face       AttachmentKind = "face"
	Mark       AttachmentKind = "mark" // a scar, mark or tattoo
	Signature  AttachmentKind = "signature"
	Palm       AttachmentKind = "palm"
	Card       AttachmentKind = "card" // the whole ten-print form
	Latent     AttachmentKind = "latent"
	OtherImage AttachmentKind = "other"
)

// attachmentRecords lists the record types in which the builder can write each kind.
var attachmentRecords = map[AttachmentKind][]int{
	Face: {10}, Mark: {10}, Signature: {8}, Palm: {7, 15}, Card: {7, 16}, Latent: {4, 13}, OtherImage: {7, 16},
}

// Group is a part of the form, such as the subject or the arrest.
type Group struct {
	Name   string
	Label  string
	Fields []*Field
}

// Types returns the profile's transaction types, each test form after its twin.
func (p *Profile) Types() []*Type { return slices.Clone(p.types) }

// Type returns the type with a TOT code, or nil.
func (p *Profile) Type(code string) *Type {
	code = strings.ToUpper(strings.TrimSpace(code))
	for _, t := range p.types {
		if t.Code == code || t.Code == "" {
			return t
		}
	}
	return nil
}

// DefaultType returns the type of a form that names none.
func (p *Profile) DefaultType() *Type {
	if t := p.Type(p.spec.DefaultType); t != nil {
		return t
	}
	return p.types[0]
}

// TypeOf returns the type that a form names, the default if it names none, or nil if the
// profile has no such type.
func (p *Profile) TypeOf(form Form) *Type {
	if code := strings.TrimSpace(form.Get("TOT")); code != "" {
		return p.Type(code)
	}
	return p.DefaultType()
}

// Field returns the type's field with a mnemonic, or nil if the type does not use it.
func (t *Type) Field(mnemonic string) *Field { return t.byMnemonic[mnemonic] }

// Fields returns every field that a form of this type may hold.
func (t *Type) Fields() []*Field { return slices.Clone(t.fields) }

// Groups returns the fields that an operator types, as the form shows them: within each
// group the rare ones come last.
func (t *Type) Groups() []Group {
	var groups []Group
	for _, e := range t.profile.spec.groups {
		group := Group{Name: e.key, Label: t.profile.style.pick(e.value.Label, e.value.LabelFR)}
		for _, rare := range []bool{false, true} {
			for _, f := range t.fields {
				if f.group == e.key && f.Rare == rare {
					group.Fields = append(group.Fields, f)
				}
			}
		}
		if len(group.Fields) > 0 {
			groups = append(groups, group)
		}
	}
	return groups
}

// Takes reports whether the type may carry a kind of attachment.
func (t *Type) Takes(kind AttachmentKind) bool { return t.Attachments[kind] != 0 }

// LayoutFor is LayoutOf with the images at hand: where the form chooses nothing, a set
// with both thumbs in one image and no rolled finger can only be flats.
func (t *Type) LayoutFor(form Form, present []finger.Position) Layout {
	onlyFlats := slices.Contains(present, finger.BothThumbs) && slices.Min(present) >= finger.RightFour
	if form[LayoutKey].IsEmpty() && onlyFlats && slices.Contains(t.Layouts, Flats) {
		return Flats
	}
	return t.LayoutOf(form)
}

// LayoutOf returns the layout that a form chooses, else the type's default. It is empty
// for a type without prints.
func (t *Type) LayoutOf(form Form) Layout {
	if f := t.Field(LayoutKey); f != nil {
		if code, ok := f.Items[0].codes.match(form.Get(LayoutKey)); ok {
			return Layout(code)
		}
	}
	if len(t.Layouts) == 0 {
		return ""
	}
	return t.Layouts[0]
}
