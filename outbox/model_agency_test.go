package outbox

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
)

// meaning is what an answer really says, whatever the outbox makes of it.
type meaning int

const (
	clean       meaning = iota
	wordy               // clean, in words that only an administrator can vouch for
	repeated            // the file came twice
	delayNotice         // worded as the outbox expects
	refusal
	alarming // anything else that a person must read
)

// reply is one of the agency's answers.
type reply struct {
	kind, tcn, from string
	meaning         meaning
	data            []byte
	forged, bounce  bool
}

// oddAnswers are the answers that a file may get besides a rejection.
var oddAnswers = []struct {
	kind, tot string
	meaning   meaning
	text      map[int]string
}{
	{"N", "SRE", clean, map[int]string{fieldSRF: "N"}},
	{"N", "SRE", clean, map[int]string{fieldSRF: "N", fieldERS: "No prior arrest data."}},
	{"N", "SRE", clean, map[int]string{fieldSRF: "N", 85: "V12345678"}},
	{"N", "SRE", clean, map[int]string{fieldSRF: "N", 73: state}},
	{"I", "SRE", alarming, map[int]string{fieldSRF: "I", fieldERS: "LARCENY"}},
	{"N in the agency's words", "SRE", wordy, map[int]string{fieldSRF: "N", fieldERS: routineText}},
	{"delay", "SRE", delayNotice, map[int]string{fieldSRF: "N", fieldERS: "RESULTS DELAYED"}},
	{"delay in other words", "SRE", alarming, map[int]string{fieldSRF: "N", fieldERS: "REPORT WILL FOLLOW BY MAIL"}},
	{"ULM", "ULM", alarming, map[int]string{fieldSRF: "N"}},
	{"W0002", "ERRT", alarming, map[int]string{fieldMSG: "W0002 MANUAL FILES"}},
	{"unknown type", "XYZ", alarming, map[int]string{fieldSRF: "N"}},
	{"unknown result", "SRE", alarming, map[int]string{fieldSRF: "P"}},
	{"N with a record", "SRE", alarming, map[int]string{fieldSRF: "N", fieldFBI: "123456AB7", fieldERS: "LARCENY"}},
	{"N and I in one field", "SRE", alarming, map[int]string{fieldSRF: "N|I"}},
	{"N and I in one file", "SRE", alarming, map[int]string{fieldSRF: "N"}},
	{"N for another name", "SRE", alarming, map[int]string{fieldSRF: "N", fieldNAM: "OTHER,PAT"}},
	{"cut short", "SRE", alarming, map[int]string{fieldSRF: "I", fieldERS: "A LONG SHEET THAT NEVER ENDS"}},
	{"forged N", "SRE", alarming, map[int]string{fieldSRF: "N"}},
}

const routineText = "NOTHING KNOWN"

// agency is the truth: the copies that it holds, and the answers that are on their way.
type agency struct {
	copies map[string]int
	// void files have a fault that has been reported, and searched ones have had a result.
	void, searched map[string]bool
	mail           []reply
	written        int
}

func (a *agency) holds(tcn string) bool { return a.copies[tcn] > 0 && !a.void[tcn] }

func (a *agency) held() []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(a.copies)), func(tcn string) bool { return !a.holds(tcn) })
}

func (a *agency) write(r reply, tot string, text map[int]string) reply {
	a.written++
	r.data = transaction(map[int]string{
		fieldTOT: tot, fieldORI: r.from, fieldTCN: fmt.Sprint("ANSWER", a.written), fieldTCR: r.tcn,
	}, text)
	return r
}

func (a *agency) compose(tcn, name, from string, which int) reply {
	odd := oddAnswers[which]
	text := map[int]string{fieldNAM: name}
	maps.Copy(text, odd.text)
	r := a.write(reply{kind: odd.kind, tcn: tcn, from: from, meaning: odd.meaning}, odd.tot, text)
	switch odd.kind {
	case "N and I in one file":
		r.data = append(r.data, hit(from, tcn)...)
	case "cut short":
		r.data, _, _ = bytes.Cut(r.data, []byte("NEVER"))
	case "forged N":
		r.forged = true
	}
	return r
}

// reject turns down every copy of a file for a fault, or one copy for a reason that does not concern the others.
func (a *agency) reject(tcn string, forAFault bool) reply {
	r, why := reply{kind: "rejection", tcn: tcn, from: state, meaning: refusal}, "L0008 QUALITY TOO LOW"
	switch {
	case forAFault && a.searched[tcn]:
		a.void[tcn], r.from = true, fbi
	case forAFault:
		a.void[tcn] = true
	case a.copies[tcn] > 1 && a.written%2 == 0:
		r.kind, r.meaning, why = "S0004", repeated, "S0004 TRANSACTION IN PROGRESS"
	case a.copies[tcn] > 1:
		a.copies[tcn]--
		why = "L0032 DUPLICATE DOA FOR FNU"
	case a.searched[tcn]:
		a.void[tcn], r.from = true, fbi
	default:
		a.copies[tcn]--
		why = "S0002 SYSTEM ERROR"
	}
	return a.write(r, "ERRT", map[int]string{fieldMSG: why})
}
