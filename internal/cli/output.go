package cli

import (
	"os"

	"livescan/internal/cli/console"
	"livescan/internal/station"
	"livescan/internal/sys/atomicfile"
	"livescan/nistbuild/finding"
)

// say writes one line of message or progress to standard error.
func (e *env) say(format string, args ...any) {
	console.Say(e.stderr, format, args...)
}

// printf writes one line of the result to standard output, unless JSON was asked for.
func (e *env) printf(format string, args ...any) {
	if !e.json {
		console.Say(e.stdout, format, args...)
	}
}

// printJSON writes the command's one JSON value, if it was asked for.
func (e *env) printJSON(value any) error {
	if !e.json {
		return nil
	}
	return console.WriteJSON(e.stdout, value)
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

// saveTo returns what writes an export to path.
func saveTo(path string, mode os.FileMode) station.Save {
	return func(file []byte) error { return atomicfile.Write(path, file, mode) }
}
