package kit

import (
	"strings"
	"testing"
	"time"

	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

func TestFindingsAndErrorsAreSaidInFrench(t *testing.T) {
	rules, err := profile.Load("mefts")
	if err != nil {
		t.Fatal(err)
	}
	SetLanguage("fr", rules)
	defer SetLanguage("en", nil)
	_, found := rules.Normalize(profile.Form{
		"TOT": profile.Plain("CART"), "DOB": profile.Plain("19851225"), "DOA": profile.Plain("19700203"),
	}, time.Now())
	found = append(found, finding.Warnf("", "%s Accepted with the reason: %s",
		finding.Errorf("", "The %s is too dry: moisten it.", "left thumb").Err(), "Hold still"))
	_, err = profile.Load("none")
	said := ErrorText(err)
	for _, f := range found {
		said += "\n" + FindingText(f)
	}
	for _, want := range []string{
		"profil « none »",
		"Date d'arrestation (3 février 1970) précède « Date de naissance » (25 décembre 1985).",
		"Pouce gauche trop sec : humectez-le. Acceptée pour ce motif : Hold still",
	} {
		if !strings.Contains(strings.ReplaceAll(said, "\u00a0", " "), want) {
			t.Errorf("%q is not in:\n%s", want, said)
		}
	}
}
