package an2k_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"livescan/nistbuild/an2k"
)

// record gives the fields after LEN a true length.
func record(recordType int, fields string) string {
	const format = "%d.001:%08d|%s!"
	return fmt.Sprintf(format, recordType, len(fmt.Sprintf(format, recordType, 0, fields)), fields)
}

func listingOnly(entries string) string { return record(1, "1.003:1~0;"+entries) }

func TestOddFilesAreRead(t *testing.T) {
	tests := map[string]struct{ text, records string }{
		"several Type-2":       {listingOnly("2~0;2~1") + record(2, "2.2:0") + record(2, "2.2:1"), "1 2:0 2:1"},
		"Type-14 and no image": {listingOnly("14~1") + record(14, "14.002:1|14.018:1~XX"), "1 14:1"},
		"CNT of another type":  {listingOnly("4~1") + record(14, "14.002:1"), "1 14:1"},
		"CNT too short":        {listingOnly("2~0") + record(2, "2.2:0") + record(10, "10.2:1"), "1 2:0 10:1"},
		"no CNT":               {record(1, "1.2:0400") + record(2, "2.2:0"), "1 2:0"},
		"LEN without the FS":   {listingOnly("2~0;2~1") + "2.1:12|2.2:0!" + record(2, "2.2:1"), "1 2:0 2:1"},
		"no FS":                {listingOnly("2~0;2~1") + "2.1:12|2.2:0" + record(2, "2.2:1"), "1 2:0 2:1"},
		"blank before LEN":     {listingOnly("2~0") + "2.1: 14|2.2:0!", "1 2:0"},
		"tagged Type-7":        {listingOnly("7~1") + record(7, "7.002:1|7.999:x"), "1 7:1"},
		"a second transaction": {listingOnly("2~0") + record(2, "2.2:0") + listingOnly("2~0"), "1 2:0"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			tx := parse(t, file(test.text))
			if got := listing(tx); got != test.records {
				t.Errorf("records %s, want %s", got, test.records)
			}
			if !bytes.Equal(marshal(t, tx), file(test.text)) {
				t.Error("it does not write back byte for byte")
			}
		})
	}
}

func TestFieldsKeepTheirOrderAndRepeats(t *testing.T) {
	r := parse(t,
		file(listingOnly("10~1")+record(10, "10.2:1|10.9:a~;~b|10.3:|10.9:again|10.999:7|10.999:\xff|10.5:x"))).
		First(10)
	var numbers []int
	for _, f := range r.Fields() {
		numbers = append(numbers, f.Number)
	}
	if want := []int{1, 2, 9, 3, 9, 999}; !slices.Equal(numbers, want) {
		t.Errorf("fields %v, want %v", numbers, want)
	}
	if want := [][]string{{"a", ""}, {"", "b"}}; !reflect.DeepEqual(r.Get(9), want) {
		t.Errorf("field 9 is %q, want %q", r.Get(9), want)
	}
	if !r.Has(3) || r.Has(5) || !bytes.Equal(r.Data, file("\xff|10.5:x")) {
		t.Errorf("data %q", r.Data)
	}
}

func TestType7Shapes(t *testing.T) {
	interpol := an2k.NewBinary(7, 1)
	interpol.SetInt(3, 2)
	interpol.SetInt(4, 47)
	interpol.SetText(5, "LOOP")
	interpol.Set(6, [][]string{{"1968", "1", "255", "0"}})
	tx := small()
	tx.Records = append(tx.Records, interpol)
	got := parse(t, marshal(t, tx)).First(7)
	if got.Layout() != an2k.Interpol || got.Text(5) != "LOOP" || !reflect.DeepEqual(got.Get(6), interpol.Get(6)) {
		t.Errorf("Interpol's Type-7 reads back as %v", got.Fields())
	}
	if got := parse(t, file(listingOnly("7~1")+"\x00\x00\x00\x08\x01abc")).First(7); got.Layout() != an2k.Opaque ||
		string(got.Data) != "abc" {
		t.Errorf("a Type-7 of no known shape reads as %v", got.Fields())
	}
}

func TestCharacterSets(t *testing.T) {
	tests := []struct{ dcs, raw, want string }{
		{"003~UTF-8", "Zoë", "Zoë"},
		{"001~ASCII", "Zo\xeb", "Zoë"},
		{"002~UNICODE", "a \x02=002AFoAbwDr\x03 b", "a Zoë b"},
		{"002~UNICODE", "\x02=002\x03AFoAbwDr\x03", "Zoë"},
		{"002~UNICODE", "\x02002=AFoA\r\nbwDr", "Zoë"},
		{"2~UTF-16", "\xff\xfeZ\x00o\x00\xeb\x00", "Zoë"},
		{"4~UTF-32", "\x00\x00\x00\xeb", "ë"},
		{"128~ISO-8859-1", "\x02=128Wm/r\x03", "Zoë"},
		{"128~KOI8-R", "\x02=128Wm/r\x03", "\x02=128Wm/r\x03"},
	}
	for _, test := range tests {
		tx := parse(t, file(record(1, "1.003:1~1;2~0|1.015:"+test.dcs)+record(2, "2.2:0|2.18:"+test.raw)))
		if got := tx.Text(2, 18); got != test.want {
			t.Errorf("%q under %s reads as %q, want %q", test.raw, test.dcs, got, test.want)
		}
	}
	tx := small()
	tx.First(2).SetText(18, "Zoë")
	if got := parse(t, marshal(t, tx)).Text(1, an2k.FieldDCS); got != "003" {
		t.Errorf("writing UTF-8 declares %q", got)
	}
}

