package audit

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type heldAnchor struct {
	text             string
	loadErr, saveErr error
}

func (a *heldAnchor) Load() (string, error) { return a.text, a.loadErr }

func (a *heldAnchor) Save(text string) error {
	if a.saveErr == nil {
		a.text = text
	}
	return a.saveErr
}

// anchoredLog returns a log of an earlier release that has since had its seventh entry.
func anchoredLog(t *testing.T) (*Log, *heldAnchor) {
	anchor := &heldAnchor{}
	l := AnchoredIn(filled(t).dir, anchor)
	if report := must(l.Verify(Seal{})); !report.OK || report.Anchored {
		t.Fatalf("before the first anchor: %+v", report)
	}
	add(t, l, Event{Kind: SignIn})
	return l, anchor
}

func removeAll(l *Log, names ...string) {
	for _, name := range names {
		os.Remove(l.path(name))
	}
}

func TestALogReplacedWholeShowsForGood(t *testing.T) {
	for name, tamper := range map[string]func(*Log){
		"log and key deleted": func(l *Log) { removeAll(l, logName, keyName) },
		"all deleted":         func(l *Log) { removeAll(l, kept...) },
		"an old copy": func(l *Log) {
			old := must(l.Files())
			add(t, l, Event{Kind: Export})
			_ = In(l.dir).Restore(old)
		},
		"rewritten and longer": func(l *Log) {
			removeAll(l, kept...)
			add(t, In(l.dir), make([]Event, 20)...)
		},
	} {
		l, anchor := anchoredLog(t)
		tamper(l)
		if got := problems(l); !strings.Contains(got, "as the encrypted store recorded it") {
			t.Errorf("%s: got %q", name, got)
		}
		anchor.loadErr = errors.New("locked")
		add(t, l, Event{Kind: View})
		anchor.loadErr = nil
		add(t, l, Event{Kind: View})
		add(t, l, Event{Kind: View})
		if got := problems(l); strings.Count(got, "had been deleted, cut or replaced") != 1 {
			t.Errorf("%s, later: got %q", name, got)
		}
	}
}

func TestALogAndKeyDeletedShowWithoutAnAnchor(t *testing.T) {
	l := filled(t)
	removeAll(l, logName, keyName)
	before := problems(l)
	add(t, l, Event{Kind: View})
	if !strings.Contains(before, "key file is missing") || problems(l) == "" {
		t.Errorf("got %q, then %q", before, problems(l))
	}
}

func TestAnAnchorThatLagsIsNoAlarmAndOneUnreadIsNoPass(t *testing.T) {
	l, anchor := anchoredLog(t)
	for _, anchor.saveErr = range []error{errors.New("killed between the two writes"), nil} {
		add(t, l, Event{Kind: View})
		if report := must(l.Verify(Seal{})); !report.OK || !report.Anchored {
			t.Errorf("got %+v", report)
		}
	}
	anchor.loadErr = errors.New("locked")
	if report, err := l.Verify(Seal{}); err == nil || report.OK {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestANewLogNamesTheOneSetAside(t *testing.T) {
	l, _ := anchoredLog(t)
	removeAll(l, headName)
	folder := must(l.Archive(Event{Time: noon, User: "jdoe"}))
	report, note := must(l.Verify(Seal{})), must(l.Newest(Query{}, 1))[0]
	if !report.OK || !report.Anchored || report.Earlier != filepath.Base(folder) ||
		!strings.Contains(note.Detail, "damaged, with 7") || len(must(In(folder).Newest(Query{}, 0))) != 7 {
		t.Errorf("got %+v after %+v", report, note)
	}
}
