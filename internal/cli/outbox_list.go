package cli

import (
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"livescan/outbox"
)

const minuteLayout = "2006-01-02 15:04"

// listedEntry adds what depends on the time, or on several responses.
type listedEntry struct {
	outbox.Entry
	Delayed bool `json:"delayed"`
	Overdue bool `json:"overdue"`
	Trouble bool `json:"trouble"`
	Unread  bool `json:"unread"`
	// Doubts gathers those of all the responses.
	Doubts []outbox.Doubt `json:"doubts"`
}

func listed(entry outbox.Entry, now time.Time) listedEntry {
	return listedEntry{entry, entry.Delayed(), entry.Overdue(now), entry.Trouble(now), entry.Unread(),
		list(entry.Doubts())}
}

func (l listedEntry) note() string {
	switch {
	case l.Has(outbox.ResultLatentMatch):
		return "The prints match a latent print from an unsolved case."
	case l.CorrectionWithdrawn:
		return "Its correction " + l.ReplacedBy + " was withdrawn."
	case l.ReplacedBy != "" && l.Trouble:
		return "Resubmitted as " + l.ReplacedBy + ", and has an answer that needs attention."
	case l.ReplacedBy != "":
		return "Resubmitted as " + l.ReplacedBy
	case l.LastError != "":
		return l.LastError
	case l.Twin != "":
		return "The agency has also answered " + l.Twin + ", which this corrects. Call the agency."
	case l.Delayed:
		return "Delayed: this is not a clean record yet."
	case len(l.Doubts) > 0 && l.State != outbox.Identified && l.State != outbox.Rejected:
		return "Not a clean record. " + l.Doubts[0].Explanation()
	case l.Overdue && !l.Unread:
		return "No result in two hours. Ask the agency."
	case l.OtherName() != "":
		return "On file as " + l.OtherName()
	case l.Unread && l.State == outbox.Identified:
		return "Nobody has read the answer yet."
	case l.Has(outbox.ResultNotIdentified) && l.State == outbox.Sent:
		return "Not a clean record. Read every answer."
	case l.Trouble:
		return "The agency's answer needs attention."
	}
	return ""
}

func outboxListCommand(e *env) *cobra.Command {
	var query outbox.Query
	var states []string
	command := &cobra.Command{
		Use:   "list",
		Short: "List the transactions, newest first",
		Example: "  livescan outbox list --json\n  livescan outbox list --trouble\n" +
			"  livescan outbox list --search doe --state rejected",
		Args: cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			for _, state := range states {
				if !slices.Contains(outbox.States(), outbox.State(state)) {
					return fmt.Errorf("There is no state %q. The states are %v.", state, outbox.States())
				}
				query.States = append(query.States, outbox.State(state))
			}
			if query.Limit < 0 {
				return fmt.Errorf("--limit cannot be %d. Give the number of transactions to list.", query.Limit)
			}
			st, err := e.station()
			if st == nil { // faulty settings do not hide the outbox
				return err
			}
			entries, _, err := st.Store.List(query)
			if err != nil {
				return err
			}
			rows, lines := []listedEntry{}, []string{"TCN\tSTATE\tTYPE\tNAME\tQUEUED\tTRIES\tNOTE"}
			for _, entry := range entries {
				row := listed(entry, time.Now())
				rows = append(rows, row)
				lines = append(lines, fmt.Sprintf("%s\t%s\t%s\t%s\t%s\t%d\t%s", row.TCN, row.State,
					row.Type, row.Name, row.QueuedAt.Local().Format(minuteLayout), row.Attempts, row.note()))
			}
			e.printTable(lines, "There are no transactions to list.")
			return e.printJSON(rows)
		},
	}
	flags := command.Flags()
	flags.StringVar(&query.Search, "search", "", "only those with these `words` in the name, OBTN or TCN")
	flags.StringSliceVar(&states, "state", nil, "only those in this `state`")
	flags.BoolVar(&query.Trouble, "trouble", false, "only those that need someone")
	flags.IntVar(&query.Limit, "limit", 0, "at most this `many`")
	return command
}

// printTable aligns a heading and rows of tab-separated cells.
func (e *env) printTable(lines []string, ifEmpty string) {
	if len(lines) == 1 {
		e.printf("%s", ifEmpty)
		return
	}
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, strings.Join(lines, "\n"))
	_ = table.Flush() // a Builder takes everything
	for line := range strings.Lines(text.String()) {
		e.printf("%s", strings.TrimRight(line, " \n"))
	}
}
