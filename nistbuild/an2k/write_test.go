package an2k_test

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"livescan/internal/testkit"
	"livescan/nistbuild/an2k"
)

// separators lets tests write FS, GS, RS and US as ! | ; and ~.
var separators = strings.NewReplacer("!", "\x1c", "|", "\x1d", ";", "\x1e", "~", "\x1f")

func file(text string) []byte { return []byte(separators.Replace(text)) }

// small returns a transaction of Types 1, 2, 4 and 14.
func small() *an2k.Transaction {
	header := an2k.NewTagged(1, 0, 2)
	header.SetText(4, "CAR")
	header.SetText(2, "0400")
	text := an2k.NewTagged(2, 0, 3)
	text.Set(19, [][]string{{"DOE,JO", "X"}, {"ROE,JO"}})
	text.SetText(18, "DOE,JANE")
	binary := an2k.NewBinary(4, 1)
	binary.SetInt(3, 1)
	binary.Set(4, [][]string{{"7"}, {"8"}})
	binary.SetInt(6, 258)
	binary.SetInt(7, 1)
	binary.Data = []byte("ab")
	tagged := an2k.NewTagged(14, 2, 3)
	tagged.Data = file("a!|b")
	return &an2k.Transaction{Records: []*an2k.Record{header, text, binary, tagged}}
}

func TestNewTransactionIsWrittenAsTheStandardSays(t *testing.T) {
	want := file("1.01:52|1.02:0400|1.03:1~3;2~00;4~01;14~02|1.04:CAR!" +
		"2.001:55|2.002:00|2.018:DOE,JANE|2.019:DOE,JO~X;ROE,JO!" +
		"\x00\x00\x00\x14\x01\x01\x07\x08\xff\xff\xff\xff\x00\x01\x02\x00\x01\x00ab" +
		"14.001:32|14.002:02|14.999:a!|b!")
	if got := marshal(t, small()); !bytes.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestLengthCountsItsOwnDigits(t *testing.T) {
	for size := range 1100 {
		tx := small()
		tx.First(2).SetText(18, strings.Repeat("A", size))
		r := parse(t, marshal(t, tx)).First(2)
		if length, _ := r.Int(an2k.FieldLEN); length != len(r.Raw()) {
			t.Fatalf("LEN is %d in a record of %d bytes", length, len(r.Raw()))
		}
	}
}

func TestWriterRefuses(t *testing.T) {
	tests := map[string]struct {
		change func(*an2k.Transaction)
		want   string
	}{
		"FS": {func(tx *an2k.Transaction) {
			tx.First(2).SetText(18, "A\x1cB")
		}, "2.018 holds the separator"},
		"US":              {func(tx *an2k.Transaction) { tx.First(2).SetText(18, "A\x1fB") }, "0x1F"},
		"STX":             {func(tx *an2k.Transaction) { tx.First(2).SetText(18, "\x02=003") }, "0x02"},
		"broken UTF-8":    {func(tx *an2k.Transaction) { tx.First(2).SetText(18, "\xff") }, "not text"},
		"accented Type-1": {func(tx *an2k.Transaction) { tx.First(1).SetText(9, "É") }, "outside ASCII"},
		"wide number":     {func(tx *an2k.Transaction) { tx.First(4).SetInt(6, 65536) }, "4.006 cannot hold"},
		"wide IDC":        {func(tx *an2k.Transaction) { tx.First(4).SetIDC(256) }, "4.002 cannot hold"},
		"binary gap":      {func(tx *an2k.Transaction) { tx.First(4).Delete(5) }, "4.005 is missing"},
		"binary extra":    {func(tx *an2k.Transaction) { tx.First(4).SetInt(20, 1) }, "4.020 does not exist"},
		"text as image":   {func(tx *an2k.Transaction) { tx.First(14).SetText(999, "x") }, "cannot hold text"},
		"image in Type-2": {func(tx *an2k.Transaction) { tx.First(2).Data = []byte{1} }, "only text"},
		"no IDC":          {func(tx *an2k.Transaction) { tx.First(2).Delete(2) }, "has no IDC"},
		"no Type-1":       {func(tx *an2k.Transaction) { tx.Records = tx.Records[1:] }, "must begin with"},
	}
	for name, test := range tests {
		tx := small()
		test.change(tx)
		if _, err := tx.Marshal(); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s: error %v, want %q", name, err, test.want)
		}
	}
}

