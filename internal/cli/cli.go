// Package cli is the command line. Each command lives in its own file and registers itself.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"sync"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

// Exit codes, as scripts rely on them.
const (
	exitClean    = 0
	exitFindings = 1 // the input was read and breaks a rule or fails a check
	exitUnusable = 2 // wrong usage or unreadable input
)

// errFindings ends a command with exit 1 after it has reported why.
var errFindings = errors.New("a check failed")

var errInterrupted = errors.New("Interrupted.")

// interruptGrace is how long a command may take to wind up. One that is stuck on a pipe
// or a dead network folder is then ended, which every store survives as it does a crash.
const interruptGrace = 10 * time.Second

// refusal is an error that ends a command with exit 1: the input was read and is not acceptable.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }

// env is what every command shares: the global flags and the output streams.
type env struct {
	home           string
	json, training bool
	stdout, stderr io.Writer
	// unlogged keeps the warning about the audit log to one line.
	unlogged sync.Once
}

var commands []func(*env) *cobra.Command

// register adds a top-level command; each command's file calls it from init.
func register(command func(*env) *cobra.Command) { commands = append(commands, command) }

// Run executes one command line and returns its exit code.
func Run(args []string, stdout, stderr io.Writer, window Window) int {
	e := &env{stdout: stdout, stderr: stderr}
	root := rootCommand(e, window)
	if runtime.GOOS == "windows" {
		explainDoubleClick(window)
		args = expandWildcards(root, args)
	}
	root.SetArgs(args)
	root.SetOut(stdout)
	root.SetErr(stderr)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	defer context.AfterFunc(ctx, func() {
		stop() // a second Ctrl+C ends the program at once
		time.Sleep(interruptGrace)
		os.Exit(e.exitCode(errInterrupted))
	})()
	return e.exitCode(root.ExecuteContext(ctx))
}

func (e *env) exitCode(err error) int {
	if err == nil {
		return exitClean
	}
	if errors.Is(err, errFindings) {
		return exitFindings
	}
	e.say("livescan: %v", err)
	if _, refused := errors.AsType[refusal](err); refused {
		return exitFindings
	}
	return exitUnusable
}

// group returns a command that only holds subcommands, and is wrong usage by itself.
func group(use, short string, subcommands ...*cobra.Command) *cobra.Command {
	command := &cobra.Command{
		Use: use, Short: short, Args: cobra.ArbitraryArgs,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) > 0 {
				return fmt.Errorf("unknown command %q: see '%s --help'", args[0], cmd.CommandPath())
			}
			return fmt.Errorf("name a command: see '%s --help'", cmd.CommandPath())
		},
	}
	for _, sub := range subcommands {
		command.AddCommand(sub)
		if command.Example == "" {
			command.Example = sub.Example
		}
	}
	return command
}
