package profile

import (
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
)

// layer is one parsed profile file.
type layer struct {
	source *source
	meta   toml.MetaData
	root   toml.Primitive
}

type rawSection = map[string]toml.Primitive

// lay puts a file over the spec, after the files that it extends.
func (s *spec) lay(src *source, depth int) error {
	l := &layer{source: src}
	if err := src.checkNesting(); err != nil {
		return err
	}
	var err error
	if l.meta, err = toml.Decode(src.text, &l.root); err != nil {
		return src.syntaxFault(err)
	}
	if err := s.layParent(l, depth); err != nil {
		return err
	}
	s.source = src
	if src.dir != "" {
		s.files = append(s.files, src.name)
	}
	if l.meta.IsDefined("label") {
		s.LabelFR = "" // or this profile would go by its parent's name in French
	}
	if err := l.decode(l.root, &s.settings); err != nil {
		return err
	}
	if err := s.laySections(l); err != nil {
		return err
	}
	if unknown := l.meta.Undecoded(); len(unknown) > 0 {
		key := unknown[0]
		last := key[len(key)-1]
		if near := nearest(last, knownKeys()); near != "" && near != last {
			return src.at(key...).faultf("%q is not a key of a profile. Did you mean %q?", last, near)
		}
		return src.at(key...).faultf("%q is not a key that a profile has in this place.", last)
	}
	return nil
}

func (s *spec) layParent(l *layer, depth int) error {
	var head struct {
		Format  int    `toml:"format"`
		Extends string `toml:"extends"`
	}
	if err := l.decode(l.root, &head); err != nil {
		return err
	}
	switch {
	case head.Format > formatVersion:
		return l.source.at("format").
			faultf("The file has format %d, and this version of livescan reads format %d. Update livescan.",
				head.Format, formatVersion)
	case head.Format < 1:
		return l.source.at("format").faultf("A profile must begin with the line: format = %d", formatVersion)
	case head.Extends == "":
		return nil
	case depth >= maxExtends:
		return l.source.at("extends").faultf("The profiles extend each other in a circle, or more than %d deep.",
			maxExtends)
	}
	parent, err := l.source.parent(head.Extends)
	if err != nil {
		return l.source.at("extends").faultf("The profile %q that this one extends cannot be read: %v",
			head.Extends, err)
	}
	return s.lay(parent, depth+1)
}

func (s *spec) laySections(l *layer) error {
	var raw struct{ Group, Codes, Field, Type, Rule rawSection }
	if err := l.decode(l.root, &raw); err != nil {
		return err
	}
	for key := range raw.Field {
		if l.meta.IsDefined("field", key, "mnemonic") {
			s.fields.remove(key) // A mnemonic starts the field afresh.
		} else if e := s.fields.find(key); e != nil && l.meta.IsDefined("field", key, "items") {
			e.value.Items = nil
		}
	}
	for key := range raw.Type {
		s.typesNamed[key] = true
	}
	for key := range raw.Codes {
		s.codes.remove(key)
	}
	for _, err := range []error{
		s.groups.lay(l, "group", raw.Group),
		s.codes.lay(l, "codes", raw.Codes),
		s.fields.lay(l, "field", raw.Field),
		s.types.lay(l, "type", raw.Type),
		s.rules.lay(l, "rule", raw.Rule),
	} {
		if err != nil {
			return err
		}
	}
	for _, e := range s.fields {
		s.fieldsNamed[e.key], s.fieldsNamed[strings.ToUpper(e.value.Mnemonic)] = true, true
	}
	return nil
}

// lay adds, amends or removes the entries that a file gives under one heading.
func (s *section[T]) lay(l *layer, heading string, raw rawSection) error {
	for _, path := range l.meta.Keys() {
		if len(path) < 2 || path[0] != heading {
			continue
		}
		key := path[1]
		value, pending := raw[key]
		if !pending {
			continue
		}
		delete(raw, key)
		e := s.find(key)
		if e == nil {
			if len(*s) >= maxEntries[heading] {
				return l.source.at(heading, key).faultf("A profile can have at most %d entries under [%s].",
					maxEntries[heading], heading)
			}
			e = &entry[T]{key: key}
			*s = append(*s, e)
		}
		e.place = l.source.at(heading, key)
		var removal struct{ Remove bool }
		if err := l.decode(value, &removal); err != nil {
			return err
		}
		if err := l.decode(value, &e.value); err != nil {
			return err
		}
		if removal.Remove {
			s.remove(key)
		}
	}
	if len(raw) > 0 || slices.Contains([]string{"Array", "ArrayHash", "String", "Integer"}, l.meta.Type(heading)) {
		return l.source.at(heading).faultf("Write each entry as a table with a name, such as [%s.name].", heading)
	}
	return nil
}

func (l *layer) decode(value toml.Primitive, into any) error {
	if err := l.meta.PrimitiveDecode(value, into); err != nil {
		return l.source.syntaxFault(err)
	}
	return nil
}
