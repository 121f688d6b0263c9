package scannercheck

import (
	"slices"
	"time"

	"livescan/internal/sys/message"
	"livescan/quality/iqs"
)

// Log is one device's history.
type Log struct {
	Device  Device `json:"device"`
	Retired bool   `json:"retired,omitempty"`
	// Entries has the newest first.
	Entries   []Entry      `json:"entries"`
	GrayRange RunningRange `json:"gray_range,omitzero"`
}

// Noteworthy reports whether there is anything to say of the device once it is unplugged.
func (l Log) Noteworthy() bool { return len(l.Entries) > 0 || l.GrayRange.Low() }

// Latest returns the entry that stands for a test: its newest.
func (l Log) Latest(test iqs.Test) (Entry, bool) {
	i := slices.IndexFunc(l.Entries, func(e Entry) bool { return e.Result.Test == test })
	if i < 0 {
		return Entry{}, false
	}
	return l.Entries[i], true
}

// State is where a device stands.
type State string

// The states, the most pressing first.
const (
	Failed     State = "failed"     // the newest result of some test is a failure
	FewGrays   State = "few-grays"  // too few of its latest prints reach 200 gray levels
	Due        State = "due"        // never checked, or some result is too old
	Incomplete State = "incomplete" // passed what was run, but not every test has been
	Passed     State = "passed"
)

// Status is a device's log, judged at one time.
type Status struct {
	Log
	State   State  `json:"state"`
	Message string `json:"message"`
	// Text is Message, for translation.
	Text message.Text `json:"-"`
	// DueAt is when the oldest standing result runs out, if it ever does.
	DueAt time.Time `json:"due,omitzero"`
}

// Status judges the log, where a result holds for so many days, or forever if they are 0.
func (l Log) Status(now time.Time, days int) Status {
	s := Status{Log: l}
	var oldest time.Time
	done, failed := 0, 0
	for _, test := range iqs.Tests() {
		e, found := l.Latest(test)
		if !found {
			continue
		}
		if done++; done == 1 || e.At.Before(oldest) {
			oldest = e.At
		}
		if !e.Result.OK {
			failed++
		}
	}
	if done > 0 && days > 0 {
		s.DueAt = oldest.AddDate(0, 0, days)
	}
	name, all := l.Device.Name, len(iqs.Tests())
	switch {
	case failed > 0:
		s.State, s.Text = Failed, message.Sprintf("%s failed its scanner check, so its prints may be rejected. "+
			"Clean it and check it again, or have it serviced.", name)
	case l.GrayRange.Low():
		s.State, s.Text = FewGrays, message.Sprintf("%s gives too few gray levels: %d%% of its last %d prints reach "+
			"%d, and %d%% must. Clean it and check its contrast setting, or have it serviced.",
			name, l.GrayRange.Percent200, l.GrayRange.Prints, wantedLevels, wantedPercent)
	case done == 0:
		s.State, s.Text = Due, message.Sprintf("%s has not had a scanner check yet.", name)
	case days > 0 && !now.Before(s.DueAt):
		s.State, s.Text = Due, message.Sprintf("%s has been due for a scanner check since %s.", name, Date(s.DueAt))
	case done < all:
		s.State, s.Text = Incomplete, message.Sprintf("%s has passed %d of the %d tests; the others have not been run.",
			name, done, all)
	case days > 0:
		s.State, s.Text = Passed, message.Sprintf("%s has passed every test. The next check is due on %s.",
			name, Date(s.DueAt))
	default:
		s.State, s.Text = Passed, message.Sprintf("%s has passed every test.", name)
	}
	s.Message = s.Text.English
	return s
}

// Reminder returns the most pressing of the devices that have failed, give too few grays or are due, if any has.
func Reminder(all []Status) (Status, bool) {
	for _, state := range []State{Failed, FewGrays, Due} {
		if i := slices.IndexFunc(all, func(s Status) bool { return s.State == state && !s.Retired }); i >= 0 {
			return all[i], true
		}
	}
	return Status{}, false
}

// Date writes the local day of a time.
func Date(t time.Time) string { return t.Local().Format(time.DateOnly) }

// Moment writes a local time to the minute.
func Moment(t time.Time) string { return t.Local().Format("2006-01-02 15:04") }

// Verdict returns a result in one word.
func Verdict(r iqs.Result) string {
	if r.OK {
		return "Passed"
	}
	return "FAILED"
}
