package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/maintenance"
	"livescan/outbox"
)

func init() {
	register(backupCommand)
	register(restoreCommand)
	register(checkCommand)
}

func backupCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use:   "backup FILE",
		Short: "Write the whole station to one encrypted file",
		Long: fmt.Sprintf(
			`Writes the drafts, outbox, responses, passwords, settings, operators and audit log to one file
that 'livescan restore' opens on any machine. The station stays in use meanwhile.
Everything is verified as it is copied, and an earlier backup is never replaced with a damaged one.

The passphrase (%d characters or more) is asked for, or read from the first line of standard
input. Nobody can open the backup without it.`, outbox.MinPassphrase),
		Example: "  livescan backup /media/usb/station.backup\n  livescan backup /srv/backup/station.backup < " +
			"passphrase.txt",
		Args: naming("the backup file to write", 1, 1),
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, args []string) error {
			passphrase, err := e.readSecret(cmd.Context(), "Passphrase", true)
			if err != nil {
				return err
			}
			if err := maintenance.New(st).Backup(args[0], passphrase); err != nil {
				return err
			}
			e.printf("The backup is in %s.", args[0])
			return e.printJSON(map[string]string{"file": args[0]})
		}),
	}
}

func restoreCommand(e *env) *cobra.Command {
	var replace bool
	command := &cobra.Command{
		Use:   "restore FILE",
		Short: "Make a backup this station",
		Long: `Restores what 'livescan backup' wrote, on this machine or another. Close the window first.
The passphrase is asked for, or read from the first line of standard input.

A restore happens whole or not at all. With --replace, the transactions, answers and drafts that
are newer than the backup are kept. What was waiting in the backup, and is not known to have been
sent or corrected since, is held for you to check: see 'livescan outbox list --trouble'.`,
		Example: "  livescan restore /media/usb/station.backup",
		Args:    naming("the backup file", 1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			home, err := station.FindHome(e.home)
			if err != nil {
				return err
			}
			if e.training {
				return errors.New(
					"A backup holds real records, and is never restored into training. Leave out --training.")
			}
			passphrase, err := e.readSecret(cmd.Context(), "Passphrase", false)
			if err != nil {
				return err
			}
			restored, err := maintenance.Restore(home, args[0], passphrase, replace)
			if err != nil {
				return asRefusal(err)
			}
			return e.reportRestored(home, restored)
		},
	}
	command.Flags().BoolVar(&replace, "replace", false, "restore over a station that already holds records")
	return command
}

func (e *env) reportRestored(home string, r outbox.Restored) error {
	if r.Aside != "" {
		e.say("What was here before is now in %s.", r.Aside)
	}
	for _, problem := range r.Problems {
		e.say("%s", problem)
	}
	if r.Kept > 0 {
		e.say("Transactions that are newer than the backup, and were kept: %d.", r.Kept)
	}
	if r.Held > 0 {
		e.say("Transactions that were waiting when the backup was made: %d. Withdraw any that were corrected or "+
			"taken back since (see 'livescan outbox list --trouble'). 'livescan outbox send' sends the rest.", r.Held)
	}
	e.printf("The station in %s is restored.", home)
	return e.printJSON(struct {
		Home     string   `json:"home"`
		Aside    string   `json:"set_aside"`
		Kept     int      `json:"kept"`
		Held     int      `json:"held"`
		Problems []string `json:"problems"`
	}{home, r.Aside, r.Kept, r.Held, list(r.Problems)})
}

func checkCommand(e *env) *cobra.Command {
	var salvage bool
	command := &cobra.Command{
		Use:   "check",
		Short: "Check that everything stored is whole",
		Long: `Decrypts every draft, transaction and response and tests the database's structure. It changes
nothing, and exits with 1 if it finds damage.

--salvage copies all that can be read into a new database and sets the damaged one aside.`,
		Example: "  livescan check\n  livescan check --salvage",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			report, err := e.checkStore(salvage)
			if err != nil {
				return err
			}
			for _, problem := range report.Problems {
				e.say("%s", problem)
			}
			e.printf("Transactions: %d. Responses: %d. Drafts: %d. Problems: %d.", report.Entries,
				report.Responses, report.Drafts, len(report.Problems))
			if len(report.Problems) > 0 && !salvage {
				err = refusal{errors.New("Restore a backup with 'livescan restore', or save what can be read with " +
					"'livescan check --salvage'.")}
			}
			return worse(err, e.printJSON(report))
		},
	}
	command.Flags().BoolVar(&salvage, "salvage", false, "save what can be read of a damaged outbox")
	return command
}

func (e *env) checkStore(salvage bool) (outbox.Report, error) {
	if !salvage {
		st, err := e.station()
		if err != nil {
			return outbox.Report{}, err
		}
		return maintenance.New(st).CheckStore()
	}
	home, err := station.FindHome(e.home)
	if err != nil {
		return outbox.Report{}, err
	}
	report, aside, err := maintenance.Salvage(home, e.training)
	if aside != "" {
		e.say("The file as it was is now in %s.", aside)
	}
	return report, err
}

func outboxPurgeCommand(e *env) *cobra.Command {
	var days int
	command := &cobra.Command{
		Use:   "purge [--days N]",
		Short: "Delete old finished transactions",
		Long: `Deletes for good the transactions that are answered, replaced or handled and in which nothing has
happened for so many days. Nothing that is waiting, unanswered, unread or in trouble is deleted.
With delivery.keep_days set, the window and 'outbox send' do this by themselves.`,
		Example: "  livescan outbox purge --days 90",
		Args:    cobra.NoArgs,
		RunE: e.atStation(func(cmd *cobra.Command, st *station.Station, _ []string) error {
			if !cmd.Flags().Changed("days") {
				if days = st.Settings.Delivery.KeepDays; days == 0 {
					return errors.New("This station keeps its records forever. Say how many days to keep with --days.")
				}
			}
			purged, err := maintenance.New(st).Purge(days)
			if err != nil {
				return err
			}
			e.printf("Records deleted: %d.", purged)
			return e.printJSON(map[string]int{"purged": purged})
		}),
	}
	command.Flags().IntVar(&days, "days", 0, "keep this `many` days (default delivery.keep_days)")
	return command
}

func outboxKeyCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use:   "key [file|keyring]",
		Short: "Show or choose where the encryption key is kept",
		Long: `The key is in the system's keyring if one was unlocked when the station was first used, and
otherwise in a file that only its owner can read. Move it to the file if commands must run
outside the desktop session, as from cron.`,
		Example:   "  livescan outbox key\n  livescan outbox key file",
		ValidArgs: []string{"file", "keyring"},
		Args:      cobra.MatchAll(naming("file or keyring", 0, 1), cobra.OnlyValidArgs),
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, args []string) error {
			if len(args) > 0 {
				if err := maintenance.New(st).MoveKey(args[0] == "keyring"); err != nil {
					return err
				}
			}
			inKeyring, err := st.Store.KeyInKeyring()
			if err != nil {
				return err
			}
			place := map[bool]string{true: "keyring", false: "file"}[inKeyring]
			e.printf("%s", place)
			return e.printJSON(map[string]string{"key": place})
		}),
	}
}
