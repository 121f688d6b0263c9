package outboxview

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"livescan/internal/station"
	"livescan/internal/station/delivery"
	"livescan/internal/station/settings"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/outbox"
	"livescan/outbox/transport"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// open returns a desk on a real station, whose courier is not running.
func open(t *testing.T) (*kittest.Desk, *station.Station) {
	d, st := kittest.NewDesk(t), must(station.Open(t.TempDir(), false))
	d.Shell = kit.NewShell(d.Window, st, nil, d.Do)
	d.Shell.Open(&kit.Page{})
	d.Window.Resize(fyne.NewSize(1366, 700))
	t.Cleanup(d.Shell.Close)
	return d, st
}

func show(d *kittest.Desk) {
	d.Shell.Open(Page(d.Shell, delivery.NewCourier(d.Shell.Station, func() {})))
}

func tcnOf(n int) string { return fmt.Sprintf("260314093000-%06d-K7Q2M9XA", n) }

func queue(st *station.Station, n int, name string) {
	if _, _, err := st.Store.Add([]byte(name), outbox.Details{
		TCN: tcnOf(n), Type: "CAR", Name: name, OBTN: fmt.Sprintf("TBOS2026%05d", n),
	}); err != nil {
		panic(err)
	}
}

func answer(st *station.Station, kind string, n int, fields map[int]profile.Value) {
	header, text := an2k.NewTagged(1, 0, 2), an2k.NewTagged(2, 0, 3)
	for number, value := range map[int]string{4: kind, 8: "MA0000000", 10: tcnOf(n)} {
		header.SetText(number, value)
	}
	for number, value := range fields {
		text.Set(number, value)
	}
	must(st.Store.Receive("answer.eft", must((&an2k.Transaction{Records: []*an2k.Record{header, text}}).Marshal())))
}

func TestEachAnswerIsShownAndActedOn(t *testing.T) {
	d, st := open(t)
	var asked string
	d.Shell.Links.PrintText = func(_, text string) { asked = text }
	d.Shell.Links.Resubmit = func(tcn, field string, p finger.Position) {
		asked = fmt.Sprintf("%s|%s|%d", tcn, field, p)
	}
	for n, name := range []string{"KNOWN,PAT", "CLEAN,SAM", "SLOW,LEE", "FAULTY,JO", "SILENT,MAX"} {
		queue(st, n, name)
	}
	must(delivery.NewExchange(st).SendTo(t.Context(), transport.Endpoint{URL: t.TempDir()}))
	st.Now = func() time.Time { return time.Now().Add(3 * time.Hour) }
	const sheet = "ARREST 1   2019-04-02\n  LARCENY  266/30\n"
	answer(st, "SRE", 0, map[int]profile.Value{
		59: {{"I"}}, 15: {{"MA1234567"}}, 14: {{"123456AB7"}}, 18: {{"OTHER,PAT"}}, 75: {{sheet}},
	})
	answer(st, "SRE", 1, map[int]profile.Value{59: {{"N"}}})
	answer(st, "SRE", 2, map[int]profile.Value{59: {{"N"}}, 75: {{"PROCESSING DELAYED"}}})
	answer(st, "ERRT", 3,
		map[int]profile.Value{60: profile.Plain("E0002 ELEMENT DOB HAS AN INVALID VALUE",
			"L0008 FINGERS 3, 7 QUALITY TOO LOW")})
	answer(st, "SRE", 99, map[int]profile.Value{59: {{"N"}}, 18: {{"STRAY,KIM"}}})
	show(d)
	for _, text := range []string{"No record found by MA0000000", "not a clean record", "Fix it and resubmit",
		"No answer", "Unmatched response", "another name: OTHER,PAT", "3 h ago"} {
		d.See(text)
	}
	d.Press(fyne.KeyDown, fyne.KeyDown)
	d.Fits("outbox")

	d.Press(fyne.KeyDown, fyne.KeyReturn)
	d.See("too little ridge detail")
	d.See("Right middle finger, Left index finger")
	d.Fits("outbox-rejected")
	if d.Press(fyne.KeyF2); asked != tcnOf(3)+"|2.022|0" {
		t.Errorf("Fix and resubmit asked for %s", asked)
	}
	if d.Press(fyne.KeyTab, fyne.KeyTab, fyne.KeyTab, fyne.KeyReturn); asked != tcnOf(3)+"||3" {
		t.Errorf("the second reason's button asked for %s", asked)
	}

	d.Press(fyne.KeyEscape)
	d.Type("known")
	d.Until("one row", func() bool { return !d.Shows("SLOW") })
	d.Press(fyne.KeyReturn)
	d.See("MA1234567")
	d.See("LARCENY")
	d.Fits("outbox-identified")
	if d.Press(fyne.KeyF8); asked != sheet || d.Shows("Fix and resubmit") {
		t.Errorf("printed %q from:\n%s", asked, d.Text())
	}

	d.Shell.Home()
	show(d)
	d.See("STRAY,KIM")
	d.Press(fyne.KeyReturn)
	d.See("Name on record")
	d.Press(fyne.KeyF11)
	d.Until("the response to leave the list", func() bool { return d.Shows("KNOWN") && !d.Shows("STRAY") })
}

