// Package cardprint draws a transaction as a paper ten-print card, and the
// other pages that a station prints. Prints are life size and keep their
// pixels; no text and no part of a print is left out without saying so.
package cardprint

import (
	"cmp"
	"slices"
	"strings"

	"livescan/capture/cardlayout"
	"livescan/internal/sys/message"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
)

// MaxText is the most text, in bytes, that is laid out for one card or one text.
const MaxText = 2 << 20

// maxPages stops a text of nothing but line or form feeds from emptying the printer.
const maxPages = 500

// The codes of this package's findings.
const (
	codeLargePrint = "print-larger-than-box"
	codeNoPrint    = "no-print"
	codeOtherPrint = "print-without-box"
	codeResolution = "resolution-unknown"
	codeNoBlock    = "no-place-on-form"
	codeContinued  = "text-continued"
	codeCharacter  = "character-spelled"
	codeBarcode    = "no-barcode"
)

// Card is what a transaction has to put on paper. It does not change once read.
type Card struct {
	// TCN is the transaction control number.
	TCN string

	test, hasPhoto, hasPalms bool

	fields   []inspection.Field // of Type-1 and Type-2
	prints   map[finger.Position]impression
	absences finger.Absences
	findings finding.List
}

// Read decodes a transaction's prints, and names its text under a profile.
func Read(t *an2k.Transaction, rules *profile.Profile) (*Card, error) {
	const fieldTOT, fieldTCN = 4, 9
	if t.Damage != nil {
		return nil, message.Errorf("No card is made from a damaged file. %w", t.Damage)
	}
	const fieldIMT = 3
	isFace := func(r *an2k.Record) bool { return r.Text(fieldIMT) == "FACE" }
	c := &Card{
		TCN: t.Text(1, fieldTCN), hasPhoto: slices.ContainsFunc(t.All(10), isFace), hasPalms: len(t.All(15)) > 0,
	}
	if kind := rules.Type(t.Text(1, fieldTOT)); kind != nil {
		c.test = kind.Test
	}
	size := 0
	for i, record := range inspection.Describe(t, rules) {
		if record.Type <= 2 {
			size += len(t.Records[i].Raw())
			c.fields = append(c.fields, slices.DeleteFunc(record.Fields, isStructural)...)
		}
	}
	if size > MaxText {
		return nil, message.Errorf("The file has over %d MB of text, too much for a card. Read it in the viewer.",
			MaxText>>20)
	}
	c.readAbsences(t)
	if err := c.readPrints(t); err != nil {
		return nil, err
	}
	return c, nil
}

// isStructural reports whether a field says nothing to a reader.
func isStructural(f inspection.Field) bool {
	return f.Number == an2k.FieldLEN || f.Number == an2k.FieldIDC || profile.Value(f.Subfields).IsEmpty()
}

// find returns the index of the field with a role, mnemonic or tag, or -1.
func (c *Card) find(key string) int {
	return slices.IndexFunc(c.fields, func(f inspection.Field) bool {
		return f.Tag == key || f.Definition != nil && (string(f.Definition.Role) == key || f.Mnemonic == key)
	})
}

// value returns what the field with a role holds, or nil.
func (c *Card) value(role profile.Role) profile.Value {
	if i := c.find(string(role)); i >= 0 {
		return c.fields[i].Subfields
	}
	return nil
}

// UsualLayout returns the applicant card for an application, and otherwise the criminal card.
func (c *Card) UsualLayout() string {
	if c.value(profile.RoleReason) != nil && c.value(profile.RoleCharges) == nil {
		return cardlayout.FD258
	}
	return cardlayout.FD249
}

// readAbsences gathers the AMP codes of Type-2 and of each Type-14 record.
func (c *Card) readAbsences(t *an2k.Transaction) {
	const fieldAMP, longestCode = 18, 4
	listed := slices.Clone(c.value(profile.RoleAbsences))
	for _, r := range t.All(14) {
		listed = append(listed, r.Get(fieldAMP)...)
	}
	c.absences = finger.Absences{}
	for _, items := range listed {
		if p := finger.Position(number(items[0])); len(items) > 1 && p.Fingers() != nil &&
			len(items[1]) <= longestCode {
			c.absences[p] = cmp.Or(c.absences[p], finger.Absence(strings.ToUpper(strings.TrimSpace(items[1]))))
		}
	}
}

// absenceCodes returns the distinct codes that explain an empty box, if any do.
func (c *Card) absenceCodes(p finger.Position) []string {
	if code := c.absences[p]; code != "" {
		return []string{string(code)}
	}
	var codes []string
	for _, f := range p.Fingers() {
		code := string(c.absences[f])
		if code == "" {
			return nil
		}
		if !slices.Contains(codes, code) {
			codes = append(codes, code)
		}
	}
	return codes
}
