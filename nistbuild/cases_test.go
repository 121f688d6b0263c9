package nistbuild

import (
	"os"
	"testing"

	"livescan/internal/testkit"
	"livescan/nistbuild/profile"
)

// The cases that need no prints run through the command line, in its rules.txtar.
func TestPublicCasesThatNeedPrints(t *testing.T) {
	for _, c := range []struct{ profile, file, want string }{
		{"mefts", "rules/mefts-amp-conflict", "e L0059 2.084, w E0006 2.084"},
		{"mefts", "rules/mefts-second-dob", "e L0037 2.045, e E0006 2.038, e E0006 2.047"},
		{"mefts", "rules/mefts-tcr-in-submission", "e E0006 1.010"},
		{"mefts", "rules/mefts-csl-no-sentence", "w E0006 2.051"},
		{"mefts", "rules/mefts-inquiry", ""},
		{"ebts", "rules/ebts-photo-ret-n", "w E0006 2.005"},
		{"ebts", "rules/ebts-ndr", "e E0003 2.098"},
		{"ebts", "rules/ebts-mnu-oa", ""},
		{"int-i", "rules/inti-fnu-count", "e E0006 2.017"},
		{"atf", "text/atf-long-name", "e E0002 2.018"},
	} {
		data, err := os.ReadFile(testkit.Shared(t, "cases", c.file+".json"))
		request := sample(t, c.profile)
		if err == nil {
			request.Form, _, err = request.Profile.ParseForm(data)
		}
		if err != nil {
			t.Fatal(err)
		}
		if c.file == "rules/ebts-photo-ret-n" {
			request.Attachments = []Attachment{{Kind: profile.Face, Image: photo(t)}}
		}
		request.Absences = request.Profile.Absences(request.Form)
		if got := outcome(request); got != c.want {
			t.Errorf("%s: %q, want %q", c.file, got, c.want)
		}
	}
}
