package aamva

import (
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"
	"unicode"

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
		"exactly":                current,
		"with Enter":             strings.NewReplacer("\r", "\n", "\x1e", "").Replace(current),
		"with CR LF":             strings.ReplaceAll(current, "\n", "\r\n"),
		"with Caps Lock":         strings.ToLower(current),
		"with stray bytes":       "\ufeff" + strings.ReplaceAll(current, "\n", "\u0090\r\n\u0090"),
		"with undecodable bytes": strings.ReplaceAll(current, "\n", "\x90\n\x90"),
		"with bars":              strings.NewReplacer("\r", "|", "\n", "|").Replace(current),
		"with an odd header":     strings.Replace(current, "DL00410278ZM03190008DLDAQS12345678\n", "DLabacDL", 1),
		"twice":                  current + current,
		"with a prefix":          "]L0" + current,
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

var (
	stripe = "%MASOUTH ANYTOWNSAMPLE$ALEX$J^1 TEST ST^?\n;6360021234567=300419850412=?\n#!!021081234  D " +
		strings.Repeat(" ", 14) + "1510175BLNHAZ?"
	province = "%BCANYTOWN^SAMPLE,$ROBIN LEE^2 TEST RD$ANYTOWN BC  V1V 1V1^?;6360287654321=300219900203=?" +
		"_%0AV1V1V1" + strings.Repeat(" ", 21) + "F165 60BRNBLU0000000000?"
)

func TestMagneticStripes(t *testing.T) {
	for typed, want := range map[string]string{
		stripe: `1 TEST ST, SOUTH ANYTOWN MA 02108|1985-04-12|hazel|blond|5'10"|SAMPLE, ALEX J|male|175 lb`,
		province: "2 TEST RD, ANYTOWN BC V1V 1V1|1990-02-03|blue|brown|165 cm|SAMPLE, " +
			"ROBIN LEE|female|60 kg",
		strings.Replace(stripe, "1510175", " 510175", 1): "1 TEST ST, SOUTH ANYTOWN MA 02108|1985-04-12|SAMPLE, ALEX J",
		"%MAANYTOWN^SAMPLE$ALEX^1 TEST ST^?":             "1 TEST ST, ANYTOWN MA|SAMPLE, ALEX",
	} {
		got, err := Parse(typed)
		var texts []string
		for _, role := range slices.Sorted(maps.Keys(got.Texts)) {
			texts = append(texts, got.Texts[role])
		}
		if err != nil || strings.Join(texts, "|") != want || len(got.Unusable) > 0 {
			t.Errorf("%q: %q, %v, %v", typed, texts, got.Unusable, err)
		}
	}
}

func TestValuesAsIssuersWriteThem(t *testing.T) {
	const unusable = "unusable"
	for _, c := range []struct {
		elements string
		role     profile.Role
		want     string
	}{
		{"DCSOTHER,  |DCTSAM,LEE", profile.RoleName, "OTHER, SAM LEE"},
		{"DCSOTHER|DCTLEEANN|DADLEE", profile.RoleName, "OTHER, LEEANN LEE"},
		{"DCSOTHER|DCTSAM LEE|DADLEE", profile.RoleName, "OTHER, SAM LEE"},
		{"DCSOTHER|DACSAM|DCU3RD", profile.RoleName, "OTHER, SAM III"},
		{"DCSOTHER|DACSAM|DADNMN|DCUPH.D.", profile.RoleName, "OTHER, SAM"},
		{"DAAOTHER,SAM,,JR|DAEJR", profile.RoleName, "OTHER, SAM JR"},
		{"DAASAM LEE OTHER", profile.RoleName, unusable},
		{"DAG|DAL3 OLD RD|DAIANYTOWN|DAJOR|DAK97000 1234", profile.RoleAddress, "3 OLD RD, ANYTOWN OR 97000"},
		{"DAGPO BOX 1|DAIPOSTTOWN|DAL3 OLD RD|DANANYTOWN|DAOOR|DAP97000", profile.RoleAddress,
			"3 OLD RD, ANYTOWN OR 97000"},
		{"DAG3 OLD RD,|DAHANYTOWN, WY 82000|DAIANYTOWN|DAJWY", profile.RoleAddress, "3 OLD RD, ANYTOWN WY"},
		{"DAYBR ", profile.RoleEyes, "brown"}, {"DAYBL", profile.RoleEyes, "blue"},
		{"DAYGR", profile.RoleEyes, unusable},
		{"DAZBROWN", profile.RoleHair, "brown"}, {"DAZBL", profile.RoleHair, unusable},
		{"DAZUNK", profile.RoleHair, ""},
		{"DAU 65 IN", profile.RoleHeight, "65 in"}, {"DAU5'-08\"", profile.RoleHeight, `5'08"`},
		{"DAU170", profile.RoleHeight, "170 cm"}, {"DAU575", profile.RoleHeight, unusable},
		{"DAU000", profile.RoleHeight, ""},
		{"DAW50 KG", profile.RoleWeight, "50 kg"}, {"DAW150 LBS", profile.RoleWeight, "150 lb"},
		{"DBB02301985", profile.RoleBirthDate, unusable}, {"DBC9", profile.RoleSex, unusable},
	} {
		lines := strings.ReplaceAll(c.elements, "|", "\n")
		if c.role != profile.RoleName {
			lines += "\nDCSSAMPLE\nDACALEX"
		}
		got, err := Parse("@\nANSI 6360020101DL00290120DLDAQ1\nDAR\n" + lines)
		text := got.Texts[c.role]
		if got.Unusable[c.role] != "" {
			text += unusable
		}
		if err != nil || text != c.want {
			t.Errorf("%s: %q, %v", c.elements, text, err)
		}
	}
	got, _ := Parse("@\nANSI 6360250101DL00290120DLDAQ1\nDAASAM LEE OTHER JR\nDBCM\n")
	if got.Texts[profile.RoleName] != "OTHER, SAM LEE JR" || !got.NameUndivided {
		t.Errorf("a name in speaking order: %v", got)
	}
}

func TestWhatCannotBeReadIsRefused(t *testing.T) {
	for typed, want := range map[string]error{
		"0123456789\n": errNotALicense,
		"%B4000000000000002^SAMPLE/ALEX^30011010000?":              errNotALicense,
		current + strings.Replace(current, "DACALEX", "DACSAM", 1): errSeveral,
		stripe + province: errSeveral,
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
	f.Add(stripe)
	f.Add(province)
	f.Fuzz(func(t *testing.T, typed string) {
		got, err := Parse(typed)
		for role, text := range got.Texts {
			if err != nil || got.Unusable[role] != "" || strings.ContainsFunc(text, unicode.IsControl) {
				t.Errorf("%s is %q, with %v", role, text, err)
			}
		}
	})
}
