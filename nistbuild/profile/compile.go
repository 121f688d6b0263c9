package profile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/sys/message"
)

// compile checks a spec and turns it into a Profile in one language.
func compile(name string, s *spec, french bool) (*Profile, error) {
	p := &Profile{
		Name: name, Encoding: s.Encoding, spec: s, style: &style{s.Input, french},
		byTag: map[string]*Field{}, byMnemonic: map[string]*Field{}, byRole: map[Role]*Field{},
		byRecord: map[int][]*Field{}, tables: map[string]*codeTable{},
	}
	p.Label = cmp.Or(p.style.pick(s.Label, s.LabelFR), name)
	for _, step := range []func() error{s.checkSettings, p.compileTables, p.compileFields, p.compileTypes,
		p.compileRules, p.compileUserFields} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (s *spec) checkSettings() error {
	at := s.source.at
	err := cmp.Or(
		oneOf(at("input", "text"), s.Input.Text, upperASCII, anyText),
		oneOf(at("input", "dates"), s.Input.Dates, monthFirst, dayFirst),
		oneOf(at("input", "names"), s.Input.Names, commaNames, slashNames),
		oneOf(at("input", "heights"), s.Input.Heights, feetInches, unitLetters),
		oneOf(at("encoding", "tcn"), s.Encoding.TCN, DatedTCN, InterpolTCN),
		oneOf(at("encoding", "header_tag_digits"), s.Encoding.HeaderTagDigits, 2, 3),
	)
	for key, size := range map[string][2]int{
		"rolled": s.Prints.Rolled, "thumb": s.Prints.Thumb, "slap": s.Prints.Slap,
	} {
		if min(size[0], size[1]) < 1 || max(size[0], size[1]) > 65535 {
			return at("prints", key).faultf("Give a width and a height of 1 to 65535 pixels.")
		}
	}
	for _, tag := range s.Prints.FlatsNeed {
		if record, _, _ := parseTag(tag); record != 14 {
			return at("prints", "flats_need").faultf("%q is not the tag of a Type-14 field.", tag)
		}
	}
	for kind, record := range s.Attachments {
		records, known := attachmentRecords[AttachmentKind(kind)]
		if !known {
			return oneOf(at("attachments", kind), AttachmentKind(kind), Face, Mark, Signature,
				Palm, Card, Latent, OtherImage)
		}
		err = cmp.Or(err, oneOf(at("attachments", kind), record, append([]int{0}, records...)...))
	}
	return err
}

func oneOf[T comparable](at place, value T, allowed ...T) error {
	if slices.Contains(allowed, value) {
		return nil
	}
	return at.faultf("\"%v\" is not allowed here. Give one of: %s.", value, list(allowed))
}

// list joins values with commas, leaving out empty ones.
func list[T any](values []T) message.Text {
	var words []string
	for _, v := range values {
		if word := fmt.Sprint(v); word != "" {
			words = append(words, word)
		}
	}
	return message.Join(words, ", ")
}

func (p *Profile) compileFields() error {
	for _, e := range p.spec.fields {
		f, err := p.compileField(e)
		if err != nil {
			return err
		}
		if f.inForm() {
			if other := p.byMnemonic[f.Mnemonic]; other != nil {
				return e.place.at("mnemonic").faultf("The mnemonic %s is already that of field %s.",
					f.Mnemonic, other.Tag)
			}
			p.byMnemonic[f.Mnemonic] = f
			p.fields = append(p.fields, f)
		}
		if f.Role != "" {
			if other := p.byRole[f.Role]; other != nil {
				return e.place.at("role").faultf("The role %s is already that of field %s.", f.Role, other.Tag)
			}
			p.byRole[f.Role] = f
		}
		p.byTag[f.Tag] = f
		p.byRecord[f.Record] = append(p.byRecord[f.Record], f)
	}
	for _, mnemonic := range []string{"TOT", "DAT", "DAI", "ORI", "TCN"} {
		if p.byMnemonic[mnemonic] == nil {
			return p.spec.source.at("extends").
				faultf("The profile lacks the header field %s. Add the line: extends = \"ansi-nist\"", mnemonic)
		}
	}
	return nil
}

func (p *Profile) compileField(e *entry[fieldSpec]) (*Field, error) {
	s := &e.value
	record, number, ok := parseTag(e.key)
	switch {
	case !ok || record == 0 || number == 0 || e.key != formatTag(record, number):
		return nil, e.place.faultf(
			"%q is not a tag. Write it in quotes with three digits after the period: [field.\"2.018\"]", e.key)
	case s.Mnemonic == "":
		return nil, e.place.faultf("Field %s needs a mnemonic, because no profile that this one extends defines it.",
			e.key)
	case s.Group != "" && p.spec.groups.find(s.Group) == nil:
		return nil, e.place.at("group").faultf("There is no group %q. Add [group.%[1]s] with a label.", s.Group)
	case s.Repeat < 0:
		return nil, e.place.at("repeat").faultf("The number of occurrences must be 1 or more.")
	case s.Role == RoleAbsences && len(s.Items) != 2, s.Role == RoleEquipment && len(s.Items) != 3:
		return nil, e.place.faultf("Field %s has the wrong number of items for the role %s.", e.key, s.Role)
	case s.Role != "" && !slices.Contains(roles, s.Role):
		return nil, oneOf(e.place.at("role"), s.Role, roles...)
	}
	f := &Field{
		Mnemonic: strings.ToUpper(s.Mnemonic), Tag: e.key, Record: record, Number: number,
		Label: cmp.Or(p.style.pick(s.Label, s.LabelFR), s.Mnemonic), Role: s.Role, Required: s.Required,
		Rare: s.Rare, PerImage: s.PerImage, MaxOccurs: max(s.Repeat, 1), group: s.Group, moreItems: s.MoreItems,
		padded: s.Padded,
	}
	items, at := s.Items, e.place.at("items")
	if len(items) == 0 {
		items, at = []itemSpec{s.itemSpec}, e.place
		items[0].Required = true
	}
	for _, itemSpec := range items {
		item, err := p.compileItem(itemSpec, f.Tag, at)
		if err != nil {
			return nil, err
		}
		item.role = f.Role
		f.Items = append(f.Items, item)
	}
	return f, nil
}

func (p *Profile) compileItem(s itemSpec, tag string, at place) (*Item, error) {
	item := &Item{
		Mnemonic: strings.ToUpper(s.Mnemonic), Label: cmp.Or(p.style.pick(s.Label, s.LabelFR), s.Mnemonic),
		Hint: p.style.pick(s.Hint, s.HintFR), Kind: s.Kind, Required: s.Required, MaxLength: s.Max,
		Multiline: s.Multiline, spec: s, tag: tag, style: p.style,
	}
	switch {
	case s.Kind != "":
	case s.Codes != "":
		item.Kind = KindCode
	case s.Numbers != "":
		item.Kind = KindNumber
	default:
		item.Kind = KindText
	}
	switch {
	case s.Mnemonic == "":
		return nil, at.faultf("Each item of field %s needs a mnemonic.", tag)
	case s.Min < 0 || s.Max < 0 || s.Max > 0 && s.Min > s.Max:
		return nil, at.at("max").faultf("A length from %d to %d is impossible.", s.Min, s.Max)
	case item.Kind == KindCode && s.Codes == "":
		return nil, at.at("kind").faultf("An item of kind \"code\" needs a code table: codes = \"name\"")
	}
	var errs [4]error
	item.codes, errs[0] = p.table(at.at("codes"), s.Codes)
	item.prefixes, errs[1] = p.table(at.at("prefix_codes"), s.PrefixCodes)
	item.pattern, errs[2] = compilePattern(at.at("pattern"), s.Pattern)
	item.numbers, errs[3] = compileNumbers(at.at("numbers"), s.Numbers)
	return item, cmp.Or(cmp.Or(errs[:]...),
		oneOf(at.at("chars"), s.Chars, "", "A", "N", "AN", "AS", "NS", "ANS"),
		oneOf(at.at("kind"), item.Kind, KindText, KindName, KindCode, KindNumber, KindDate, KindDateRange,
			KindTime, KindTimeRange, KindHeight, KindWeight, KindCountry, KindControlNumber, KindBinary))
}

// compilePattern returns an expression that must match a whole value, or nil for none.
func compilePattern(at place, pattern string) (*regexp.Regexp, error) {
	if pattern == "" {
		return nil, nil
	}
	if len(pattern) > maxPatternBytes {
		return nil, at.faultf("The pattern is longer than %d characters. Use a code table instead.", maxPatternBytes)
	}
	compiled, err := regexp.Compile(`^(?:` + pattern + `)$`)
	if err != nil {
		return nil, at.faultf("The pattern is not a regular expression: %v", err)
	}
	return compiled, nil
}

// compileNumbers reads ranges such as "0..100, 254, 255".
func compileNumbers(at place, text string) ([][2]int, error) {
	var ranges [][2]int
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ' ' }) {
		from, to, isRange := strings.Cut(part, "..")
		if !isRange {
			to = from
		}
		low, lowErr := strconv.Atoi(from)
		high, highErr := strconv.Atoi(to)
		if lowErr != nil || highErr != nil || low > high {
			return nil, at.faultf("%q is not a number or a range. Write them like \"0..100, 254\".", part)
		}
		ranges = append(ranges, [2]int{low, high})
	}
	return ranges, nil
}
