package outboxview

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"livescan/outbox"
	"livescan/ui/internal/kit"
)

const minuteLayout = "2006-01-02 15:04"

// standing is where a transaction stands: a word or two, and a sentence that says what follows from it.
type standing struct {
	tone       kit.Tone
	word, note string
}

func standingOf(e outbox.Entry, now time.Time) standing {
	s := byState(e, now)
	switch {
	case e.ReplacedBy != "" && !e.CorrectionWithdrawn && !e.Trouble(now):
		return standing{kit.Info, kit.T("Resubmitted"), kit.T("The correction is %s.", e.ReplacedBy)}
	case e.Handled && e.State == outbox.Sent:
		return standing{kit.Info, s.word, kit.T("Marked as handled. This is not a clean record.")}
	case e.Handled:
		return standing{kit.Info, s.word, kit.T("Marked as handled.")}
	case e.Has(outbox.ResultLatentMatch):
		return resultStanding(outbox.ResultLatentMatch)
	case e.CorrectionWithdrawn && e.State != outbox.Withdrawn:
		return standing{kit.Bad, s.word, kit.T("Its correction was withdrawn. Fix it again, or send the correction.")}
	case e.ReplacedBy != "" && !e.CorrectionWithdrawn && !e.Has(outbox.ResultRejected):
		return standing{kit.Warning, s.word,
			kit.T("This was corrected as %s, but has an answer too. Read it, and call the agency.", e.ReplacedBy)}
	case e.Twin != "" && !e.Unsent():
		return standing{kit.Warning, s.word,
			kit.T("The agency has also answered %s, which this corrects. Call the agency.", e.Twin)}
	}
	return s
}

func byState(e outbox.Entry, now time.Time) standing {
	switch e.State {
	case outbox.Queued:
		if e.LastError != "" {
			return standing{kit.Warning, kit.T("Not sent yet"), kit.Worded(e.LastError, e.Wording)}
		}
		if doubts := e.Doubts(); len(doubts) > 0 {
			return standing{kit.Warning, kit.T("Waiting"), kit.Message(doubts[0].Explanation())}
		}
		return standing{kit.Info, kit.T("Waiting"), kit.T("It is saved, and will be sent in a moment.")}
	case outbox.Failed:
		return standing{kit.Bad, kit.T("Could not be sent"), kit.Worded(e.LastError, e.Wording)}
	case outbox.Withdrawn:
		if e.InDoubt {
			return standing{kit.Warning, kit.T("Withdrawn"),
				kit.T("An earlier attempt may have reached the agency. Ask them.")}
		}
		return standing{kit.Info, kit.T("Withdrawn"), kit.T("It will not be sent.")}
	case outbox.Rejected:
		return standing{kit.Bad, kit.T("Rejected"), kit.T("The agency did not accept it. Fix it and resubmit.")}
	case outbox.Identified:
		if e.Has(outbox.ResultRejected) {
			return standing{kit.Bad, kit.T("Identified"),
				kit.T("One agency has a record of this person, but another rejected the file.")}
		}
		if other := e.OtherName(); other != "" {
			return standing{kit.Warning, kit.T("Identified"),
				kit.T("These prints are on file under another name: %s.", other)}
		}
		if doubts := e.Doubts(); len(doubts) > 0 {
			return standing{kit.Warning, kit.T("Identified"), kit.Message(doubts[0].Explanation())}
		}
		if e.Unread() {
			return standing{kit.Warning, kit.T("Identified"),
				kit.T("%s has a record of this person. Read every answer.", answeredBy(e, outbox.ResultIdentified))}
		}
		// Not the green tick, which a tired eye would take for a clean record.
		return standing{kit.Info, kit.T("Identified"),
			kit.T("%s has a record of this person.", answeredBy(e, outbox.ResultIdentified))}
	case outbox.NotIdentified:
		return standing{kit.Good, kit.T("Not identified"),
			kit.T("No record found by %s.", answeredBy(e, outbox.ResultNotIdentified))}
	}
	return awaiting(e, now)
}

