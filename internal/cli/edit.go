package cli

import (
	"errors"
	"time"

	"github.com/spf13/cobra"

	"livescan/internal/sys/atomicfile"
)

func init() { register(editCommand) }

func editCommand(e *env) *cobra.Command {
	var out, profileName string
	var assignments []string
	command := &cobra.Command{
		Use:   "edit FILE [--set NAM=VALUE]... -o OUT",
		Short: "Change text fields of a transaction",
		Long: `Writes a copy of a transaction with text fields changed. Images and every other
field keep their bytes; with no --set, OUT equals FILE.

A field is named by mnemonic or tag, with @N to choose record N. Its value is read
as in a form: dates, heights and codes as people type them. Give a field several
times to repeat it, JSON for one with several items, or nothing to remove it.
A change that breaks a rule of the profile is refused, and nothing is written.`,
		Example: `  livescan edit in.eft --set "NAM=Doe, Jane" --set DOB=4/12/1985 -o out.eft
  livescan edit in.eft --set AKA=DOE,JO --set AKA=ROE,JO --set OCP= -o out.eft
  livescan edit in.eft --set 'ASL={"DOO": "2024-03-01", "AOL": "larceny"}' -o out.eft`,
		Args: oneTransaction,
		RunE: func(_ *cobra.Command, args []string) error {
			if out == "" {
				return errors.New("Name the file to write with -o.")
			}
			t, err := readTransaction(args[0])
			if err != nil {
				return err
			}
			p, err := namedOrFitting(profileName, t)
			if err != nil {
				return err
			}
			findings, err := e.files().Edit(t, p, assignments, time.Now(), saveTo(out, atomicfile.Private))
			if err != nil {
				return err
			}
			return e.conclude(findingsResult{p.Name, findings}, findings)
		},
	}
	command.Flags().StringVarP(&out, "output", "o", "", "the file to write; it may be FILE itself")
	command.Flags().StringArrayVar(&assignments, "set", nil, "a change, as FIELD=VALUE")
	command.Flags().StringVar(&profileName, "profile", "",
		"the profile whose rules apply (default: the one that fits the file)")
	return command
}
