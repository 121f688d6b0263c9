package profile

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"livescan/internal/sys/message"
	"livescan/internal/sys/textfile"
	"livescan/nistbuild/finding"
)

// Limits on a form file.
const (
	// MaxFormBytes is the size of the largest form file.
	MaxFormBytes  = 2 << 20
	maxFormValues = 20000
	maxFormDepth  = 3
	maxFormKeys   = 500
)

var errFormShape = errors.New(`The form must be one JSON object of fields, such as {"NAM": "DOE,JANE"}.`)

// node is a JSON value with its keys in order and its repeated keys kept.
type node struct {
	kind     json.Delim // '{', '[', or zero for a text
	text     string
	keys     []string
	children []node
}

// ParseForm reads a JSON form file in any common text encoding. Keys are mnemonics or
// tags in any letter case. The values stay as typed: Normalize or the builder reads them.
// The error is for a file that cannot be read; the findings are for keys and shapes that
// the profile does not have.
func (p *Profile) ParseForm(data []byte) (Form, finding.List, error) {
	root, err := parseJSON(data)
	if err != nil {
		return nil, nil, err
	}
	form := Form{}
	var found finding.List
	for i, key := range root.keys {
		f := p.FormField(key)
		switch child := root.children[i]; {
		case f == nil:
			found = append(found, p.unknownKey(key))
		case !f.inForm():
			found = append(found,
				finding.Warnf(codeUnused, "%s is worked out when the file is built, so the form's value is not used.",
					f.Label).InField(f.Tag))
		case form[f.Mnemonic] != nil:
			found = append(found,
				inField(f.Tag,
					finding.Errorf(finding.CodeUnparsable,
						"The form gives %s twice. Keep one, or put the values in a list.",
						f.Mnemonic))...)
		default:
			value, problems := f.fromJSON(child)
			found = append(found, problems...)
			if !value.IsEmpty() {
				form[f.Mnemonic] = value
			}
		}
	}
	return form, found, nil
}

// FormField returns the field that a key of a form stands for, or nil.
func (p *Profile) FormField(key string) *Field {
	key = strings.ToUpper(strings.TrimSpace(key))
	if key == LayoutKey {
		return p.layoutField([]Layout{TenPrintType4})
	}
	if f := p.Field(key); f != nil {
		return f
	}
	for _, f := range slices.Concat(p.byRecord[1], p.byRecord[2]) {
		if f.Mnemonic == key {
			return f
		}
	}
	return p.userField(key)
}

// Nearest returns the Type-1 or Type-2 field whose mnemonic, label or role is most like a
// key that the profile does not have, or nil.
func (p *Profile) Nearest(key string) *Field {
	var names []string
	byName := map[string]*Field{}
	add := func(name string, f *Field) {
		if name != "" && byName[name] == nil {
			names, byName[name] = append(names, name), f
		}
	}
	for _, f := range p.fields {
		add(nameKey(f.Label), f)
		add(nameKey(string(f.Role)), f)
	}
	if f := byName[nameKey(key)]; f != nil {
		return f
	}
	labeled := len(names)
	for _, f := range p.fields {
		add(f.Mnemonic, f)
	}
	return byName[nearest(nameKey(key), slices.Concat(names[labeled:], names[:labeled]))]
}

func (p *Profile) unknownKey(key string) finding.Finding {
	if f := p.Nearest(key); f != nil {
		return finding.Errorf(codeUnknownKey, `The profile %s has no field "%s". Did you mean %s (%s)?`,
			p.Name, excerpt(key), f.Mnemonic, f.Label)
	}
	return finding.Errorf(codeUnknownKey,
		`The profile %s has no field "%s". Remove it, or check that this is the right profile.`, p.Name, excerpt(key))
}

