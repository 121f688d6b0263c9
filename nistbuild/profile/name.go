package profile

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"livescan/nistbuild/finding"
)

// readName takes "Family, Given Names" under every profile.
func (it *Item) readName(text string) (string, finding.List) {
	text = strings.NewReplacer(" - ", "-", " -", "-", "- ", "-").Replace(text)
	if it.style.Names == slashNames {
		return it.readSlashName(text)
	}
	family, rest, ok := strings.Cut(text, ",")
	if !ok {
		return text, nil
	}
	family, given, ok := suffixesLast(family, strings.Split(rest, ","), true)
	if !ok {
		return "", it.onlySuffix(text)
	}
	return family + "," + strings.Join(given, " "), nil
}

// suffixes gives each suffix as it is written. A name may hold no digits.
var suffixes = map[string]string{
	"JR": "", "SR": "", "JNR": "", "SNR": "", "II": "", "III": "", "IV": "", "2ND": "II", "3RD": "III", "4TH": "IV",
}

// suffixesLast moves Jr. and its like after the given names, which come in groups, setApart if
// by commas. It reports false if a suffix is all that follows the family name, as in "Alex Sample, Jr.".
func suffixesLast(family string, groups []string, setApart bool) (_ string, given []string, ok bool) {
	var last []string
	withoutSuffixes := func(text string) string {
		var kept []string
		for word := range strings.FieldsSeq(text) {
			if written, is := suffixes[strings.ToUpper(strings.TrimSuffix(word, "."))]; is {
				last = append(last, cmp.Or(written, word))
			} else {
				kept = append(kept, word)
			}
		}
		return strings.Join(kept, " ")
	}
	family = strings.TrimSpace(family)
	oneWord := !strings.Contains(family, " ")
	if !oneWord {
		family = withoutSuffixes(family)
	}
	for i, group := range groups {
		// V is an initial, unless it stands apart before the given names.
		if group = withoutSuffixes(group); i == 0 && strings.EqualFold(group, "V") && len(groups) > 1 && setApart {
			last = append(last, group)
		} else if group != "" {
			given = append(given, group)
		}
	}
	// Ii and Iv are also names.
	isName := oneWord && len(last) > 0 && slices.Contains([]string{"II", "IV", "V"}, strings.ToUpper(last[0]))
	return family, append(given, last...), given != nil || last == nil || isName
}

func (it *Item) onlySuffix(text string) finding.List {
	return it.errorf(finding.CodeInvalid,
		`%s has a suffix and no first name in "%s". Type it like "Doe, John Jr", and initials like "Doe, J R".`,
		it.Label, excerpt(text))
}

// particles begin a family name.
var particles = strings.Fields("DA DAS DE DEL DELLA DEN DER DES DI DO DOS DU LA LAS LE LOS SAINT ST TEN TER VAN VON Y")

// readLoneSlashName takes words with no comma or slash as a family name, where they are likely to be one.
func (it *Item) readLoneSlashName(text string) (string, finding.List) {
	parts := strings.Fields(strings.ToUpper(text))
	oneName := !slices.ContainsFunc(parts[:len(parts)-1], func(word string) bool {
		return !slices.Contains(particles, word)
	})
	// A maiden name is mostly given alone, and the others mostly with given names.
	mostlyAlone := it.role != RoleName && it.role != RoleAliases
	if !oneName && !mostlyAlone {
		return text, nil
	}
	name, found := it.readSlashName(text + "/")
	if len(parts) > 1 && oneName != mostlyAlone {
		found = append(found, it.warnf(codeRewritten,
			`%s "%s" is read as a last name alone. If it holds a first name, type it like "Doe, Jane".`,
			it.Label, excerpt(text))...)
	}
	return name, found
}

func (it *Item) readSlashName(text string) (string, finding.List) {
	separator := "/"
	if !strings.Contains(text, separator) {
		separator = ","
	}
	family, rest, ok := strings.Cut(text, separator)
	if !ok {
		return it.readLoneSlashName(text)
	}
	family, given, ok := suffixesLast(family, strings.Split(rest, separator), separator == ",")
	if !ok {
		return "", it.onlySuffix(text)
	}
	if separator == "," {
		given = strings.Fields(strings.Join(given, " "))
	}
	name := []rune(family + "/" + strings.Join(given, "/"))
	if it.MaxLength == 0 || len(name) <= it.MaxLength {
		return string(name), nil
	}
	// INT-I 2.030 marks a name that was cut short with a plus sign.
	cut := string(name[:it.MaxLength-1]) + "+"
	return cut, it.warnf(codeRewritten, "%s is cut to %d characters and ends in a plus sign, as the receiver asks.",
		it.Label, it.MaxLength)
}

func (it *Item) checkName(value string) finding.List {
	if it.style.Names == slashNames {
		return it.checkSlashName(value)
	}
	family, given, _ := strings.Cut(value, ",")
	trimmed := strings.TrimLeft(given, " ")
	switch {
	case it.role == RoleName && !strings.Contains(value, ",") && strings.Contains(value, " "):
		return it.needsFamilyFirst(value) // "Alex Sample" is seldom one name
	case family != "" && trimmed == "":
		return it.errorf(finding.CodeInvalid,
			`%s needs the last name, a comma, then the first name, like "Doe, Jane". `+
				`If there is only one name, type "%s, X".`, it.Label, excerpt(family))
	case family == "" || !unicode.IsLetter([]rune(trimmed)[0]) && trimmed[0] != '-':
		return it.needsFamilyFirst(value)
	case strings.HasSuffix(family, " ") || strings.Contains(value, "  ") || strings.Contains(given, ","):
		return it.errorf(finding.CodeInvalid, `%s has a stray blank or comma in "%s". Remove it.`,
			it.Label, excerpt(value))
	}
	for part := range strings.FieldsSeq(family + " " + given) {
		if part[0] == '-' || strings.HasSuffix(part, "-") || strings.Contains(part, "--") {
			return it.errorf(finding.CodeInvalid, `%s has a stray hyphen in "%s". A hyphen may only join two names.`,
				it.Label, excerpt(value))
		}
	}
	if trimmed != given {
		return it.warnf(finding.CodeInvalid, "%s has a blank after the comma, which some receivers refuse.", it.Label)
	}
	return nil
}

func (it *Item) checkSlashName(value string) finding.List {
	switch strings.Index(value, "/") {
	case 0:
		return it.needsFamilyFirst(value)
	case -1:
		return it.errorf(finding.CodeInvalid,
			`%s needs the last name, a comma, then the first name, like "Doe, Jane". `+
				`If there is only one name, type "%s/".`, it.Label, excerpt(value))
	}
	if strings.Contains(strings.TrimSuffix(value, "+"), "+") {
		return it.errorf(finding.CodeInvalid, `%s may have a plus sign only at its end. Correct "%s".`,
			it.Label, excerpt(value))
	}
	return nil
}

func (it *Item) needsFamilyFirst(value string) finding.List {
	return it.errorf(finding.CodeInvalid,
		`%s needs the last name, a comma, then the first name, like "Doe, Jane". Correct "%s".`,
		it.Label, excerpt(value))
}
