package access

import (
	"errors"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"

	"livescan/internal/station"
	"livescan/internal/station/operators"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

const password = "blue heron 7"

// guarded returns a desk at the sign-in page. The password of 4417 is temporary.
func guarded(t *testing.T) (*kittest.Desk, *Guard) {
	st, err := station.Open(t.TempDir(), false)
	if err != nil {
		t.Fatal(err)
	}
	admin, err := st.Admin()
	if err = errors.Join(err,
		admin.AddOperator(operators.Operator{ID: "jdoe", Name: "Jane Doe", Role: operators.Administrator}, password),
		admin.AddOperator(operators.Operator{ID: "4417", Name: "Sam Roe", Role: operators.Officer, Temporary: true},
			password),
	); err != nil {
		t.Fatal(err)
	}
	d := kittest.NewDesk(t)
	d.Shell = kit.NewShell(d.Window, st, nil, d.Do)
	t.Cleanup(d.Shell.Close)
	d.Shell.Open(&kit.Page{Title: "First page"})
	g := NewGuard(t.Context(), d.Shell, func() {})
	g.SignOut()
	d.Window.Resize(fyne.NewSize(1366, 700))
	return d, g
}

func enter(d *kittest.Desk, texts ...string) {
	for _, text := range texts {
		d.Type(text)
		d.Press(fyne.KeyReturn)
	}
}

// openSubject signs jdoe in and opens a page that notes its hooks in calls.
func openSubject(d *kittest.Desk, calls *[]string) *kit.Entry {
	enter(d, "jdoe", password)
	d.See("First page")
	note := func(hook string) func() { return func() { *calls = append(*calls, hook) } }
	first, second := kit.NewEntry(""), kit.NewEntry("")
	d.Shell.Open(&kit.Page{
		Title: "SUBJECT", Content: container.NewVBox(first, second), Focus: first, OnShow: note("show"),
		OnHide: note("hide"), OnClose: note("close"),
	})
	d.Press(fyne.KeyTab)
	return second
}

func TestTheIdleLockHidesEverythingAndGivesItBack(t *testing.T) {
	d, g := guarded(t)
	d.Fits("sign-in")
	var calls []string
	field := openSubject(d, &calls)
	d.Shell.Tell(kit.Info, "About SUBJECT", "")
	widget.ShowPopUp(widget.NewLabel("SUBJECT in a menu"), d.Window.Canvas())

	start := time.Now()
	d.Shell.Touch()
	g.Tick(start.Add(14 * time.Minute))
	g.Tick(start.Add(28 * time.Minute))
	if d.Shell.Covered() {
		t.Fatal("locked 14 minutes after the last work")
	}
	g.Tick(start.Add(29 * time.Minute))
	d.Shell.Notify(kit.Good, "SUBJECT identified")
	d.Shell.Tell(kit.Info, "Late news of SUBJECT", "")
	d.Press(fyne.KeyEscape)
	if d.Shows("SUBJECT") || !d.Shows("Jane Doe is signed in") {
		t.Fatalf("the locked screen shows:\n%s", d.Text())
	}
	enter(d, "a guess")
	d.See("password is wrong")
	d.Fits("locked")
	enter(d, password)
	d.See("Late news of SUBJECT")
	d.Press(fyne.KeyReturn)
	if !slices.Equal(calls, []string{"show", "hide", "show"}) {
		t.Errorf("the page got %v", calls)
	}

	d.Shell.Focus(field)
	d.Press(fyne.KeyF12)
	enter(d, password)
	d.See("SUBJECT")
	if d.Window.Canvas().Focused() != field {
		t.Error("the keyboard did not go back to its field")
	}
}

func TestTheKeyThatWakesTheComputerDoesNotPutOffTheLock(t *testing.T) {
	d, g := guarded(t)
	openSubject(d, new([]string))
	d.Shell.Touch()
	if g.Tick(time.Now().Add(8 * time.Hour)); d.Shows("SUBJECT") {
		t.Error("not locked")
	}
}

func TestAnotherOfficerSignsInOverALock(t *testing.T) {
	d, _ := guarded(t)
	var calls []string
	openSubject(d, &calls)
	d.Press(fyne.KeyF12, fyne.KeyF2)
	enter(d, "4417", password)
	d.See("New password for 4417")
	enter(d, "my very own 8", "my very own 9")
	d.See("passwords differ")
	d.Fits("new-password")
	enter(d, "my very own 8", "my very own 8")
	d.See("First page")
	if !slices.Equal(calls, []string{"show", "hide", "close"}) || !d.Shows("Sam Roe") ||
		d.Shell.Station.Operator() != "4417" {
		t.Errorf("the page got %v, and the window shows:\n%s", calls, d.Text())
	}
}
