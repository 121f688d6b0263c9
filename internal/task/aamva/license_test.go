package aamva

import (
	"errors"
	"maps"
	"strings"
	"testing"

	"livescan/nistbuild/profile"
)

const current = "@\n\x1e\rANSI 636002090002DL00410278ZM03190008DLDAQS12345678\nDCSSAMPLE\nDDEN\nDACALEX\nDDFN\n" +
	"DADJ\nDDGN\nDBB04121985\n" +
	"DBC1\nDAU070 in\nDAYBRO\nDAZBAL\nDAW175\nDAG1 TEST ST\nDAIANYTOWN\nDAJMA\nDAK021080000  \nDCGUSA\rZMZMAN\r"

func TestAsEachKindOfScannerTypesIt(t *testing.T) {
	want := map[profile.Role]string{
		profile.RoleName: "SAMPLE, ALEX J", profile.RoleBirthDate: "1985-04-12", profile.RoleSex: "male",
		profile.RoleHeight: "70 in",
		profile.RoleWeight: "175 lb", profile.RoleEyes: "brown", profile.RoleHair: "bald",
		profile.RoleAddress: "1 TEST ST, ANYTOWN MA 02108",
	}
	for name, typed := range map[string]string{
		"exactly":        current,
		"with Enter":     strings.NewReplacer("\r", "\n", "\x1e", "").Replace(current),
		"with CR LF":     strings.ReplaceAll(current, "\n", "\r\n"),
		"with Caps Lock": strings.ToLower(current),
		"with a prefix":  "]L0" + current,
	} {
		if got, err := Parse(typed); err != nil || !maps.Equal(got.Texts, want) || got.NameShortened {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
}

func TestOtherVersionsAndIssuers(t *testing.T) {
	for _, c := range []struct {
		typed string
		role  profile.Role
		want  string
	}{
		{"@\nANSI 6360020101DL00290120DLDAQ1\nDAASAMPLE,ALEX,J\nDBB19850412\nDAU510\n", profile.RoleName,
			"SAMPLE, ALEX J"},
		{"@\nAAMVA6360020101DL00290120\nDLDABSAMPLE\nDACALEX\nDBB19850412\n", profile.RoleBirthDate, "1985-04-12"},
		{"@\nANSI 636012030001DL00310120DLDCSSAMPLE\nDCTALEX,J\nDAU178 cm\n", profile.RoleName, "SAMPLE, ALEX J"},
		{"@\nANSI 636012030001ID00310120IDDCSSAMPLE\nDCTALEX\nDAU178 cm\n", profile.RoleHeight, "178 cm"},
		{strings.Replace(current, "DADJ", "DADNONE", 1), profile.RoleName, "SAMPLE, ALEX"},
		{strings.Replace(current, "DBC1", "DBC9", 1), profile.RoleSex, ""},
	} {
		if got, err := Parse(c.typed); err != nil || got.Texts[c.role] != c.want {
			t.Errorf("%q: %s is %q, %v", c.typed, c.role, got.Texts[c.role], err)
		}
	}
	if got, _ := Parse(strings.Replace(current, "DDEN", "DDET", 1)); !got.NameShortened {
		t.Error("a shortened name goes unremarked")
	}
}

func TestWhatCannotBeReadIsRefused(t *testing.T) {
	for typed, want := range map[string]error{
		"0123456789\n": errNotALicense,
		strings.NewReplacer("\n", "", "\r", "").Replace(current): errRunTogether,
		current + strings.Repeat("X", MaxBytes):                  errNotALicense,
	} {
		if _, err := Parse(typed); !errors.Is(err, want) {
			t.Errorf("%.30q: %v", typed, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(current)
	f.Fuzz(func(t *testing.T, typed string) {
		got, err := Parse(typed)
		for role, text := range got.Texts {
			if err != nil || strings.ContainsFunc(text, func(r rune) bool { return r < ' ' }) {
				t.Errorf("%s is %q, with %v", role, text, err)
			}
		}
	})
}
