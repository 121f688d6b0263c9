// Package finding is the common report of every check: a field rule, a print
// check, a roll fault or a scanner test.
package finding

import (
	"fmt"
	"slices"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finger"
)

// Severity says whether a finding stops the work or only advises.
type Severity string

// The two severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
)

// Finding is one result of a check. Its JSON form is part of the command line's contract.
type Finding struct {
	Severity Severity `json:"severity"`
	// Code is the MEFTS Appendix H code where one fits, else a short lower-case name.
	Code string `json:"code"`
	// Field is a tag with a three-digit field number, such as "2.022".
	Field    string          `json:"field,omitempty"`
	Position finger.Position `json:"position,omitempty"`
	// Record counts a transaction's records from 1, to tell apart several of one type.
	Record int `json:"record,omitempty"`
	// Message names the cause and the fix.
	Message string `json:"message"`
	// Wording holds the format and arguments of Message, for translation. It is opaque, and
	// is ignored once Message is changed.
	Wording string `json:"-"`
}

// Errorf returns a finding that stops the work.
func Errorf(code, format string, args ...any) Finding {
	return newFinding(Error, code, message.Sprintf(format, args...))
}

// Warnf returns a finding that advises.
func Warnf(code, format string, args ...any) Finding {
	return newFinding(Warning, code, message.Sprintf(format, args...))
}

func newFinding(severity Severity, code string, text message.Text) Finding {
	return Finding{Severity: severity, Code: code, Message: text.English, Wording: text.Pack()}
}

// Err returns f's message as an error, which can also be an argument of another message.
func (f Finding) Err() error { return message.Unpack(f.Message, f.Wording).Err() }

// InField returns f attached to the field with the given tag.
func (f Finding) InField(tag string) Finding {
	f.Field = tag
	return f
}

// InRecord returns f attached to the nth record of a transaction.
func (f Finding) InRecord(n int) Finding {
	f.Record = n
	return f
}

// At returns f attached to a finger position.
func (f Finding) At(p finger.Position) Finding {
	f.Position = p
	return f
}

// IsError reports whether f stops the work.
func (f Finding) IsError() bool { return f.Severity == Error }

// String formats f as one line for a terminal.
func (f Finding) String() string {
	place := ""
	if f.Field != "" {
		place += " " + f.Field
	}
	if f.Position != 0 {
		place += fmt.Sprintf(" %02d (%s)", int(f.Position), f.Position.Name())
	}
	return fmt.Sprintf("%s %s%s: %s", f.Severity, f.Code, place, f.Message)
}

// List is the findings of one check, in the order found.
type List []Finding

// HasErrors reports whether any finding stops the work.
func (l List) HasErrors() bool { return slices.ContainsFunc(l, Finding.IsError) }

// Errors returns the findings that stop the work.
func (l List) Errors() List { return l.Where(Finding.IsError) }

// Where returns the findings that keep accepts.
func (l List) Where(keep func(Finding) bool) List {
	var kept List
	for _, f := range l {
		if keep(f) {
			kept = append(kept, f)
		}
	}
	return kept
}

// At returns a copy of l with every finding attached to a finger position.
func (l List) At(p finger.Position) List {
	placed := make(List, len(l))
	for i, f := range l {
		placed[i] = f.At(p)
	}
	return placed
}
