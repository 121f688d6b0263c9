package cli

import (
	"bytes"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"livescan/internal/cli/console"
)

var (
	// exampleCall finds each use of the program in an example, up to the shell's next operator.
	exampleCall = regexp.MustCompile(`(?m)(?:^|[ (])livescan\b((?:"[^"]*"|'[^']*'|\\\n|[^|&;<>#)\n])*)`)
	shellWord   = regexp.MustCompile(`(?:"[^"]*"|'[^']*'|[^\s\\]|\\\S)+`)
)

func eachCommand(command *cobra.Command, visit func(*cobra.Command)) {
	visit(command)
	for _, sub := range command.Commands() {
		eachCommand(sub, visit)
	}
}

func TestEveryCommandsHelpShowsAnExampleOfIt(t *testing.T) {
	eachCommand(rootCommand(&env{}, nil), func(command *cobra.Command) {
		path := command.CommandPath()
		var stdout, stderr bytes.Buffer
		code := Run(append(strings.Fields(path)[1:], "--help"), &stdout, &stderr, nil)
		_, examples, _ := strings.Cut(stdout.String(), "\nExamples:\n")
		examples, _, _ = strings.Cut(examples, "\nFlags:\n")
		if code != console.ExitClean || stderr.Len() > 0 || command.Short == "" || !strings.Contains(examples, path) {
			t.Errorf("%s --help: exit %d, no summary or example in\n%s%s", path, code, &stdout, &stderr)
		}
	})
}

func TestEveryExampleIsRightUsage(t *testing.T) {
	eachCommand(rootCommand(&env{}, nil), func(command *cobra.Command) {
		calls := exampleCall.FindAllStringSubmatch(command.Example, -1)
		if len(calls) == 0 {
			t.Errorf("%s: no example calls livescan", command.CommandPath())
		}
		for _, call := range calls {
			words := shellWord.FindAllString(call[1], -1)
			for i, word := range words {
				words[i] = strings.Trim(word, `"'`)
			}
			if err := checkUsage(words); err != nil {
				t.Errorf("livescan%s: %v", call[1], err)
			}
		}
	})
}

func checkUsage(words []string) error {
	command, rest, err := rootCommand(&env{}, nil).Find(words)
	if err != nil {
		return err
	}
	if err := command.ParseFlags(rest); err != nil {
		return err
	}
	args := command.Flags().Args()
	if command.HasParent() && command.HasSubCommands() && len(args) > 0 {
		return cobra.NoArgs(command, args)
	}
	if err := command.ValidateArgs(args); err != nil {
		return err
	}
	return command.ValidateRequiredFlags()
}
