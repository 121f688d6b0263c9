package textfile

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestEveryEncodingGivesTheSameText(t *testing.T) {
	const text = "{\"NAM\": \"Sämple, Aléx – O’Œ\"}\r\n"
	for name, enc := range map[string]encoding.Encoding{
		"UTF-8":              unicode.UTF8,
		"UTF-8 with mark":    unicode.UTF8BOM,
		"UTF-16LE with mark": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE with mark": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE":           unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE":           unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"Windows-1252":       charmap.Windows1252,
	} {
		data, err := enc.NewEncoder().Bytes([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Decode(data); got != text || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestUnreadableTextIsRefused(t *testing.T) {
	for data, want := range map[string]error{
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR": errNotText,
		"\xff\xfe\x00\x00a\x00\x00\x00":       errUTF32,
		"\xff\xfea\x00b":                      errDamaged,
		"\xff\xfe\x00\xd8a\x00":               errDamaged,
		"\xef\xbb\xbfS\xe4mple":               errDamaged,
		"Qu\xe9bec S\xc3\xbbret\xc3\xa9":      errDamaged,
		"\xc8\xe2\xe0\xed":                    errCodePage,
		"Qu\x82bec":                           errCodePage,
		"Qu\x8ebec":                           errCodePage,
	} {
		if _, err := Decode([]byte(data)); !errors.Is(err, want) {
			t.Errorf("%q: got %v, want %v", data, err, want)
		}
	}
}

func TestReadKeepsToItsLimit(t *testing.T) {
	path := filepath.Join(t.TempDir(), "text")
	if err := os.WriteFile(path, []byte(strings.Repeat("a", 2048)), 0o600); err != nil {
		t.Fatal(err)
	}
	if text, err := Read(path, 2048); len(text) != 2048 || err != nil {
		t.Errorf("at the limit: %d bytes, %v", len(text), err)
	}
	if _, err := Read(path, 1024); err == nil || !strings.Contains(err.Error(), "1 KB") {
		t.Errorf("over the limit: %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00"))
	f.Add([]byte("S\xe4mple"))
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := Decode(data); err == nil && !utf8.ValidString(text) {
			t.Errorf("%q is not UTF-8", text)
		}
	})
}

func TestMixedEncodingsAreRefusedByLine(t *testing.T) {
	if _, err := Decode([]byte("a = \"\xc3\xa9\"\r\n\r\nb = \"\xe9\"")); err == nil ||
		!strings.HasPrefix(err.Error(), "Line 3:") {
		t.Error(err)
	}
	// In Windows-1252, a capital with an accent and then an apostrophe happens to be valid UTF-8.
	if text, err := Decode([]byte("JOS\xc9\x92S CAF\xc9")); text != "JOSÉ’S CAFÉ" || err != nil {
		t.Error(text, err)
	}
}
