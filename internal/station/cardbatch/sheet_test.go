package cardbatch

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"livescan/internal/testkit/filetest"
	"livescan/nistbuild/profile"
)

func mefts(tb testing.TB) *profile.Profile {
	rules, err := profile.Load("mefts")
	if err != nil {
		tb.Fatal(err)
	}
	return rules
}

const cleanSheet = `file,NAM,HGT,WGT,AKA,AKA,ASL.DOO,ASL.AOL,AMP.FGP,AMP.AMPCD
a.png,"SAMPLE,ALEX","5'10""",175,"ONE,AL","TWO,AL",20261130,THEFT,04,XX
`

func TestSheetsAsSpreadsheetsSaveThem(t *testing.T) {
	rules := mefts(t)
	want, err := parseSheet(cleanSheet, rules)
	if err != nil || len(want) != 1 || len(want[0].form["AKA"]) != 2 || rules.Absences(want[0].form)[4] != "XX" {
		t.Fatal(want, err)
	}
	for name, text := range map[string]string{
		"semicolons, title, blank rows": "sep=;\r\nCards, March;;\r\n;;\r\n" +
			";File name;nam;hgt;wgt;AKA 2;AKA 1;ASL1.DOO;ASL;AMP;#notes\r\n\r\n" +
			";a.png;SAMPLE,ALEX;5'10\";175.0;TWO,AL;ONE,AL;20261130;THEFT;04 XX;torn\r\n;;;\r\n",
		"tabs, labels, lines in a cell": "scan\tName\t2.027\tweight\tAKA\tASL.DOO\tASL.AOL\tAMP\r a.png " +
			"\tSAMPLE,ALEX\t5'10\"\t=\"175\"\t\"ONE,AL\rTWO,AL\"\t20261130\tTHEFT\t04:XX",
		"headings repeated": strings.SplitAfter(cleanSheet, "\n")[0] + cleanSheet,
	} {
		got, err := parseSheet(text, rules)
		if err != nil || len(got) != 1 || got[0].file != "a.png" || got[0].findings != nil ||
			!reflect.DeepEqual(got[0].form, want[0].form) {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestFaultyHeadingsStopTheRunAndFaultyRowsOnlyThemselves(t *testing.T) {
	rules := mefts(t)
	for text, want := range map[string]string{
		"NAM,DOB\nX,Y": "No row of headings", "": "No row of headings", "file,NAMM\n": "Did you mean NAM",
		"file,NAM,name\n": "Two columns", "file,ASL.XYZ": "no field",
	} {
		if _, err := parseSheet(text, rules); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", text, err)
		}
	}
	rows, err := parseSheet("file,page,OCA\na,1,SAMPLE,ALEX\nb,two,1\nc,1,2.03E+09\nd,1,#REF!\n\ne,2,17\n", rules)
	if err != nil || len(rows) != 5 || rows[4].line != 7 || rows[4].page != 2 {
		t.Fatal(rows, err)
	}
	for i, r := range rows {
		if r.findings.HasErrors() != (i < 4) {
			t.Errorf("row %s: %v", r.file, r.findings)
		}
	}
}

func FuzzSheet(f *testing.F) {
	rules := mefts(f)
	f.Add(cleanSheet)
	f.Add("file;AKA 3;AMP;ASL2.DOO\na;\"x\ny\";1 XX 2;z")
	f.Fuzz(func(t *testing.T, text string) {
		rows, _ := parseSheet(text, rules)
		for _, r := range rows {
			for mnemonic, value := range r.form {
				if len(value) > 0 && len(value[0]) != len(rules.FormField(mnemonic).Items) {
					t.Errorf("%s has the items %q", mnemonic, value[0])
				}
			}
		}
	})
}

func TestALaterRowShowsThatTheDayComesFirst(t *testing.T) {
	path := filetest.Save(t, "cards.csv", []byte("file,DOB,ASL.DOO,ASL\na,12.04.1985,1.2.2020,X\nb,25.12.1983\n"))
	rows, err := readSheet(path, mefts(t), time.Now())
	if err != nil || rows[0].form.Get("DOB") != "12 Apr 1985" || rows[0].form.Get("ASL") != "1 Feb 2020" ||
		len(rows[0].findings) != 2 || !strings.Contains(rows[0].findings[0].Message, "25.12.1983") {
		t.Errorf("%+v, %v", rows, err)
	}
}