func awaiting(e outbox.Entry, now time.Time) standing {
	switch {
	case e.Has(outbox.ResultCandidates):
		return resultStanding(outbox.ResultCandidates)
	case e.Delayed() && e.Overdue(now):
		return standing{kit.Warning, kit.T("Delayed"),
			kit.T("Still no result after two hours. This is not a clean record. Call the agency.")}
	case e.Delayed():
		return resultStanding(outbox.ResultDelayed)
	case len(e.Doubts()) > 0:
		return standing{kit.Warning, kit.T("In doubt"),
			kit.T("This is not a clean record. %s", kit.Message(e.Doubts()[0].Explanation()))}
	case e.Unread() || e.Handled && e.Has(outbox.ResultOther):
		return resultStanding(outbox.ResultOther)
	case e.Overdue(now):
		return standing{kit.Warning, kit.T("No answer"),
			kit.T("Sent more than two hours ago, with no result. Call the agency.")}
	}
	return standing{kit.Info, kit.T("Sent"), kit.T("Waiting for the agency's answer.")}
}

func answeredBy(e outbox.Entry, result outbox.Result) string {
	var agencies []string
	for _, r := range e.Responses {
		if r.Result == result && !slices.Contains(agencies, r.From) {
			agencies = append(agencies, r.From)
		}
	}
	return strings.Join(agencies, ", ")
}

func resultStanding(result outbox.Result) standing {
	switch result {
	case outbox.ResultIdentified:
		return standing{kit.Info, kit.T("Identified"), kit.T("These prints are on file.")}
	case outbox.ResultNotIdentified:
		return standing{kit.Good, kit.T("Not identified"), kit.T("This agency found no record.")}
	case outbox.ResultDelayed:
		return standing{kit.Warning, kit.T("Delayed"), kit.T("The search is not finished. This is not a clean record.")}
	case outbox.ResultRejected:
		return standing{kit.Bad, kit.T("Rejected"), kit.T("This agency did not accept the file.")}
	case outbox.ResultCandidates:
		return standing{kit.Warning, kit.T("Possible matches"),
			kit.T("An examiner must compare the prints and decide.")}
	case outbox.ResultLatentMatch:
		return standing{kit.Bad, kit.T("Latent match"),
			kit.T("These prints match one from an unsolved case. Read the answer and tell a supervisor.")}
	case outbox.ResultDoubtful:
		return standing{kit.Warning, kit.T("In doubt"), kit.T("This is not a clean record.")}
	case outbox.ResultUnreadable:
		return standing{kit.Bad, kit.T("Unreadable response"), kit.T("Ask the agency to send it again.")}
	}
	return standing{kit.Warning, kit.T("Message"),
		kit.T("The agency sent a message that needs reading. This is not a clean record.")}
}

func unmatchedStanding(r outbox.Response) standing {
	s := standing{kit.Warning, kit.T("Unmatched response"),
		kit.T("It answers no transaction of this station. Find out whose it is.")}
	if r.Result == outbox.ResultUnreadable {
		s = resultStanding(r.Result)
	}
	if r.Handled {
		s.tone, s.note = kit.Info, kit.T("Marked as handled.")
	}
	return s
}

func (s standing) banner() *kit.Banner { return kit.NewBanner(s.tone, kit.T("%s. %s", s.word, s.note)) }

func age(since, now time.Time) string {
	switch passed := now.Sub(since); {
	case passed < time.Minute:
		return kit.T("Just now")
	case passed < time.Hour:
		return kit.T("%d min ago", int(passed.Minutes()))
	case passed < 48*time.Hour:
		return kit.T("%d h ago", int(passed.Hours()))
	default:
		return kit.T("%d days ago", int(passed.Hours()/24))
	}
}

func clock(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.Local().Format(minuteLayout)
}

func nameOf(e outbox.Entry) string { return cmp.Or(e.Name, kit.T("No name")) }
