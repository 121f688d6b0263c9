package outbox

import (
	"bytes"
	"cmp"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"time"

	"livescan/nistbuild/an2k"
	"livescan/outbox/internal/parcel"
	"livescan/outbox/transport"
)

const (
	// settleTime is how long a file that looks unfinished must stand still to be taken for finished.
	settleTime = 10 * time.Minute
	// unclaimedTime is how long a response waits for its own station, which may be off for a weekend.
	// After that every station keeps a copy, since it may answer a transaction that a restore has lost.
	unclaimedTime = 72 * time.Hour
)

// owner says whose a file is.
type owner int

const (
	anothers      owner = iota // another's submission or response, or no transaction
	nobodys                    // a response that names no submission, or that nobody has come for
	namedForUs                 // only its name holds one of our TCNs
	ourResponse                // its TCR is one of our TCNs
	ourSubmission              // it is a file that we sent
)

// sighting is what a file at a source turns out to be.
type sighting struct {
	transport.File
	owner owner
	tcn   string
	// sound says that it is a transaction that reads without damage.
	sound bool
	// hollow says that it has zeros where bytes may be still to come, as when a writer sets the length first.
	hollow bool
}

func (r *round) sight(file transport.File, written time.Time) (s sighting, err error) {
	t, damage := parseWhole(file.Data)
	s = sighting{File: file, sound: damage == nil}
	records := file.Data
	if s.sound {
		records = records[:len(records)-len(t.Trailing)] // some systems pad a file
	}
	s.hollow = bytes.Contains(records, zeroHole) || bytes.HasPrefix(records, []byte{0}) ||
		bytes.HasSuffix(records, []byte{0})
	if t != nil {
		if s.owner, err = r.ownerOf(t, file.Data, written); err != nil || s.owner >= ourResponse {
			s.tcn = first(t, 1, fieldTCN)
			return s, err
		}
	}
	named, err := r.namesOurs(file.Name, strings.TrimSuffix(file.Name, path.Ext(file.Name)))
	if named {
		s.owner = namedForUs
	}
	return s, err
}

func (r *round) ownerOf(t *an2k.Transaction, data []byte, written time.Time) (owner, error) {
	kind, tcn, tcr := strings.ToUpper(first(t, 1, fieldTOT)), first(t, 1, fieldTCN), first(t, 1, fieldTCR)
	answers := strings.HasPrefix(kind, "SRE") || strings.HasPrefix(kind, "ERR")
	sent, err := r.knows(tcn)
	if err != nil || sent && !answers && r.mayBeFileOf(tcn, data) {
		return ourSubmission, err
	}
	ours, err := r.knows(tcr)
	switch {
	case ours:
		return ourResponse, err
	case sent && !answers, answers && tcr == "", tcr != "" && r.unclaimed(written):
		return nobodys, err
	}
	return anothers, err
}

// mayBeFileOf tells a submission from a notice that repeats its TCN. One that has been purged cannot be compared.
func (r *round) mayBeFileOf(tcn string, data []byte) bool {
	file, err := r.Store.File(tcn)
	return err != nil || isBeginning(data[:min(len(data), len(file))], file)
}

func (r *round) unclaimed(written time.Time) bool {
	return !written.IsZero() && r.now.Sub(written) > unclaimedTime
}

func (r *round) knows(tcn string) (bool, error) {
	if tcn == "" {
		return false, nil
	}
	_, known, err := r.Store.Lookup(tcn)
	if known {
		return true, nil // a damaged entry is ours all the same
	}
	return false, err
}

// tcnLike matches a word with a digit in it, with and without the hyphens that a TCN may hold.
var tcnLike = []*regexp.Regexp{
	regexp.MustCompile(`[\w%-]*\d[\w%-]*`), regexp.MustCompile(`[A-Za-z0-9]*\d[A-Za-z0-9]*`),
}

const (
	maxWords = 10
	// shortestTCN keeps a day or a year in someone's subject from being taken for a TCN.
	shortestTCN = 5
)

// namesOurs reports whether a word of a text, or one of some further words, is one of our TCNs.
func (r *round) namesOurs(text string, words ...string) (bool, error) {
	for _, pattern := range tcnLike {
		words = append(words, slices.DeleteFunc(pattern.FindAllString(text, maxWords),
			func(word string) bool { return len(word) < shortestTCN })...)
	}
	slices.Sort(words)
	for _, word := range slices.Compact(words) {
		if ours, err := r.knows(tcnOf(word)); ours || err != nil {
			return ours, err
		}
	}
	return false, nil
}