func TestDamageIsPlaced(t *testing.T) {
	start := listingOnly("2~0;4~1") + record(2, "2.2:0")
	second := len(listingOnly("2~0;4~1"))
	tests := map[string]struct {
		text           string
		records        string
		record, offset int
		message        string
	}{
		"record missing":   {start, "1 2:0", 3, len(start), "is missing"},
		"binary cut short": {start + "\x00\x00\x01\x00\x01abc", "1 2:0 4:1", 3, len(start), "states 256 bytes"},
		"binary length 0":  {start + "\x00\x00\x00\x00\x01abc", "1 2:0", 3, len(start), "usable length"},
		"text cut short":   {start[:len(start)-1], "1 2:0", 2, second, "cut short"},
		"text too short": {start[:second] + "2.1:9|2.2:0!\x00\x00\x00\x05\x01", "1 2:0 4:1",
			2, second, "does not end there"},
		"LEN not a number": {start[:second] + "2.1:x|2.2:0!\x00\x00\x00\x05\x01", "1 2:0 4:1",
			2, second, "usable length"},
		"no tag": {start[:second] + "hello", "1", 2, second, "no record begins there"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			tx, err := an2k.Parse(file(test.text))
			damage, ok := errors.AsType[*an2k.FormatError](err)
			if !ok || damage.Record != test.record || damage.Offset != test.offset ||
				!strings.Contains(err.Error(), test.message) {
				t.Fatalf("error %+v", damage)
			}
			if got := listing(tx); got != test.records {
				t.Errorf("records %s, want %s", got, test.records)
			}
			if !bytes.Equal(marshal(t, tx), file(test.text)) {
				t.Error("it does not write back byte for byte")
			}
		})
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	data := marshal(t, small())
	for size := range data {
		if _, err := an2k.Parse(data[:size]); err == nil {
			t.Errorf("the first %d of %d bytes read as a whole file", size, len(data))
		}
	}
}

func TestLimitsAreRefusedCheaply(t *testing.T) {
	tests := map[string]string{
		"tagged length": listingOnly("2~0") + "2.1:99999999999999999999999|2.2:0!",
		"binary length": listingOnly("4~0") + "\xff\xff\xff\xff\x01",
		"items":         listingOnly("2~0") + record(2, "2.2:0|2.3:"+strings.Repeat(";", an2k.MaxItems)),
		"text":          listingOnly("2~0") + record(2, "2.2:0|2.3:"+strings.Repeat("A", an2k.MaxText)),
		"records":       listingOnly("2~0") + strings.Repeat(record(2, "2.2:0"), an2k.MaxRecords),
	}
	for name, text := range tests {
		data := file(text)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := an2k.Parse(data)
		runtime.ReadMemStats(&after)
		if used := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, an2k.ErrTooLarge) || used > 20<<20 {
			t.Errorf("%s: error %v after %d bytes", name, err, used)
		}
	}
}

func TestLongRapSheetIsWithinTheLimits(t *testing.T) {
	tx := small()
	sheet := strings.Repeat("ARRESTED 1999\n", 100_000)
	tx.First(2).SetText(75, sheet)
	if parse(t, marshal(t, tx)).Text(2, 75) != sheet {
		t.Error("the text does not read back")
	}
}

func TestReadFileChecksBeforeLoading(t *testing.T) {
	path := filepath.Join(t.TempDir(), "a.eft")
	for _, text := range []string{"", "hello", "2.001:9"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := an2k.ReadFile(path); !errors.Is(err, an2k.ErrNotTransaction) {
			t.Errorf("%q: error %v", text, err)
		}
	}
	if err := os.Truncate(path, an2k.MaxFileSize+1); err != nil {
		t.Fatal(err)
	}
	if _, err := an2k.ReadFile(path); !errors.Is(err, an2k.ErrTooLarge) {
		t.Errorf("error %v", err)
	}
}

// FuzzParse holds the reader to its promises: whatever it reads writes back
// unchanged, and a sound file still reads the same after an edit.
func FuzzParse(f *testing.F) {
	f.Add(marshal(f, small()))
	f.Add(file(record(1, "1.003:1~1;2~0|1.015:2~UTF-16") + record(2, "2.2:0|2.18:\x02=002AFoAbwDr\x03")))
	f.Add(file(listingOnly("7~1;8~2") + "\x00\x00\x00\x08\x01abc\x00\x00\x00\x0d\x02\x00\x02\x00\x00\x00\x00\x00a"))
	f.Fuzz(func(t *testing.T, data []byte) {
		tx, err := an2k.Parse(data)
		if tx == nil {
			return
		}
		if !bytes.Equal(marshal(t, tx), data) {
			t.Fatal("it does not write back byte for byte")
		}
		if err != nil {
			return
		}
		for _, r := range tx.Records {
			if r.Layout() == an2k.Tagged {
				r.SetText(77, "EDIT")
			}
		}
		edited, err := tx.Marshal()
		if err != nil {
			return
		}
		again := parse(t, edited)
		if listing(again) != listing(tx) {
			t.Fatalf("records %s became %s", listing(tx), listing(again))
		}
		for i, r := range again.Records {
			if !bytes.Equal(r.Data, tx.Records[i].Data) {
				t.Fatalf("the edit changed the image of record %d", i+1)
			}
		}
	})
}
