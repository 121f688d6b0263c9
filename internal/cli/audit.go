package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/sys/atomicfile"
)

func init() {
	register(func(e *env) *cobra.Command {
		return group("audit", "Read, export and verify the log of who did what", auditList(e),
			auditExport(e), auditVerify(e), auditArchive(e))
	})
}

// queryFlags gives command the flags that choose entries, and returns their reader.
func queryFlags(command *cobra.Command) func() (audit.Query, error) {
	var q audit.Query
	var first, last string
	var kinds []string
	flags := command.Flags()
	flags.StringVar(&first, "since", "", "the first `day`, as 2026-03-01")
	flags.StringVar(&last, "until", "", "the last `day`")
	flags.StringSliceVar(&kinds, "kind", nil, "only these `kinds` of event, such as sign-in,override")
	flags.StringVar(&q.Search, "search", "", "only entries with these `words` in the user, TCN or detail")
	flags.BoolVar(&q.FailedOnly, "failed", false, "only what failed")
	flags.BoolVar(&q.SkipTraining, "no-training", false, "leave out what was done in training")
	return func() (audit.Query, error) {
		for _, typed := range kinds {
			kind := audit.Kind(strings.ToLower(strings.TrimSpace(typed)))
			if !slices.Contains(audit.Kinds(), kind) {
				return q, fmt.Errorf("There is no kind of event called %q. The kinds are %v.", typed, audit.Kinds())
			}
			q.Kinds = append(q.Kinds, kind)
		}
		err := q.Days(first, last)
		return q, err
	}
}

func auditList(e *env) *cobra.Command {
	command := &cobra.Command{
		Use: "list", Short: "List the latest entries, oldest first", Args: cobra.NoArgs,
		Example: "  livescan audit list --since 2026-03-01 --kind sign-in --failed\n" +
			"  livescan audit list --search jdoe --limit 0 --json",
	}
	query := queryFlags(command)
	limit := command.Flags().Uint("limit", 200, "how many of the latest entries to list; 0 for all")
	command.RunE = e.asAdmin(func(_ context.Context, admin station.Admin, _ []string) error {
		q, err := query()
		if err != nil {
			return err
		}
		entries, err := admin.ReadLog(q, int(*limit))
		if err != nil {
			return err
		}
		slices.Reverse(entries)
		for _, entry := range entries {
			e.printEntryOfLog(entry)
		}
		if *limit > 0 && len(entries) == int(*limit) && !command.Flags().Changed("limit") {
			e.say("These are the latest %d entries. Add --limit 0 for all.", *limit)
		}
		return e.printJSON(entries)
	})
	return command
}

func (e *env) printEntryOfLog(entry audit.Entry) {
	detail := entry.Detail
	if entry.Training {
		detail += " (training)"
	}
	e.printf("%6d  %s  %-16s %-13s %-6s %s  %s", entry.Number, entry.Time.Local().Format(time.DateTime),
		entry.User, entry.Kind, entry.Outcome(), cmp.Or(entry.Ref, "-"), detail)
}

func auditExport(e *env) *cobra.Command {
	command := &cobra.Command{
		Use: "export -o FILE", Short: "Write entries as a spreadsheet (CSV) file", Args: cobra.NoArgs,
		Example: "  livescan audit export --since 2026-03-01 --until 2026-03-31 -o march.csv",
	}
	query := queryFlags(command)
	out := command.Flags().StringP("output", "o", "", "the `file` to write")
	command.RunE = e.asAdmin(func(_ context.Context, admin station.Admin, _ []string) error {
		q, err := query()
		if err != nil {
			return err
		}
		if *out == "" {
			return errors.New("Name the file to write with -o.")
		}
		count, err := admin.ExportLog(q, saveTo(*out, atomicfile.Private))
		if err != nil {
			return err
		}
		e.printf("Entries written to %s: %d", *out, count)
		return e.printJSON(map[string]int{"entries": count})
	})
	return command
}

func auditVerify(e *env) *cobra.Command {
	var seal string
	command := &cobra.Command{
		Use: "verify", Short: "Check that no entry was altered, removed or moved", Args: cobra.NoArgs,
		Long: `Checks every entry against the one before it, and the log against its anchor in the encrypted
store. It exits with 1 if the log was tampered with.

It prints a seal. Keep that away from the station and give it to a later check: a seal
also exposes a log that was replaced together with the store.`,
		Example: "  livescan audit verify\n  livescan audit verify --seal 1042-9f3a-07c1-55de-b2a0-41e7-c9d3",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, _ []string) error {
			report, err := admin.VerifyLog(seal)
			if err != nil {
				return err
			}
			if err := e.printJSON(report); err != nil {
				return err
			}
			for _, problem := range report.Problems {
				e.say("%s", problem)
			}
			switch {
			case !report.OK:
				return errFindings
			case report.Entries == 0:
				e.printf("The audit log is empty.")
			default:
				e.printf("The audit log is intact: %d entries since %s.\nSeal: %s", report.Entries,
					report.First.Local().Format(time.DateTime), report.Seal)
			}
			if report.Earlier != "" {
				e.printf("An earlier log was set aside in %s, and is not covered by this check.", report.Earlier)
			}
			if !report.Anchored && report.Entries > 0 {
				e.printf("The encrypted store holds no anchor for this log, so a log replaced as a whole " +
					"would not show.")
			}
			return nil
		}),
	}
	command.Flags().StringVar(&seal, "seal", "", "the `seal` from an earlier check")
	return command
}

func auditArchive(e *env) *cobra.Command {
	return &cobra.Command{
		Use: "archive", Short: "Set the log aside and begin a new one", Args: cobra.NoArgs,
		Long: `Moves the audit log into a folder of its own, and begins a new log that says so. Use it
once damage has been looked into, since a damaged log fails every later check. Nothing
is deleted: give that folder to --home to read the old log.`,
		Example: "  livescan audit archive",
		RunE: e.asAdmin(func(_ context.Context, admin station.Admin, _ []string) error {
			folder, err := admin.ArchiveLog()
			if err != nil {
				return err
			}
			e.printf("The earlier log is in %s. Backups leave it out, so keep a copy.", folder)
			return e.printJSON(map[string]string{"folder": folder})
		}),
	}
}