// tcnOf undoes transport.FileName.
func tcnOf(name string) string {
	tcn, err := url.PathUnescape(strings.TrimSuffix(name, ".eft"))
	if err != nil {
		return name
	}
	return tcn
}

// judgeFiles takes an item only if it would take each of its files.
func (r *round) judgeFiles(p parcel.Parcel) (fate, error) {
	outcome := taken
	for _, file := range p.Files {
		one, err := r.judgeFile(file, p.Written)
		if err != nil {
			return one, err
		}
		outcome = min(outcome, one)
	}
	return outcome, nil
}

// judgeFile deals with a file of a folder, which its writer may not have finished.
func (r *round) judgeFile(file transport.File, written time.Time) (fate, error) {
	s, err := r.sight(file, written)
	begun := !s.sound && (s.hollow || bytes.HasPrefix(file.Data, []byte("1.")) || string(file.Data) == "1")
	switch {
	case err != nil:
		return watched, err
	case s.owner == ourSubmission:
		return r.judgeOwnFile(s, written)
	case s.owner == anothers && !begun:
		return foreign, nil
	case s.owner == anothers || !slices.ContainsFunc(file.Data, func(b byte) bool { return b != 0 }):
		return unfinished, nil
	case s.owner != ourResponse && (begun || s.hollow) && r.now.Sub(written) < settleTime:
		return unfinished, nil
	}
	// Even part of a response of ours is kept at once, so that its entry is not shown as clear meanwhile.
	receipt, err := r.keep(file, nil)
	// The time of a file is by another's clock, so one with zeros goes only after standing still by ours too.
	if s.owner == ourResponse && s.sound && (!s.hollow || r.now.Sub(receipt.ReceivedAt) >= settleTime) {
		return taken, err
	}
	return watched, err
}

// judgeMail deals with a message, which a server shows only once it is whole.
func (r *round) judgeMail(item string, p parcel.Parcel) (fate, error) {
	var found []sighting
	for _, file := range p.Files {
		s, err := r.sight(file, p.Written)
		if err != nil {
			return watched, err
		}
		found = append(found, s)
	}
	if slices.ContainsFunc(found, func(s sighting) bool { return s.owner == ourResponse }) {
		return r.takeResponses(p, found)
	}
	if bounced, err := r.judgeReturn(item, p, found); bounced || err != nil {
		return watched, err
	}
	return r.copyIfOurs(p, found)
}

// takeResponses leaves the message if it also holds another's, or may read better once the settings are corrected.
func (r *round) takeResponses(p parcel.Parcel, found []sighting) (fate, error) {
	shared := slices.ContainsFunc(found, func(s sighting) bool {
		return s.owner < ourResponse && an2k.IsTransaction(s.Data)
	})
	for _, s := range found {
		if s.owner == ourSubmission || s.owner == anothers && shared {
			continue
		}
		if _, err := r.keep(s.File, p.Doubt); err != nil {
			return watched, err
		}
	}
	switch {
	case p.Locked != nil && !p.ForAnother:
		_, err := r.keep(transport.File{Name: parcel.MessageName, Data: p.Message}, p.Locked)
		return watched, err
	case p.Doubt != nil || p.Locked != nil:
		return watched, nil
	case shared:
		return finished, nil
	}
	return taken, nil
}

// copyIfOurs keeps a copy of a message that holds no response of ours, but that someone here should read.
func (r *round) copyIfOurs(p parcel.Parcel, found []sighting) (fate, error) {
	outcome := foreign
	for _, s := range found {
		if s.owner == nobodys || s.owner == namedForUs {
			if _, err := r.keep(s.File, p.Doubt); err != nil {
				return watched, err
			}
			outcome = finished
		}
	}
	if p.Routine || outcome == finished {
		return outcome, nil
	}
	named, err := r.namesOurs(p.Subject, p.Quoted...)
	if named || p.Locked != nil && (!p.ForAnother || r.unclaimed(p.Written)) {
		_, err = r.keep(transport.File{Name: parcel.MessageName, Data: p.Message}, cmp.Or(p.Locked, p.Doubt))
		outcome = finished
	}
	if p.Locked != nil && !p.ForAnother {
		outcome = watched
	}
	return outcome, err
}
