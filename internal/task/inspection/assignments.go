package inspection

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"livescan/internal/sys/message"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

const codeUnknownField = "unknown-field"

// ParseChanges reads assignments of the form KEY=VALUE. A key is a mnemonic or a tag, and
// "@3" after it chooses record 3. A value is text, or JSON as in a form file. A key given
// several times makes a repeated field. The error is for an assignment of another form.
func ParseChanges(t *an2k.Transaction, p *profile.Profile, assignments []string) ([]Change, finding.List, error) {
	names := newNamer(t, p)
	var changes []Change
	var found finding.List
	for _, assignment := range assignments {
		key, text, ok := strings.Cut(assignment, "=")
		if !ok {
			return nil, nil, message.Errorf(
				"%q has no equals sign. Write a change like NAM=DOE,JANE, or NAM= to remove the field.", assignment)
		}
		change, problems := findField(t, names, key)
		if problems == nil {
			var err error
			if change.Value, problems, err = readValue(names, t.Records[change.Record], change.Field,
				text); err != nil {
				return nil, nil, message.Errorf("The value of %s cannot be read: %w", key, err)
			}
		}
		found = append(found, problems...)
		if i := slices.IndexFunc(changes, func(c Change) bool {
			return c.Record == change.Record && c.Field == change.Field
		}); i >= 0 {
			changes[i].Value = append(changes[i].Value, change.Value...)
		} else {
			changes = append(changes, change)
		}
	}
	if found.HasErrors() {
		return nil, found, nil
	}
	return changes, nil, nil
}

func findField(t *an2k.Transaction, names namer, key string) (Change, finding.List) {
	name, chosen, _ := strings.Cut(strings.TrimSpace(key), "@")
	recordType, field, ok := parseTag(name)
	if f := names.text.Field(name); !ok && f != nil {
		recordType, field = f.Record, f.Number
	} else if !ok {
		if near := names.text.Nearest(name); near != nil {
			return Change{}, unknownField(`The profile %s has no field "%s". Did you mean %s (%s)?`,
				names.text.Name, name, near.Mnemonic, near.Label)
		}
		return Change{},
			unknownField(`The profile %s has no field "%s". Give its tag, such as 2.018, or choose another profile.`,
				names.text.Name, name)
	}
	var ofType, withField []int
	for i, r := range t.Records {
		if r.Type == recordType && (chosen == "" || chosen == strconv.Itoa(i+1)) {
			if ofType = append(ofType, i); r.Has(field) {
				withField = append(withField, i)
			}
		}
	}
	switch {
	case len(ofType) == 1:
		return Change{Record: ofType[0], Field: field}, nil
	case len(withField) == 1 && recordType == 2:
		return Change{Record: withField[0], Field: field}, nil
	case len(ofType) == 0:
		return Change{}, unknownField("The file has no such Type-%d record for %s. List its records with inspect.",
			recordType, key)
	}
	return Change{}, unknownField("The file has %d Type-%d records. Choose one by its number, as in %s@%d.",
		len(ofType), recordType, name, ofType[0]+1)
}

func unknownField(format string, args ...any) finding.List {
	return finding.List{finding.Errorf(codeUnknownField, format, args...)}
}

func parseTag(tag string) (recordType, field int, ok bool) {
	left, right, _ := strings.Cut(tag, ".")
	recordType, typeErr := strconv.Atoi(left)
	field, fieldErr := strconv.Atoi(right)
	return recordType, field, typeErr == nil && fieldErr == nil
}

// readValue takes text as the field's main item, and JSON as a form file would have it.
func readValue(names namer, r *an2k.Record, field int, text string) (profile.Value, finding.List, error) {
	f := names.field(r, field)
	if !looksLikeJSON(text) || !Editable(r, field) {
		if f == nil {
			return profile.Plain(text), nil, nil
		}
		items := make([]string, len(f.Items))
		items[f.Main()] = text
		return profile.Value{items}, nil, nil
	}
	if f == nil || r.Type > 2 {
		var value profile.Value
		if err := json.Unmarshal([]byte(text), &value); err != nil {
			return nil, nil, errors.New(
				`This field takes a list of subfields, each a list of texts, such as [["a", "b"], ["c", "d"]].`)
		}
		return value, nil, nil
	}
	form, found, err := names.text.ParseForm(fmt.Appendf(nil, "{%q: %s}", f.Mnemonic, text))
	return form[f.Mnemonic], found, err
}

// looksLikeJSON spares ordinary text in brackets, such as "[none]".
func looksLikeJSON(text string) bool {
	compact := strings.Join(strings.Fields(text), "")
	return slices.ContainsFunc([]string{`{"`, `["`, `[{`, `[[`}, func(start string) bool {
		return strings.HasPrefix(compact, start)
	})
}
