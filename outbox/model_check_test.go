package outbox

import (
	"slices"

	"pgregory.net/rapid"
)

func (w *world) broken(t *rapid.T, promise string, about any) {
	t.Fatalf("broken: %s: %+v", promise, about)
}

// check holds the station that the last step concerned against the truth.
func (w *world) check(t *rapid.T) {
	w.checkNeverTwice(t)
	d := w.at
	if w.at = nil; d == nil {
		return
	}
	var err error
	d.shown, _, err = d.List(Query{})
	allowed(t, err)
	for tcn := range d.kept {
		if !slices.ContainsFunc(d.shown, func(e Entry) bool { return e.TCN == tcn }) {
			w.broken(t, "a queued transaction is kept", tcn)
		}
	}
	for _, e := range d.shown {
		w.checkNeverClear(t, d, e)
		w.checkNeverLost(t, d, e)
	}
}

func (w *world) checkNeverTwice(t *rapid.T) {
	reported := map[int]string{}
	for _, tcn := range w.agency.held() {
		booking := w.files[tcn].booking
		if reported[booking] != "" && !w.excused[booking] {
			w.broken(t, "a subject is reported once", []string{reported[booking], tcn})
		}
		reported[booking] = tcn
	}
}

// checkLeaving excuses nothing: once a station has had a result for a file, it sends no other for that subject.
func (w *world) checkLeaving(t *rapid.T, d *desk, tcn string) {
	for _, h := range d.heard {
		if f := w.files[h.tcn]; h.kind == "N" && h.tcn != tcn && f.booking == w.files[tcn].booking &&
			d.kept[h.tcn] && w.agency.holds(h.tcn) && !slices.ContainsFunc(d.about(h.tcn), heard.isRefusal) {
			w.broken(t, "no correction follows a file that has had its result", []string{h.tcn, tcn})
		}
	}
}

func (h heard) isRefusal() bool { return h.meaning == refusal }

func (m memory) about(tcn string) []heard {
	return slices.DeleteFunc(slices.Clone(m.heard), func(h heard) bool { return h.tcn != tcn })
}

func (m memory) isClean(h heard) bool { return h.meaning == clean || h.meaning == wordy && m.routine }

// unread returns an answer that a person must read and has not.
func (m memory) unread(e Entry) (heard, bool) {
	all := m.about(e.TCN)
	for _, h := range all {
		decided := slices.ContainsFunc(all, func(other heard) bool {
			return other.from == h.from && other.meaning != delayNotice
		})
		if !h.read && !m.isClean(h) && h.meaning != repeated && (h.meaning != delayNotice || !decided) &&
			(h.meaning != refusal || e.ReplacedBy == "") {
			return h, true
		}
	}
	return heard{}, false
}

func (w *world) checkNeverClear(t *rapid.T, d *desk, e Entry) {
	all := d.about(e.TCN)
	if e.State == NotIdentified && len(all) == 0 {
		w.broken(t, "clear needs an answer", e)
	}
	for i, h := range all {
		overtaken := h.meaning == delayNotice && slices.ContainsFunc(all[i:], func(later heard) bool {
			return later.from == h.from && d.isClean(later)
		})
		if e.State == NotIdentified && !d.isClean(h) && h.meaning != repeated && !overtaken {
			w.broken(t, "never clear beside "+h.kind, e)
		}
	}
	if h, unread := d.unread(e); unread && !e.Trouble(w.now()) {
		w.broken(t, "flagged until read: "+h.kind, e)
	}
	// Doubting everything would keep the promises too.
	if len(all) > 0 && d.backup == nil && e.State != NotIdentified &&
		!slices.ContainsFunc(all, func(h heard) bool { return !d.isClean(h) }) {
		w.broken(t, "clean answers make an entry clear", e)
	}
}

func (w *world) checkNeverLost(t *rapid.T, d *desk, e Entry) {
	f := w.files[e.TCN]
	if !e.Unsent() && !f.arrived {
		w.broken(t, "what is shown as sent has arrived", e)
	}
	if e.Unsent() && f.arrived && w.agency.holds(e.TCN) && e.Correctable() && !w.excused[f.booking] {
		w.broken(t, "a file that the agency holds is not offered for correction", e)
	}
	// A sent file that gets no answer must come to someone's eye, whatever the clock does.
	if e.State == Sent && !d.letGo[e.TCN] && !e.Handled && e.ReplacedBy == "" &&
		!e.Trouble(w.now().Add(3*AnswerTime)) &&
		!e.Trouble(w.now()) {
		w.broken(t, "an unanswered file becomes overdue", e)
	}
	if !slices.ContainsFunc(d.about(e.TCN), heard.isRefusal) || d.letGo[e.TCN] || d.forgotten[f.booking] {
		return
	}
	// A rejection stands until a correction is on its way, or a person has let it go.
	if !slices.ContainsFunc(d.shown, func(other Entry) bool {
		return w.files[other.TCN].booking == f.booking &&
			(other.Trouble(w.now()) || other.TCN != e.TCN && other.State != Withdrawn)
	}) && !w.purgedAny(d, f.booking) {
		w.broken(t, "a rejection with no living correction is flagged", e)
	}
}

func (w *world) purgedAny(d *desk, booking int) bool {
	for tcn, f := range w.files {
		if f.booking == booking && (!d.kept[tcn] || d.backup != nil && d.letGo[tcn]) {
			return true
		}
	}
	return false
}

func (w *world) checkPurged(t *rapid.T, d *desk, e Entry) {
	if h, unread := d.unread(e); unread {
		w.broken(t, "never purged unread: "+h.kind, e)
	}
	if e.State == Queued || e.Trouble(w.now()) {
		w.broken(t, "only what is finished is purged", e)
	}
}
