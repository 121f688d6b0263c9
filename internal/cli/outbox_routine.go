package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/outbox"
)

type listedWording struct {
	ID string `json:"id"`
	outbox.Wording
}

func outboxRoutineCommand(e *env) *cobra.Command {
	var remove string
	command := &cobra.Command{
		Use:   "routine [TCN | --remove ID]",
		Short: "Mark an agency's wording as routine, or list those that are",
		Long: `A "not identified" that holds text which livescan does not know is in doubt, since the text may
tell of a delay or a record. If an agency writes the same on every clean record, read one such answer
with 'livescan outbox show', and name its TCN here. Every answer from that agency with exactly that
wording, whatever its name, date and TCN, then counts as clean, the stored ones too.

With no TCN, it lists the routine wordings. --remove takes one back, and flags its answers again.`,
		Example: "  livescan outbox routine 260314093000-000042-K7Q2M9XA\n  livescan outbox routine --remove 9f3a07c1",
		Args:    naming("one TCN", 0, 1),
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, args []string) error {
			wordings, err := chosenWordings(st, args, remove)
			if err != nil {
				return err
			}
			rows, lines := []listedWording{}, []string{"ID\tAGENCY\tFIELD\tWORDING"}
			for _, w := range wordings {
				rows = append(rows, listedWording{w.ID(), w})
				lines = append(lines, fmt.Sprintf("%s\t%s\t%s\t%s", w.ID(), w.Agency, w.Field, w.Text))
			}
			e.printTable(lines, "No wording is marked as routine.")
			if len(args) > 0 || remove != "" {
				changed, err := delivery.NewOutbox(st).MarkRoutine(wordings, remove == "")
				if err != nil {
					return err
				}
				e.printf("Transactions whose state has changed: %d.", changed)
			}
			return e.printJSON(rows)
		}),
	}
	command.Flags().StringVar(&remove, "remove", "", "take back the wording with this `ID`")
	return command
}

func chosenWordings(st *station.Station, tcns []string, id string) ([]outbox.Wording, error) {
	if len(tcns) > 0 && id != "" {
		return nil, errors.New("Name a TCN or give --remove, not both.")
	}
	if len(tcns) > 0 {
		wordings, err := st.Store.UnknownWordings(tcns[0])
		if err == nil && len(wordings) == 0 {
			err = refusal{errors.New("This transaction has no answer whose wording can be marked as routine.")}
		}
		return wordings, err
	}
	wordings, err := st.Store.RoutineWordings()
	if id == "" || err != nil {
		return wordings, err
	}
	if wordings = slices.DeleteFunc(wordings, func(w outbox.Wording) bool { return w.ID() != id }); len(wordings) == 0 {
		return nil, fmt.Errorf("No routine wording has the ID %q. See 'livescan outbox routine'.", id)
	}
	return wordings, nil
}
