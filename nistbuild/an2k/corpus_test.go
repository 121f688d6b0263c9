package an2k_test

import (
	"bytes"
	"fmt"
	"os"
	"strings"
	"testing"

	"livescan/internal/testkit"
	"livescan/nistbuild/an2k"
)

func read(tb testing.TB, name string) []byte {
	tb.Helper()
	data, err := os.ReadFile(testkit.Shared(tb, "corpus", name))
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func table(tb testing.TB, name string) (rows [][]string) {
	tb.Helper()
	for line := range strings.Lines(string(read(tb, "expected/"+name))) {
		rows = append(rows, strings.Split(strings.TrimSuffix(line, "\n"), "\t"))
	}
	return rows[1:]
}

func parse(tb testing.TB, data []byte) *an2k.Transaction {
	tb.Helper()
	t, err := an2k.Parse(data)
	if err != nil {
		tb.Fatal(err)
	}
	return t
}

func marshal(tb testing.TB, t *an2k.Transaction) []byte {
	tb.Helper()
	data, err := t.Marshal()
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

func listing(t *an2k.Transaction) string {
	list := "1"
	for _, r := range t.Records[1:] {
		list += fmt.Sprintf(" %d:%d", r.Type, r.IDC())
	}
	return list
}

func TestCorpusOpensAndWritesBack(t *testing.T) {
	if got := parse(t, read(t, "an2k/nist-2007/type-7-latent.an2")).First(7); got.Layout() != an2k.Fingerprint ||
		got.Text(6) != "800" {
		t.Errorf("a Type-7 shaped like Type-4 reads as %v", got.Fields())
	}
	if got := parse(t, read(t, "an2k/nist-2007/type-14-amp-nqm-utf8.an2")).Text(2, 3); !strings.HasSuffix(got, "華裔") {
		t.Errorf("NIST's UTF-8 sample reads as %q", got)
	}
	for _, row := range table(t, "an2k.tsv") {
		t.Run(row[0], func(t *testing.T) {
			data := read(t, row[0])
			tx := parse(t, data)
			if got := listing(tx); got != row[3] {
				t.Errorf("records %s, want %s", got, row[3])
			}
			if got := tx.Text(1, 4); got != row[2] {
				t.Errorf("TOT %q, want %q", got, row[2])
			}
			if !bytes.Equal(marshal(t, tx), data) {
				t.Error("it does not write back byte for byte")
			}
		})
	}
}
