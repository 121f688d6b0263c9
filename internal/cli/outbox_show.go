package cli

import (
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/internal/sys/atomicfile"
	"livescan/outbox"
)

type shownEntry struct {
	listedEntry
	// Responses hides the entry's summaries with the whole answers.
	Responses []delivery.Answer `json:"responses"`
	// Wordings can be marked as routine.
	Wordings []outbox.Wording `json:"unknown_wordings,omitempty"`
}

var resultWords = map[outbox.Result]string{
	outbox.ResultIdentified:    "IDENTIFIED",
	outbox.ResultNotIdentified: "Not identified",
	outbox.ResultDelayed:       "Delayed: the search is not finished, so this is not a clean record",
	outbox.ResultRejected:      "REJECTED",
	outbox.ResultCandidates:    "Possible matches, for an examiner to decide",
	outbox.ResultLatentMatch:   "UNSOLVED LATENT MATCH: the prints match one from an unsolved case",
	outbox.ResultDoubtful:      "In doubt: this is not a clean record",
	outbox.ResultOther:         "A message with no decision",
	outbox.ResultUnreadable:    "Unreadable",
}

// findUnmatched returns the unmatched response with an ID, if there is one.
func findUnmatched(st *station.Station, id string) (outbox.Response, bool) {
	responses, _ := st.Store.Unmatched() // the caller's next read reports a store that fails
	if i := slices.IndexFunc(responses, func(r outbox.Response) bool { return r.ID == id }); i >= 0 {
		return responses[i], true
	}
	return outbox.Response{}, false
}

func outboxShowCommand(e *env) *cobra.Command {
	return &cobra.Command{
		Use:     "show TCN|ID",
		Short:   "Show a transaction with its answers, or an unmatched response",
		Example: "  livescan outbox show 260314093000-000042-K7Q2M9XA",
		Args:    naming("one TCN, or the ID of an unmatched response", 1, 1),
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, args []string) error {
			if response, found := findUnmatched(st, args[0]); found {
				answer, err := delivery.NewOutbox(st).ReadUnmatched(response)
				if err != nil {
					return err
				}
				e.printAnswer(answer)
				return e.printJSON(answer)
			}
			d, err := delivery.NewOutbox(st).ReadEntry(args[0])
			if err != nil {
				return err
			}
			entry := listed(d.Entry, st.Now())
			e.printFacts("TCN", entry.TCN, "State", string(entry.State), "Name", entry.Name, "OBTN",
				entry.OBTN, "Type", entry.Type,
				"Queued", entry.QueuedAt.Local().Format(minuteLayout), "Destination", entry.Destination,
				"Corrects", entry.Replaces, "Not received", entry.NotReceived, "Note", entry.note())
			for _, answer := range d.Answers {
				e.printf("")
				e.printAnswer(answer)
			}
			if entry.Unread {
				e.say("When you have read this, end its flag with 'livescan outbox handled %s'.", entry.TCN)
			}
			if len(d.Wordings) > 0 {
				e.say("If this agency says the same of every clean record, see 'livescan outbox routine --help'.")
			}
			return e.printJSON(shownEntry{entry, list(d.Answers), d.Wordings})
		}),
	}
}

// printFacts prints pairs of a label and a value, leaving out the empty ones.
func (e *env) printFacts(pairs ...string) {
	for pair := range slices.Chunk(pairs, 2) {
		if pair[1] != "" {
			e.printf("%-12s %s", pair[0], pair[1])
		}
	}
}

func (e *env) printAnswer(a delivery.Answer) {
	e.printFacts("Response", a.ID, "Result", resultWords[a.Result], "From", a.From, "Its own TCN", a.TCN, "Received",
		a.ReceivedAt.Local().Format(minuteLayout),
		"Name", a.Name, "SID", a.SID, "FBI number", a.FBI)
	if a.CivilRecord != "" {
		e.printFacts("Civil record", a.CivilRecord+" (the number of a civil file, not of a criminal one)")
	}
	for _, doubt := range a.Doubts {
		e.printFacts("Doubt", doubt.Explanation())
	}
	for _, reason := range a.Reasons {
		var fingers []string
		for _, p := range reason.Fingers {
			fingers = append(fingers, p.Name())
		}
		e.printFacts("Message", reason.Message, "  Meaning", reason.Meaning, "  Field", reason.Field,
			"  Fingers", strings.Join(fingers, ", "), "  What to do", reason.Advice)
	}
	if len(a.Reasons) == 0 {
		for _, message := range a.Messages {
			e.printFacts("Message", message)
		}
	}
	if a.RapSheet != "" {
		e.printf("\n%s", strings.TrimRight(a.RapSheet, "\n"))
	}
}

func outboxExportCommand(e *env) *cobra.Command {
	var output string
	command := &cobra.Command{
		Use:     "export TCN|ID -o FILE",
		Short:   "Write a transaction or a response to a file, byte for byte and unencrypted",
		Example: "  livescan outbox export 260314093000-000042-K7Q2M9XA -o arrest.eft",
		Args:    naming("one TCN, or the ID of a response", 1, 1),
		RunE: e.atStation(func(_ *cobra.Command, st *station.Station, args []string) error {
			if output == "" {
				return errors.New("Name the file to write with -o.")
			}
			if err := delivery.NewOutbox(st).Export(args[0], saveTo(output, atomicfile.Private)); err != nil {
				return err
			}
			return e.printJSON(map[string]string{"file": output})
		}),
	}
	command.Flags().StringVarP(&output, "output", "o", "", "the `file` to write")
	return command
}
