package message_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"

	"livescan/internal/sys/message"
)

var french = message.Catalog{DecimalMark: ",", Entries: map[string]string{
	"left thumb":          "pouce gauche",
	"it is locked":        "il est verrouillé",
	"The %s is dry.":      "%s sec.",
	"Correct %q and %s.":  "Corrigez « %q » et %#s.",
	"%.1f of %02d, 0x%X.": "%[2]d : %.1[1]f, 0x%[3]X.",
	"cannot open: %w":     "ouverture impossible : %w",
	"%s: %v":              "%#s : %v",
}}

func TestTranslate(t *testing.T) {
	locked := errors.New("it is locked")
	for _, test := range []struct {
		said any
		want string
	}{
		{"Left thumb", "Pouce gauche"},
		{"Something new", "Something new"},
		{message.Sprintf("The %s is dry.", "left thumb"), "Pouce gauche sec."},
		{message.Sprintf("Correct %q and %s.", "left thumb", "left thumb"), "Corrigez « left thumb » et left thumb."},
		{message.Sprintf("Correct %q and %s.", 'é', []byte("100%d")), "Corrigez « é » et 100%d."},
		{message.Sprintf("%.1f of %02d, 0x%X.", float32(1.5), 7, byte(30)), "7 : 1,5, 0x1E."},
		{message.Sprintf("New %q: %s", "a", "left thumb"), `New "a": pouce gauche`},
		{message.Join([]string{"left thumb", "b"}, ", "), "pouce gauche, b"},
		{errors.Join(message.Errorf("cannot open: %w", locked), io.EOF),
			"ouverture impossible : il est verrouillé\nEOF"},
		{&fs.PathError{Op: "open", Path: "a", Err: locked}, "open a : il est verrouillé"},
	} {
		text := message.Of(test.said)
		if got := (message.Catalog{}).Translate(text); got != fmt.Sprint(test.said) {
			t.Errorf("%v is %q in English", test.said, got)
		}
		if got := french.Translate(message.Unpack(text.English, text.Pack())); got != test.want {
			t.Errorf("%v: got %q, want %q", test.said, got, test.want)
		}
	}
}

func TestUnpackIgnoresWhatDoesNotFit(t *testing.T) {
	for _, packed := range []string{"", "{", message.Sprintf("The %s is dry.", "left thumb").Pack()} {
		if got := french.Translate(message.Unpack("Changed.", packed)); got != "Changed." {
			t.Errorf("with %q it became %q", packed, got)
		}
	}
}

func TestErrorfWrapsAsFmtDoes(t *testing.T) {
	if err := message.Errorf("a: %w", io.EOF); errors.Unwrap(err) != io.EOF { //nolint:errorlint // exactly one layer
		t.Error("%w does not wrap")
	}
	if err := message.Errorf("%w, %w", io.EOF, fs.ErrExist); !errors.Is(err, io.EOF) || !errors.Is(err, fs.ErrExist) {
		t.Error("one of two causes is lost")
	}
	if errors.Is(message.Errorf("a: %v", io.EOF), io.EOF) {
		t.Error("an error is wrapped without being asked")
	}
}

func TestMapReachesEveryArgument(t *testing.T) {
	text := message.Of(message.Errorf("cannot open: %w", message.Errorf("%s %d", "pin 1234", 1234)))
	if packed := text.Map(strings.NewReplacer("1234", "***").Replace).Pack(); strings.Contains(packed, "1234") {
		t.Error(packed)
	}
}
