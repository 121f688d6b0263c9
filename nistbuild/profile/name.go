package profile

import (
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
	family, given, ok := strings.Cut(text, ",")
	if !ok {
		return text, nil
	}
	return strings.TrimSpace(family) + "," + tidy(strings.ReplaceAll(given, ",", " "), false), nil
}

func (it *Item) readSlashName(text string) (string, finding.List) {
	var parts []string
	if strings.Contains(text, "/") {
		parts = strings.Split(text, "/")
	} else if family, given, ok := strings.Cut(text, ","); ok || !strings.Contains(text, " ") {
		parts = append([]string{family}, strings.Fields(strings.ReplaceAll(given, ",", " "))...)
	} else {
		return text, nil
	}
	var given []string
	for _, part := range parts[1:] {
		if part = strings.TrimSpace(part); part != "" {
			given = append(given, part)
		}
	}
	name := []rune(strings.TrimSpace(parts[0]) + "/" + strings.Join(given, "/"))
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
	case family == "" || trimmed == "" || !unicode.IsLetter([]rune(trimmed)[0]) && trimmed[0] != '-':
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
	if strings.Index(value, "/") < 1 {
		return it.needsFamilyFirst(value)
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
