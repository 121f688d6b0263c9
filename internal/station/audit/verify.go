package audit

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"livescan/internal/sys/message"
)

// Seal names one entry and, through the chain, all before it. Kept away from
// the station, it exposes even a forger who holds the key, or an old copy put back.
type Seal struct {
	number uint64
	mac    string
}

// sealDigits is 96 bits: too many to forge, few enough to copy by hand.
const sealDigits = 24

// String returns the seal as it is written down, or "" for the zero Seal.
func (s Seal) String() string {
	if s.number == 0 {
		return ""
	}
	text := strconv.FormatUint(s.number, 10)
	for i := 0; i < sealDigits; i += 4 {
		text += "-" + s.mac[i:i+4]
	}
	return text
}

// ParseSeal reads a seal, in any case and with hyphens or blanks. Empty text is the zero Seal.
func ParseSeal(text string) (Seal, error) {
	groups := strings.Fields(strings.ToLower(strings.ReplaceAll(text, "-", " ")))
	if len(groups) == 0 {
		return Seal{}, nil
	}
	number, err := strconv.ParseUint(groups[0], 10, 64)
	mac := strings.Join(groups[1:], "")
	if err != nil || number == 0 || len(mac) != sealDigits || strings.Trim(mac, "0123456789abcdef") != "" {
		return Seal{}, errors.New("That is not a seal. A seal is an entry's number and six groups of four " +
			"characters, as an earlier verification showed it.")
	}
	return Seal{number, mac}, nil
}

// Report is the result of Verify.
type Report struct {
	OK      bool      `json:"ok"`
	Entries int       `json:"entries"`
	First   time.Time `json:"first,omitzero"`
	Last    time.Time `json:"last,omitzero"`
	// Seal is that of the last entry.
	Seal string `json:"seal,omitempty"`
	// Anchored says that the log was checked against its anchor, which a log of an earlier release lacks at first.
	Anchored bool `json:"anchored"`
	// Earlier is the folder into which the log before this one was moved, if there was one.
	Earlier string `json:"earlier_log,omitempty"`
	// Problems holds the first maxProblems, as sentences.
	Problems []string `json:"problems"`
	// Wordings are to Problems what a finding's Wording is to its message.
	Wordings []string `json:"-"`
}

const maxProblems = 50

// Verify checks every entry against the one before, the last against the head, and the log against
// its anchor, and against an earlier seal unless that is zero. It changes nothing.
func (l *Log) Verify(earlier Seal) (Report, error) {
	var anchored head
	var anchorErr error
	s, err := l.snapshotWith(func() { anchored, anchorErr = l.loadAnchor() })
	if err != nil {
		return Report{}, err
	}
	defer s.file.Close()
	v := verifier{
		snapshot: s, earlier: earlier, anchored: anchored, last: head{mac: noMAC},
		Report: Report{Problems: []string{}, Anchored: anchored.number > 0},
	}
	if s.key == nil && (s.size > 0 || s.begun) {
		v.problem("The key file is missing or altered, so no entry can be checked.")
	} else if s.key != nil && s.headErr != nil {
		v.problem("The head file is missing or altered, so entries may have been cut from the end.")
	}
	for text, err := range linesForward(s.file, v.finishedSize()) {
		if err == nil {
			err = v.check(text)
		}
		if err != nil {
			return Report{}, cannotRead(err)
		}
	}
	if v.checkEnd(); v.OK && anchorErr != nil {
		return Report{}, anchorUnread(anchorErr)
	}
	return v.Report, nil
}

type verifier struct {
	snapshot
	Report
	earlier  Seal
	anchored head
	// last is the latest readable entry.
	last                            head
	sawHead, sawSealed, sawAnchored bool
}

func (v *verifier) problem(format string, args ...any) {
	if len(v.Problems) < maxProblems {
		text := message.Sprintf(format, args...)
		v.Problems, v.Wordings = append(v.Problems, text.English), append(v.Wordings, text.Pack())
	}
}

// finishedSize leaves out an entry beyond the head that a crash left unfinished.
func (v *verifier) finishedSize() int64 {
	if v.size > v.head.size && v.headErr == nil && !endsLine(v.file, v.size) {
		for text, err := range linesBackward(v.file, v.size) {
			if start := v.size - int64(len(text)); err == nil && start >= v.head.size {
				return start
			}
			break
		}
	}
	return v.size
}

func (v *verifier) check(text []byte) error {
	l, err := parseLine(text)
	if errors.Is(err, errNotEntry) {
		v.problem("The line after entry %d is not an entry.", v.last.number)
		return nil
	} else if err != nil {
		return err
	}
	switch expected := v.last.number + 1; {
	case l.Number > expected:
		v.problem("Entries %d to %d are missing or out of place.", expected, l.Number-1)
	case l.Number < expected:
		v.problem("Entry %d is out of place: it follows entry %d.", l.Number, v.last.number)
	case v.key != nil && !v.key.follows(v.last.mac, l):
		v.problem("Entry %d has been altered.", l.Number)
	}
	if l.Kind == LogFault {
		v.problem("Entry %d records damage: %s.", l.Number, l.Detail)
	} else if l.Kind == LogNote && l.Ref != "" {
		v.Earlier = l.Ref
	}
	if v.Entries++; v.Entries == 1 {
		v.First = l.Time
	}
	v.Last, v.last = l.Time, head{number: l.Number, mac: l.mac}
	v.sawHead = v.sawHead || l.Number == v.head.number && l.mac == v.head.mac
	v.sawAnchored = v.sawAnchored || l.Number == v.anchored.number && l.mac == v.anchored.mac
	v.sawSealed = v.sawSealed || l.Number == v.earlier.number && strings.HasPrefix(l.mac, v.earlier.mac)
	return nil
}

func (v *verifier) checkEnd() {
	if v.head.number > v.last.number {
		v.problem("The log has been cut short: it ends at entry %d, and had %d.", v.last.number, v.head.number)
	} else if v.head.number > 0 && !v.sawHead {
		v.problem("Entry %d is not the one that was written.", v.head.number)
	}
	if v.Anchored && !v.sawAnchored {
		v.problem("The log has been deleted, cut or replaced: it lacks entry %d as the encrypted store recorded it.",
			v.anchored.number)
	}
	if v.earlier.number > 0 && !v.sawSealed {
		v.problem("The log does not match the seal. Either the seal is mistyped, or the log up to entry %d has "+
			"been replaced.", v.earlier.number)
	}
	v.OK, v.Seal = len(v.Problems) == 0, Seal{v.last.number, v.last.mac}.String()
}