// fromJSON takes one occurrence or a list of them.
func (f *Field) fromJSON(n node) (Value, finding.List) {
	occurrences := []node{n}
	itemsInOrder := len(f.Items) > 1 && f.MaxOccurs == 1 && !slices.ContainsFunc(n.children, node.isNested)
	if n.kind == '[' && !itemsInOrder {
		occurrences = n.children
	}
	var value Value
	for _, occurrence := range occurrences {
		items, found := f.occurrenceFromJSON(occurrence)
		if found != nil {
			return value, found
		}
		value = append(value, items)
	}
	return value, nil
}

func (n node) isNested() bool { return n.kind != 0 }

func (f *Field) occurrenceFromJSON(n node) ([]string, finding.List) {
	items := make([]string, len(f.Items))
	mnemonics := make([]string, len(f.Items))
	for i, item := range f.Items {
		mnemonics[i] = item.Mnemonic
	}
	switch {
	case slices.ContainsFunc(n.children, node.isNested):
		return nil, inField(f.Tag,
			finding.Errorf(finding.CodeUnparsable, "%s has a list or an object where a text belongs.", f.Mnemonic))
	case n.kind == 0:
		items[f.Main()] = n.text
	case n.kind == '[':
		items = items[:0]
		for _, child := range n.children {
			items = append(items, child.text)
		}
	}
	for i, key := range n.keys {
		at := slices.Index(mnemonics, strings.ToUpper(strings.TrimSpace(key)))
		if at < 0 {
			return nil, inField(f.Tag, finding.Errorf(codeUnknownKey, `%s has no item "%s". Its items are: %s.`,
				f.Mnemonic, excerpt(key), list(mnemonics)))
		}
		if items[at] != "" {
			return nil, inField(f.Tag,
				finding.Errorf(finding.CodeUnparsable, "An entry of %s gives %s twice. Make it two entries.",
					f.Mnemonic, mnemonics[at]))
		}
		items[at] = n.children[i].text
	}
	return items, nil
}

func parseJSON(data []byte) (node, error) {
	if len(data) > MaxFormBytes {
		return node{}, message.Errorf("The form is larger than the limit of %d MB. Check that it is the right file.",
			MaxFormBytes>>20)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return node{}, err
	}
	if strings.TrimSpace(text) == "" {
		return node{}, errFormShape
	}
	// Unmarshal finds the place of a syntax error more exactly than the token reader does.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal([]byte(text), new(json.RawMessage))); ok {
		line := 1 + strings.Count(text[:max(syntax.Offset-1, 0)], "\n")
		return node{},
			message.Errorf("The form is not valid JSON on line %d (%w). Look there for a missing or extra comma, "+
				"quote or bracket.", line, syntax)
	}
	r := jsonReader{Decoder: json.NewDecoder(strings.NewReader(text))}
	r.UseNumber()
	root, err := r.read(0)
	if err == nil && root.kind != '{' {
		return node{}, errFormShape
	}
	return root, err
}

type jsonReader struct {
	*json.Decoder
	values int
}

func (r *jsonReader) read(depth int) (node, error) {
	if r.values++; r.values > maxFormValues || depth > maxFormDepth+1 {
		return node{}, errFormTooBig
	}
	token, err := r.Token()
	switch token := token.(type) {
	case json.Delim:
		return r.readChildren(node{kind: token}, depth)
	case string:
		return node{text: token}, nil
	case json.Number:
		// Spreadsheets export 175 as 175.0.
		return node{text: strings.TrimSuffix(token.String(), ".0")}, nil
	case bool:
		return node{text: fmt.Sprint(token)}, nil
	}
	return node{}, err
}

var errFormTooBig = errors.New("The form has far more fields, values or levels than any transaction. " +
	"Check that it is the right file.")

func (r *jsonReader) readChildren(n node, depth int) (node, error) {
	for r.More() {
		if n.kind == '{' {
			key, err := r.read(depth)
			if err != nil {
				return n, err
			}
			if n.keys = append(n.keys, key.text); len(n.keys) > maxFormKeys {
				return n, errFormTooBig
			}
		}
		child, err := r.read(depth + 1)
		if err != nil {
			return n, err
		}
		n.children = append(n.children, child)
	}
	_, err := r.Token()
	return n, err
}
