package outbox

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"livescan/internal/testkit"
)

const subject = "SAMPLE,ALEX J"

// sentOne returns a store whose entry T has been delivered.
func sentOne(t *testing.T) *Store {
	s := must(Open(scratch(t)))
	add(t, s, Details{TCN: "T", Name: subject, OBTN: "OBT1"})
	must(s.SendAll(t.Context(), accepting))
	return s
}

func negative(from string, text map[int]string) []byte {
	text[fieldSRF] = "N"
	return answer("SRE", from, "T", text)
}

func TestClearMustBeProven(t *testing.T) {
	n, whole := noHit(state, "T"), hit(fbi, "T")
	twice := bytes.Replace(negative(state, map[int]string{58: "N"}), []byte("2.058:N\x1d2.059:N"),
		[]byte("2.059:N\x1d2.059:I"), 1)
	for name, c := range map[string]struct {
		files [][]byte
		want  State
		doubt Doubt
	}{
		"a latent match": {[][]byte{n, answer("ULM", fbi, "T", map[int]string{fieldSRF: "I"})}, Sent, ""},
		"W0002": {[][]byte{n, answer("ERRT", fbi, "T", map[int]string{fieldMSG: "W0002 MANUAL"})},
			Sent, ""},
		"W0003":             {[][]byte{answer("ERRT", fbi, "T", map[int]string{fieldMSG: "W0003 MAYBE"}), n}, Sent, ""},
		"S0004 for one":     {[][]byte{n, answer("ERRT", state, "T", map[int]string{fieldMSG: "S0004"})}, Sent, ""},
		"an unknown type":   {[][]byte{n, answer("SREX", fbi, "T", map[int]string{fieldSRF: "N"})}, Sent, ""},
		"an unknown result": {[][]byte{n, answer("SRE", fbi, "T", map[int]string{fieldSRF: "P"})}, Sent, ""},
		"a delay after":     {[][]byte{n, delay(state)}, Sent, ""},
		"an older N after a delay": {[][]byte{transaction(
			map[int]string{fieldTOT: "SRE", fieldORI: state, fieldTCR: "T", fieldDAT: "20260102"},
			map[int]string{fieldSRF: "N", fieldERS: "DELAYED"}), transaction(
			map[int]string{fieldTOT: "SRE", fieldORI: state, fieldTCR: "T", fieldDAT: "20260101"},
			map[int]string{fieldSRF: "N"})}, Sent, ""},
		"an FBI number": {[][]byte{negative(fbi, map[int]string{fieldFBI: "1AB", fieldERS: "LARCENY"})}, Sent,
			DoubtRecordNumber},
		"other words": {[][]byte{negative(state, map[int]string{fieldERS: "SEE MAIL"})}, Sent, DoubtUnknownText},
		"more after no record": {[][]byte{negative(state, map[int]string{fieldERS: "NO RECORD FOUND YET"})}, Sent,
			DoubtUnknownText},
		"a note":         {[][]byte{negative(fbi, map[int]string{88: "WANTED"})}, Sent, DoubtUnknownText},
		"another name":   {[][]byte{negative(state, map[int]string{fieldNAM: "DOE,JO"})}, Sent, DoubtOtherSubject},
		"another OBTN":   {[][]byte{negative(state, map[int]string{fieldOBT: "OBT2"})}, Sent, DoubtOtherSubject},
		"a second file":  {[][]byte{slices.Concat(n, whole)}, Sent, DoubtMoreInFile},
		"a second field": {[][]byte{twice}, Identified, DoubtMoreInFile},
		"half an answer": {[][]byte{n, whole[:len(whole)-30]}, Sent, DoubtUnreadable},
	} {
		t.Run(name, func(t *testing.T) {
			s := sentOne(t)
			for _, file := range c.files {
				must(s.Receive("answer", file))
			}
			e := must(s.MarkShown(must(s.Get("T"))))
			if e.State != c.want || !e.Trouble(time.Now()) || c.doubt != "" && !slices.Contains(e.Doubts(), c.doubt) {
				t.Errorf("got %+v", e)
			}
			tomorrow := time.Now().Add(24 * time.Hour)
			if must(s.Purge(tomorrow)) != 0 {
				t.Error("it was purged unread")
			}
			if e = must(s.MarkHandled("T")); e.State != c.want || e.Trouble(time.Now()) ||
				must(s.Purge(tomorrow)) != 1 {
				t.Errorf("once handled, it is %+v", e)
			}
		})
	}
}

func TestCleanAnswersRaiseNoFlag(t *testing.T) {
	for name, files := range map[string][][]byte{
		"its own name":    {negative(state, map[int]string{fieldNAM: "Sample, Alex J.", fieldOBT: "OBT1", 73: state})},
		"a civil record":  {negative(fbi, map[int]string{fieldCRN: "V12345678"})},
		"no record":       {negative(fbi, map[int]string{fieldERS: "No record found for SAMPLE, ALEX J.\r\n"})},
		"after the delay": {delay(state), noHit(state, "T")},
		"a line end":      {append(noHit(state, "T"), "\r\n"...)},
	} {
		s := sentOne(t)
		for _, file := range files {
			must(s.Receive("answer", file))
		}
		if e := must(s.Get("T")); e.State != NotIdentified || e.Trouble(time.Now()) {
			t.Errorf("%s gives %+v", name, e)
		}
	}
}

