package catalog

import (
	"maps"
	"strings"
	"testing"

	"livescan/assets/translations"
	"livescan/nistbuild/profile"
)

func french(t testing.TB) *Catalog {
	entries, err := translations.Languages[1].Read(translations.Messages)
	if err != nil {
		t.Fatal(err)
	}
	rules, err := profile.Load("mefts")
	if err != nil {
		t.Fatal(err)
	}
	maps.Copy(entries, rules.Translations("fr"))
	return New(entries, ",")
}

func TestTranslate(t *testing.T) {
	c := french(t)
	for _, test := range []struct{ name, english, want string }{
		{"a hint", "Hold still", "Ne bougez plus"},
		{"a name with a capital", "Left thumb", "Pouce gauche"},
		{"a finger that moves to the front", "The left index finger is too dry: moisten it.",
			"Index gauche trop sec : humectez-le."},
		{
			"labels and dates",
			`Date of arrest (3 Feb 1970) lies before "Date of birth" (25 Dec 1985). Correct one of the two.`,
			"Date d'arrestation (3 février 1970) précède « Date de naissance » (25 décembre 1985). " +
				"Corrigez l’une des deux dates.",
		},
		{"typed text that is also an entry", `Weight takes digits only. Correct "left thumb".`,
			"Poids : chiffres seulement. Corrigez « left thumb »."},
		{"quoted text", `"Hold still" is not an offset. Give millimetres, such as 1.5 or -2.`,
			"« Hold still » n’est pas un décalage. Donnez des millimètres, comme 1.5 ou -2."},
		{
			"a reason of several sentences",
			"Too light: press harder. Accepted with the reason: Old. Smeared: do not let the finger slide.",
			"Trop claire : appuyez plus fort. Acceptée pour ce motif : Old. Smeared: do not let the finger slide.",
		},
		{
			"nested errors after a file's name", "print: The PNG image is damaged or of an unusual kind (a checksum " +
				"is wrong). Scan it again, or save it as PNG.",
			"print : L’image PNG est endommagée ou d’un type inhabituel (une somme de contrôle est fausse). " +
				"Renumérisez-la ou enregistrez-la en PNG.",
		},
		{
			"two sentences of one format",
			"The index of the transaction A is damaged. The index of the transaction B is damaged.",
			"L’index de la transaction A est endommagé. L’index de la transaction B est endommagé.",
		},
		{"a list", "Fill in at least one of these: Height, Weight.",
			"Remplissez au moins l’un de ces champs : Taille, Poids."},
		{"decimals", "Signal-to-noise is 130.5 on white and 99.0 on black; 125 is needed.",
			"Le rapport signal/bruit est de 130,5 sur le blanc et de 99,0 sur le noir ; il faut 125."},
		{"lines, known and not", "Hold still\nSomething new. Too light: press harder.",
			"Ne bougez plus\nSomething new. Trop claire : appuyez plus fort."},
		{"an unknown sentence with known words", "Save, print, or see what has changed",
			"Save, print, or see what has changed"},
	} {
		if got := strings.ReplaceAll(c.Translate(test.english), "\u00a0", " "); got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.name, got, test.want)
		}
	}
}

// No entry may be hidden by another that reads its sentences differently.
func TestEveryEntryFindsItself(t *testing.T) {
	example := func(f format, translated bool) string {
		text := f.literals[0]
		for i, s := range f.slots {
			value := "4" + string(rune('0'+s.argument%10))
			if s.verb == 'q' && !translated {
				value = `"` + value + `"`
			}
			text += value + f.literals[i+1]
		}
		return text
	}
	c := french(t)
	for _, p := range c.patterns {
		english := example(p.english, false)
		if got, want := c.Translate(english), example(p.translation, true); got != want {
			t.Errorf("%s\n got %s\nwant %s", english, got, want)
		}
	}
}

func FuzzTranslate(f *testing.F) {
	f.Add(`Name cannot be "x". Choose one of: a, b.`)
	f.Add(strings.Repeat("to a, score 1, b: c. ", 180))
	f.Add(strings.Repeat(`a (b) lies before "c" (`, 150) + "). Correct one of the two.")
	c := french(f)
	f.Fuzz(func(t *testing.T, text string) {
		if got := c.Translate(text); strings.Count(got, "\n") != strings.Count(text, "\n") {
			t.Errorf("%q became %q", text, got)
		}
	})
}

func BenchmarkTranslate(b *testing.B) {
	c := french(b)
	for name, text := range map[string]string{
		"hint": "Hold still", "finding": "The left index finger is too dry: moisten it.",
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				clear(c.remembered)
				c.Translate(text)
			}
		})
	}
}