func TestChangeKeepsTheBytesOfEverythingElse(t *testing.T) {
	const header = "1.1:22|1.3:1~01;2~000!"
	tx := parse(t, file(header+"2.01:49|2.2:0|2.000000020:caf\xe9|2.9:|2.18:OLD|odd!\r\n"))
	changed := tx.Clone()
	changed.First(2).SetText(18, "NEWER")
	if got, want := marshal(t, changed),
		file(header+"2.01:51|2.2:0|2.000000020:caf\xe9|2.9:|2.18:NEWER|odd!\r\n"); !bytes.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if tx.Text(2, 18) != "OLD" {
		t.Error("changing the clone changed the original")
	}
}

func TestContentsFollowTheRecords(t *testing.T) {
	tx := parse(t, marshal(t, small()))
	tx.Records = append(tx.Records[:2], tx.Records[3])
	tx.First(14).Data = []byte("other")
	again := parse(t, marshal(t, tx))
	if want := []an2k.Entry{{Type: 2, IDC: 0}, {Type: 14, IDC: 2}}; !reflect.DeepEqual(again.Contents(), want) {
		t.Errorf("CNT lists %v, want %v", again.Contents(), want)
	}
	if got := string(again.First(14).Data); got != "other" {
		t.Errorf("data %q", got)
	}
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	item := rapid.StringMatching(`[^\x00\x02\x03\x1c-\x1f]{0,8}`)
	value := rapid.SliceOfN(rapid.SliceOfN(item, 1, 3), 1, 3)
	rapid.Check(t, func(t *rapid.T) {
		tx := small()
		if dcs := rapid.SampledFrom([]string{"", "000", "001", "002", "003"}).Draw(t, "DCS"); dcs != "" {
			tx.First(1).Set(an2k.FieldDCS, [][]string{{dcs, "ANY"}})
		}
		r := an2k.NewTagged(rapid.IntRange(10, 99).Draw(t, "type"), 3, rapid.IntRange(1, 9).Draw(t, "width"))
		fields := rapid.MapOf(rapid.IntRange(3, 998), value).Draw(t, "fields")
		for number, subfields := range fields {
			r.Set(number, subfields)
		}
		r.Data = rapid.SliceOf(rapid.Byte()).Draw(t, "data")
		tx.Records = append(tx.Records, r)
		data, err := tx.Marshal()
		if err != nil {
			t.Fatal(err)
		}
		again, err := an2k.Parse(data)
		if err != nil {
			t.Fatal(err)
		}
		got := again.Records[4]
		for number, subfields := range fields {
			if !reflect.DeepEqual(got.Get(number), subfields) {
				t.Fatalf("field %d is %q, want %q", number, got.Get(number), subfields)
			}
		}
		if !bytes.Equal(got.Data, r.Data) {
			t.Fatalf("data %q, want %q", got.Data, r.Data)
		}
	})
}

func TestNBISReadsAChangedFile(t *testing.T) {
	tx := parse(t, read(t, "an2k/nist-2007/type-4-14-slaps.an2"))
	tx.First(2).SetText(18, "DOE,JANE")
	tx.First(4).SetInt(3, 0)
	tx.First(14).SetText(20, "A COMMENT")
	tx.Records = append(tx.Records, an2k.NewTagged(2, 4, 3))
	in, out := filepath.Join(t.TempDir(), "in.an2"), filepath.Join(t.TempDir(), "out.txt")
	if err := os.WriteFile(in, marshal(t, tx), 0o600); err != nil {
		t.Fatal(err)
	}
	command := exec.Command(testkit.NBIS(t, "an2ktool"), "-print", "all", in, out)
	command.Dir = t.TempDir()
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	printed, _ := os.ReadFile(out)
	for _, want := range []string{"DOE,JANE", "A COMMENT", "[2.002]=04"} {
		if !bytes.Contains(printed, []byte(want)) {
			t.Errorf("an2ktool does not show %s", want)
		}
	}
}
