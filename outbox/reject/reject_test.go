package reject

import (
	"fmt"
	"os"
	"regexp"
	"testing"

	"livescan/internal/testkit"
)

func tagOf(mnemonic string) string {
	return map[string]string{"DOB": "2.022", "HGT": "2.027", "NOT": "2.088", "FBI": "2.014"}[mnemonic]
}

func TestExplainFindsTheFieldOrFinger(t *testing.T) {
	for message, want := range map[string]string{
		"E0002 - ELEMENT 2.022, WITH VALUE OF [1.05 L0008] CONTAINS INVALID DATA": "E0002 2.022 false [];",
		"H0002: Header element 1.08 failed":                                       "H0002 1.008 false [];",
		"L0131 MANDATORY ELEMENT HGT WAS NOT SUPPLIED":                            "L0131 2.027 false [];",
		"FBI DID NOT ACCEPT THE DOB":                                              " 2.022 false [];",
		"L0037 DATE OF ARREST PRIOR TO DOB":                                       "L0037 2.045 false [];",
		"L0008 QUALITY TOO LOW, FINGER(S) 03, 7 AND 14":                           "L0008  true [3 7 14];",
		"L0116 left ring finger and plain right thumb, left four":                 "L0116  true [9 11 14];",
		"L0109 POOR QUALITY":                                                      "L0109  true [];",

		"L0119 CHARGE L0117 FINGER #2": "L0119 2.047 false [];L0117  true [2];",
		"FINGER 4 IS SMUDGED":          "  true [4];",
		"L9999 SOMETHING NEW":          "L9999  false [];",
	} {
		got := ""
		for _, r := range Explain([]string{message}, tagOf) {
			if got += fmt.Sprintf("%s %s %v %d;", r.Code, r.Field, r.Prints, r.Fingers); r.Meaning == "" ||
				r.Advice == "" {
				t.Errorf("%q is not explained: %+v", message, r)
			}
		}
		if got != want {
			t.Errorf("%q gives %q, want %q", message, got, want)
		}
	}
}

func TestEveryCodeOfAppendixHIsExplained(t *testing.T) {
	spec, err := os.ReadFile(testkit.Shared(t, "specs", "004_462a85dd499e23da.txt"))
	if err != nil {
		t.Fatal(err)
	}
	listed := regexp.MustCompile(`(?m)^ ?([AEHLSW]\d{4}) `).FindAllSubmatch(spec, -1)
	for _, match := range listed {
		if _, known := codes[string(match[1])]; !known {
			t.Errorf("%s is missing", match[1])
		}
	}
	if len(listed) != len(codes) {
		t.Errorf("the appendix has %d codes and the table %d", len(listed), len(codes))
	}
}

func FuzzExplain(f *testing.F) {
	f.Add("E0002 ELEMENT 2.022 [x] L0117 FINGERS 1, 2 PLAIN LEFT RING")
	f.Fuzz(func(t *testing.T, message string) {
		for _, r := range Explain([]string{message}, tagOf) {
			for _, p := range r.Fingers {
				if !p.InTenPrint() {
					t.Errorf("%q names position %d", message, p)
				}
			}
		}
	})
}
