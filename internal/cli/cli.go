// Package cli is the command line. Each command lives in its own file and registers itself.
package cli

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync"

	"github.com/spf13/cobra"

	"livescan/internal/cli/console"
)

// errFindings ends a command with exit 1 after it has reported why.
var errFindings = errors.New("a check failed")

// refusal is an error that ends a command with exit 1: the input was read and is not acceptable.
type refusal struct{ error }

func (r refusal) Unwrap() error { return r.error }
func (refusal) Refused()        {}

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

	ctx, release := console.Interruptible(stderr)
	defer release()
	err := root.ExecuteContext(ctx)
	if errors.Is(err, errFindings) {
		return console.ExitFindings
	}
	return console.Conclude(stderr, err)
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
