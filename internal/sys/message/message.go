// Package message makes English sentences that keep their format and arguments,
// so that the window can say them in another language by looking the format up.
package message

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// Text is a sentence, or an argument of one. Its JSON form is stored.
type Text struct {
	English string `json:"english"`
	// Format is empty for a constant, which is looked up whole.
	Format string `json:"format,omitempty"`
	Args   []Text `json:"args,omitempty"`
	// Number is the value of an argument that is one, in digits.
	Number string `json:"number,omitempty"`
}

func (t Text) String() string { return t.English }

// Sprintf is fmt.Sprintf for words that the window may show.
func Sprintf(format string, args ...any) Text {
	return newText(fmt.Sprintf(format, args...), format, args)
}

func newText(english, format string, args []any) Text {
	if english == format {
		return Text{English: english}
	}
	t := Text{English: english, Format: format}
	for _, arg := range args {
		t.Args = append(t.Args, Of(arg))
	}
	return t
}

// Of returns the words of a Text, an error, a constant or any other argument of a format.
func Of(arg any) Text {
	switch arg := arg.(type) {
	case Text:
		return arg
	case error:
		return ofError(arg)
	}
	t := Text{English: fmt.Sprint(arg)}
	switch value := reflect.ValueOf(arg); {
	case value.Kind() == reflect.Slice && value.Type().Elem().Kind() == reflect.Uint8:
		t.English = string(value.Bytes())
	case value.CanInt():
		t.Number = strconv.FormatInt(value.Int(), 10)
	case value.CanUint():
		t.Number = strconv.FormatUint(value.Uint(), 10)
	case value.CanFloat():
		t.Number = strconv.FormatFloat(value.Float(), 'g', -1, value.Type().Bits())
	}
	return t
}

// Join is strings.Join for parts that are each translated.
func Join[T any](parts []T, separator string) Text {
	verbs, args := make([]string, len(parts)), make([]any, len(parts))
	for i, part := range parts {
		verbs[i], args[i] = "%s", Of(part)
	}
	return Sprintf(strings.Join(verbs, separator), args...)
}

// Map returns t with change made to its English and to each argument, so that it holds in every language.
func (t Text) Map(change func(string) string) Text {
	changed := Text{English: change(t.English), Format: t.Format}
	if changed.English == t.English {
		changed.Number = t.Number
	}
	for _, arg := range t.Args {
		changed.Args = append(changed.Args, arg.Map(change))
	}
	return changed
}

// Pack returns t as a string: the Wording that a public, comparable or stored struct keeps beside its English.
func (t Text) Pack() string {
	if t.Format == "" {
		return ""
	}
	packed, _ := json.Marshal(t) // strings cannot fail
	return string(packed)
}

// Unpack undoes Pack. It returns english as a constant if packed is empty, damaged or of another sentence.
func Unpack(english, packed string) Text {
	var t Text
	if json.Unmarshal([]byte(packed), &t) != nil || t.English != english {
		return Text{English: english}
	}
	return t
}
