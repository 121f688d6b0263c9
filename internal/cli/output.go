package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"unicode"

	"livescan/internal/station"
	"livescan/internal/sys/atomicfile"
	"livescan/nistbuild/finding"
)

// say writes one line of message or progress to standard error.
func (e *env) say(format string, args ...any) {
	fmt.Fprintln(e.stderr, printable(fmt.Sprintf(format, args...)))
}

// printf writes one line of the result to standard output, unless JSON was asked for.
func (e *env) printf(format string, args ...any) {
	if !e.json {
		fmt.Fprintln(e.stdout, printable(fmt.Sprintf(format, args...)))
	}
}

// printJSON writes the command's one JSON value, if it was asked for.
func (e *env) printJSON(value any) error {
	if !e.json {
		return nil
	}
	encoder := json.NewEncoder(e.stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// conclude ends a checking command: it prints result as JSON or the findings
// as text, and asks for exit 1 if any finding is an error.
func (e *env) conclude(result any, findings finding.List) error {
	if err := e.printJSON(result); err != nil {
		return err
	}
	if !e.json {
		for _, f := range findings {
			e.say("%s", f)
		}
	}
	if findings.HasErrors() {
		return errFindings
	}
	return nil
}

// printable keeps text from a user's file from acting on the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// saveTo returns what writes an export to path.
func saveTo(path string, mode os.FileMode) station.Save {
	return func(file []byte) error { return atomicfile.Write(path, file, mode) }
}
