// Package console is what all commands share: how they speak, are interrupted and end.
package console

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"time"
	"unicode"
)

// Exit codes, as scripts rely on them.
const (
	ExitClean    = 0
	ExitFindings = 1 // the input was read and breaks a rule or fails a check
	ExitUnusable = 2 // wrong usage or unreadable input
)

// ErrInterrupted ends a command that was told to stop.
var ErrInterrupted = errors.New("Interrupted.")

// A Refusal is an error that ends a command with exit 1: the input was read and is not acceptable.
type Refusal interface {
	error
	Refused()
}

// Conclude reports how a command ended, and returns its exit code.
func Conclude(stderr io.Writer, err error) int {
	if err == nil {
		return ExitClean
	}
	Say(stderr, "livescan: %v", err)
	if _, refused := errors.AsType[Refusal](err); refused {
		return ExitFindings
	}
	return ExitUnusable
}

// interruptGrace is how long a command may take to wind up. One that is stuck on a pipe
// or a dead network folder is then ended, which every store survives as it does a crash.
const interruptGrace = 10 * time.Second

// Interruptible returns a context that Ctrl+C or SIGTERM cancels, until release is called.
func Interruptible(stderr io.Writer) (ctx context.Context, release func()) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	disarm := context.AfterFunc(ctx, func() {
		stop() // a second Ctrl+C ends the program at once
		time.Sleep(interruptGrace)
		os.Exit(Conclude(stderr, ErrInterrupted))
	})
	return ctx, func() {
		disarm()
		stop()
	}
}

// Say writes one line, and keeps text from a user's file from acting on the terminal.
func Say(w io.Writer, format string, args ...any) {
	fmt.Fprintln(w, strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, fmt.Sprintf(format, args...)))
}

// WriteJSON writes a command's one JSON value.
func WriteJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// ReplacesInput reports whether two names on a command line are one file.
func ReplacesInput(output, input string) bool {
	outputInfo, err := os.Stat(output)
	if err != nil {
		return false
	}
	inputInfo, err := os.Stat(input)
	return err == nil && os.SameFile(outputInfo, inputInfo)
}
