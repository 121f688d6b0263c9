package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"livescan/internal/sys/textfile"
)

const maxSecretBytes = 4096

// readSecret reads a password from the terminal, unseen and twice if it is a new one, or else from
// standard input. It is never an argument, which other users and the shell's history could see.
func (e *env) readSecret(ctx context.Context, name string, isNew bool) (string, error) {
	if !term.IsTerminal(int(os.Stdin.Fd())) {
		return untilInterrupted(ctx, func() (string, error) { return pipedSecret(name) })
	}
	secret, err := e.promptSecret(ctx, name+": ")
	if err != nil || !isNew {
		return secret, err
	}
	again, err := e.promptSecret(ctx, name+" again: ")
	if err == nil && again != secret {
		err = errors.New("The two do not match. Nothing was changed.")
	}
	return secret, err
}

func pipedSecret(name string) (string, error) {
	data, err := io.ReadAll(io.LimitReader(os.Stdin, maxSecretBytes))
	if err != nil {
		return "", err
	}
	text, err := textfile.Decode(data)
	line, _, _ := strings.Cut(strings.ReplaceAll(text, "\r", "\n"), "\n")
	if err != nil || line == "" {
		return "", fmt.Errorf(
			"No %s was given. Run this in a terminal, or give it as the first line of standard input.",
			strings.ToLower(name))
	}
	return line, nil
}

func (e *env) promptSecret(ctx context.Context, prompt string) (string, error) {
	terminal := int(os.Stdin.Fd())
	state, err := term.GetState(terminal)
	if err != nil {
		return "", err
	}
	defer func() {
		_ = term.Restore(terminal, state) // an interrupt would leave the echo off
		fmt.Fprintln(e.stderr)
	}()
	fmt.Fprint(e.stderr, prompt)
	return untilInterrupted(ctx, func() (string, error) {
		typed, err := term.ReadPassword(terminal)
		return string(typed), err
	})
}

// untilInterrupted lets Ctrl+C end a read that would otherwise wait forever.
func untilInterrupted(ctx context.Context, read func() (string, error)) (string, error) {
	var text string
	done := make(chan error, 1)
	go func() {
		var err error
		text, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return text, err
	case <-ctx.Done():
		return "", errors.New("Interrupted. Nothing was changed.")
	}
}
