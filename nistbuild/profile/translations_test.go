package profile

import (
	"slices"
	"testing"
)

func TestBuiltInProfilesAreInFrench(t *testing.T) {
	sameInBoth := []string{"X", "Y", "Alias", "Note", "Message", "Contact", "Image", "Compression"}
	names := map[string]string{}
	for _, name := range Names() {
		p, err := Load(name)
		if err != nil {
			t.Fatal(err)
		}
		french := p.In("fr")
		if other, taken := names[french.Label]; taken {
			t.Errorf("%s and %s are both called %q", name, other, french.Label)
		}
		names[french.Label] = name
		words := p.Translations("fr")
		for _, field := range p.fields {
			labels := []string{field.Label}
			for _, item := range field.Items {
				labels = append(labels, item.Label)
			}
			for _, label := range labels {
				if words[label] == "" && !slices.Contains(sameInBoth, label) {
					t.Errorf("%s: %q of field %s has no French", name, label, field.Tag)
				}
			}
		}
		for i, kind := range p.types {
			if french.types[i].Label == kind.Label {
				t.Errorf("%s: the type %s has no French", name, kind.Code)
			}
		}
	}
}