func TestWhatAnAnswerRepeatsFromTheSubmissionIsNoDoubt(t *testing.T) {
	s := must(Open(scratch(t)))
	_, _, err := s.Add(transaction(map[int]string{fieldTCN: "T"}, map[int]string{381: "COMBATIVE"}), Details{TCN: "T"})
	noError(t, err)
	must(s.SendAll(t.Context(), accepting))
	if r := must(s.Receive("a", negative(state, map[int]string{381: "COMBATIVE"}))); r.Result != ResultNotIdentified {
		t.Errorf("an echo gives %+v", r)
	}
	if r := must(s.Receive("b", negative(fbi, map[int]string{381: "CALL US"}))); r.Result != ResultDoubtful {
		t.Errorf("the agency's own comment gives %+v", r)
	}
}

func TestAnAnswerToAFileThatNeverLeftDoesNotStopIt(t *testing.T) {
	s := must(Open(scratch(t)))
	add(t, s, Details{TCN: "T"})
	must(s.Receive("early", noHit(state, "T")))
	if e := must(s.Get("T")); e.State != Queued || !e.Trouble(time.Now()) || e.Correctable() {
		t.Errorf("got %+v", e)
	}
	if sent := must(s.SendAll(t.Context(), accepting)); len(sent) != 1 || sent[0].State != Sent || !sent[0].Unread() {
		t.Errorf("SendAll = %+v", sent)
	}
}

func TestAnUnverifiedAnswerAnswersNothing(t *testing.T) {
	s := sentOne(t)
	must(s.ReceiveDoubtful("mail", hit(state, "T"), errors.New("bad signature")))
	if e := must(s.Get("T")); e.State != Sent || !e.Unread() || !e.Retriable() {
		t.Errorf("got %+v", e)
	}
	if r := must(s.Receive("mail", hit(state, "T"))); r.Repeated || must(s.Get("T")).State != Identified {
		t.Errorf("a sound copy gives %+v", r)
	}
}

func TestAHitIsFlaggedUntilShownAndNewsAfterThatAgain(t *testing.T) {
	s := sentOne(t)
	must(s.Receive("state", hit(state, "T")))
	seen := must(s.Get("T"))
	if !seen.Trouble(time.Now()) || must(s.MarkShown(seen)).Trouble(time.Now()) {
		t.Errorf("got %+v", seen)
	}
	must(s.Receive("fbi", hit(fbi, "T")))
	_, err := s.MarkHandledAsSeen(seen)
	if wantError(t, err, "Something new"); !must(s.MarkShown(seen)).Trouble(time.Now()) {
		t.Error("an answer that was not on show counts as read")
	}
}

func TestARoutineWordingFitsOnlyItsAgencyAndItsWords(t *testing.T) {
	s := must(Open(scratch(t)))
	const usual = "TCN: %t\r\n%d 14:05  0 entries for %n"
	says := map[string][3]string{
		"BOOKING1": {state, "2026-01-02", usual}, "BOOKING2": {state, "3/4/2026", usual},
		"BOOKING3": {fbi, "2026-01-02", usual},
		"BOOKING4": {state, "2026-01-02", strings.Replace(usual, " 0 ", " 1 ", 1)},
		"BOOKING5": {state, "2026-01-02", usual + ". More by mail."},
	}
	for tcn, c := range says {
		name := "DOE," + tcn[:3] + strings.Repeat("X", int(tcn[7]-'0'))
		add(t, s, Details{TCN: tcn, Name: name})
		must(s.SendAll(t.Context(), accepting))
		must(s.Receive(tcn, answer("SRE", c[0], tcn, map[int]string{
			fieldSRF: "N", fieldERS: strings.NewReplacer("%t", tcn, "%d", c[1], "%n", name).Replace(c[2]),
		})))
	}
	wordings := must(s.UnknownWordings("BOOKING1"))
	if len(wordings) != 1 || wordings[0].Text != "TCN <TCN> <DATE> <TIME> 0 ENTRIES FOR <NAME>" {
		t.Fatalf("UnknownWordings = %+v", wordings)
	}
	if must(s.SetRoutine(wordings[0], true)) != 2 || must(s.Get("BOOKING2")).State != NotIdentified ||
		must(s.Counts()).Trouble != 3 {
		t.Errorf("marked as routine, Counts = %+v", must(s.Counts()))
	}
	must(s.MarkHandled("BOOKING2"))
	if must(s.SetRoutine(wordings[0], false)) != 2 || must(s.Counts()).Trouble != 5 {
		t.Errorf("taken back, Counts = %+v", must(s.Counts()))
	}
}

func TestThePublicLatentMatchIsKnown(t *testing.T) {
	r := ReadResponse(must(os.ReadFile(testkit.Shared(t, "cases", "rules", "mefts-ulm.eft"))))
	if r.Result != ResultLatentMatch || r.TCR != "TCN0000000" || !r.HasRapSheet {
		t.Errorf("got %+v", r)
	}
}
