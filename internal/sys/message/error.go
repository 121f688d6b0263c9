package message

import (
	"errors"
	"fmt"
	"strings"
)

type textError struct {
	text  Text
	cause error
}

func (e *textError) Error() string { return e.text.English }
func (e *textError) Unwrap() error { return e.cause }

// Errorf is fmt.Errorf for an error that the window may show.
func Errorf(format string, args ...any) error {
	err := fmt.Errorf(format, args...)
	text := newText(err.Error(), format, args)
	if _, several := err.(interface{ Unwrap() []error }); several {
		return text.Wrap(err)
	}
	return text.Wrap(errors.Unwrap(err))
}

// Err returns an error that says t.
func (t Text) Err() error { return t.Wrap(nil) }

// Wrap returns an error that says t alone, and in which errors.Is and errors.As find cause.
func (t Text) Wrap(cause error) error { return &textError{t, cause} }

// ofError also finds the words under errors.Join, and under an error that repeats or prefixes what it wraps.
func ofError(err error) Text {
	english := fmt.Sprint(err)
	switch err := err.(type) { //nolint:errorlint // each layer has its own words
	case *textError:
		return err.text
	case interface{ Unwrap() []error }:
		if lines := Join(err.Unwrap(), "\n"); lines.English == english {
			return lines
		}
	case interface{ Unwrap() error }:
		cause := Of(err.Unwrap())
		if cause.English == english {
			return cause
		}
		if before, ok := strings.CutSuffix(english, ": "+cause.English); ok {
			return Sprintf("%s: %v", before, cause)
		}
	}
	return Text{English: english}
}