func TestTroubleIsWithdrawnExportedAndSentInTheBackground(t *testing.T) {
	d, st := open(t)
	queue(st, 1, "DOE,JANE")
	d.Shell.Open(Page(d.Shell, StartCourier(t.Context(), d.Shell)))
	d.See("No destination is set")
	d.Press(fyne.KeyReturn)
	d.Tap("Withdraw")
	d.Press(fyne.KeyReturn)
	d.See("It will not be sent.")
	d.Fits("outbox-withdrawn")

	drop, exports := t.TempDir(), t.TempDir()
	d.Press(fyne.KeyF7)
	d.Type(exports)
	d.Press(fyne.KeyReturn)
	d.See("Saved as")
	if err := delivery.NewDestinations(st).Save(settings.Destination, "",
		settings.Place{Name: "State", Endpoint: transport.Endpoint{URL: drop}}); err != nil {
		t.Fatal(err)
	}
	d.Tap("Send now")
	d.See("Waiting for the agency's answer")
	for _, dir := range []string{drop, exports} {
		if file, err := os.ReadFile(filepath.Join(dir, tcnOf(1)+".eft")); string(file) != "DOE,JANE" {
			t.Errorf("%s holds %q, %v", dir, file, err)
		}
	}
}

func TestALongListTurnsPages(t *testing.T) {
	d, st := open(t)
	for n := range pageSize + 1 {
		queue(st, n, fmt.Sprintf("SAMPLE %c", 'A'+n))
	}
	answer(st, "SRE", 99, nil)
	show(d)
	d.See("1 to 20 of 22")
	d.Fits("outbox-long")
	d.Press(fyne.KeyPageDown)
	d.See("21 to 22 of 22")
	if !d.Shows("SAMPLE A") || !d.Shows("SAMPLE B") || d.Shows("SAMPLE C") {
		t.Errorf("the last page shows:\n%s", d.Text())
	}
}

func TestEnterIsNotLostToARefresh(t *testing.T) {
	d, st := open(t)
	queue(st, 1, "DOE,JANE")
	queue(st, 2, "ROE,KIM")
	show(d)
	d.See("ROE,KIM")
	d.Shell.OutboxChanged()
	d.Press(fyne.KeyReturn)
	d.See(tcnOf(2))
	d.See("No answer from the agency yet")

	d.Press(fyne.KeyEscape)
	d.Type("doe")
	d.Press(fyne.KeyReturn)
	d.See("No answer from the agency yet")
	d.See(tcnOf(1))
}

func TestADoubtIsShownAndARoutineWordingEndsIt(t *testing.T) {
	d, st := open(t)
	queue(st, 1, "LATENT,LEE")
	queue(st, 2, "WORDY,SAM")
	must(delivery.NewExchange(st).SendTo(t.Context(), transport.Endpoint{URL: t.TempDir()}))
	answer(st, "SRE", 1, map[int]profile.Value{59: {{"N"}}, 85: {{"V12345678"}}})
	answer(st, "ULM", 1, map[int]profile.Value{59: {{"I"}}})
	answer(st, "SRE", 2, map[int]profile.Value{59: {{"N"}}, 75: {{"NOTHING KNOWN OF WORDY, SAM"}}})
	show(d)
	d.See("unsolved case")
	d.See("In doubt")
	d.Fits("outbox-doubts")

	d.Press(fyne.KeyReturn)
	d.See("NOTHING KNOWN OF")
	d.Fits("outbox-in-doubt")
	d.Press(fyne.KeyR)
	d.See("NOTHING KNOWN OF <NAME>")
	d.Fits("outbox-routine-question")
	d.Press(fyne.Key1)
	d.See("No record found by MA0000000")

	d.Press(fyne.KeyEscape, fyne.KeyF6)
	d.See("NOTHING KNOWN OF <NAME>")
	d.Fits("outbox-routine")
	d.Tap("Not routine")
	d.See("No wording is marked")
	d.Press(fyne.KeyEscape)
	d.See("In doubt")

	d.Type("latent")
	d.Press(fyne.KeyReturn)
	d.See("V12345678")
	d.Fits("outbox-latent")
	d.Tap("Mark as handled")
	d.Press(fyne.KeyReturn)
	d.See("Marked as handled. This is not a clean record.")
}

func TestAFileThatMayHaveArrivedIsCorrectedOnlyOnSomeonesWord(t *testing.T) {
	d, st := open(t)
	reopened := ""
	d.Shell.Links.Resubmit = func(tcn, _ string, _ finger.Position) { reopened = tcn }
	queue(st, 1, "DOE,JANE")
	must(delivery.NewExchange(st).SendTo(t.Context(), transport.Endpoint{URL: t.TempDir()}))
	show(d)
	d.Press(fyne.KeyReturn)
	d.Tap("Fix and resubmit")
	d.See("report this person twice")
	d.Fits("outbox-not-received")
	if d.Press(fyne.KeyReturn); reopened != "" || !d.Shows("report this person twice") {
		t.Fatal("Enter alone confirmed it")
	}
	d.Type("State desk")
	d.Press(fyne.KeyReturn)
	d.Until("the correction", func() bool { return reopened == tcnOf(1) })
	if e := must(st.Store.Get(tcnOf(1))); e.NotReceived != "State desk" || !e.Correctable() {
		t.Errorf("the entry is %+v", e)
	}
}
