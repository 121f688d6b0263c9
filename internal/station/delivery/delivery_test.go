package delivery

import (
	"bytes"
	"context"
	"net"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"livescan/capture"
	"livescan/devices/virtual"
	"livescan/internal/format/recordimage"
	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/station/maintenance"
	"livescan/internal/station/settings"
	"livescan/internal/task/examine"
	"livescan/internal/testkit"
	"livescan/internal/testkit/filetest"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/outbox"
	"livescan/outbox/transport"
)

func got[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func savePlace(t *testing.T, st *station.Station, role settings.Role, name, agency, address string) {
	t.Helper()
	if err := NewDestinations(st).Save(role, name,
		settings.Place{Name: name, Agency: agency, Endpoint: got(transport.Parse(address))}); err != nil {
		t.Fatal(err)
	}
}

func queueFor(st *station.Station, tcn, agency string) {
	if _, _, err := st.Store.Add([]byte(tcn), outbox.Details{TCN: tcn, Agency: agency}); err != nil {
		panic(err)
	}
}

func noRecord(tcr string) []byte {
	header, text := an2k.NewTagged(1, 0, 2), an2k.NewTagged(2, 0, 3)
	header.SetText(4, "SRE")
	header.SetText(10, tcr)
	text.SetText(59, "N")
	return got((&an2k.Transaction{Records: []*an2k.Record{header, text}}).Marshal())
}

// runCourier returns a function that waits until the courier has brought something about.
func runCourier(t *testing.T, st *station.Station) (*Courier, func(what string, done func() bool)) {
	courier := NewCourier(st, func() {})
	ctx, stop := context.WithCancel(t.Context())
	var running sync.WaitGroup
	running.Go(func() { courier.Run(ctx) })
	t.Cleanup(func() {
		stop()
		running.Wait()
	})
	return courier, func(what string, done func() bool) {
		t.Helper()
		for giveUp := time.Now().Add(2 * time.Minute); !done(); time.Sleep(20 * time.Millisecond) {
			if courier.Hurry(); time.Now().After(giveUp) {
				t.Fatalf("never saw %s; problems: %v", what, courier.Problems())
			}
		}
	}
}

func TestASilentDestinationHoldsUpNoOther(t *testing.T) {
	st, drop, inbox := got(station.Open(t.TempDir(), false)), t.TempDir(), filepath.Join(t.TempDir(), "inbox")
	silent := got(net.Listen("tcp", "127.0.0.1:0"))
	defer silent.Close()
	savePlace(t, st, settings.Destination, "FBI", "WVIAFIS0Z", "ftp://"+silent.Addr().String()+"?timeout_seconds=600")
	savePlace(t, st, settings.Destination, "State", "MA0000000", drop)
	savePlace(t, st, settings.Source, "Bureau", "", inbox)
	queueFor(st, "FEDERAL", "WVIAFIS0Z")
	queueFor(st, "STATE", "MA0000000")
	queueFor(st, "ASTRAY", "NY0000000")
	courier, until := runCourier(t, st)
	entry := func(tcn string) outbox.Entry { return got(st.Store.Get(tcn)) }
	until("the state's file sent", func() bool { return entry("STATE").State == outbox.Sent })
	until("the missing destination flagged", func() bool {
		return strings.Contains(entry("ASTRAY").LastError, "No destination")
	})
	until("the missing inbox flagged", func() bool { return len(courier.Problems()) == 1 })

	ready := t.TempDir()
	if os.WriteFile(filepath.Join(ready, "answer.sre"), noRecord("STATE"), 0o600) != nil ||
		os.Rename(ready, inbox) != nil {
		t.Fatal("cannot make the inbox")
	}
	until("the answer filed", func() bool {
		return entry("STATE").State == outbox.NotIdentified && len(courier.Problems()) == 0
	})
	if files := got(os.ReadDir(drop)); len(files) != 1 || entry("FEDERAL").State != outbox.Queued {
		t.Errorf("the state got %v", files)
	}
}

func TestRetentionRunsByItself(t *testing.T) {
	st := got(station.Open(t.TempDir(), false))
	queueFor(st, "ANSWERED", "")
	got(NewExchange(st).SendTo(t.Context(), transport.Endpoint{URL: t.TempDir()}))
	queueFor(st, "WAITING", "")
	got(st.Store.Receive("answer", noRecord("ANSWERED")))
	if err := st.ChangeSettings(func(s *settings.Settings) { s.Delivery.KeepDays = 30 }); err != nil {
		t.Fatal(err)
	}
	st.Now = func() time.Time { return time.Now().AddDate(0, 0, 29) }
	if got(maintenance.New(st).ApplyRetention()) != 0 {
		t.Error("a record was purged before its time")
	}
	st.Now = func() time.Time { return time.Now().AddDate(0, 0, 32) }
	_, until := runCourier(t, st)
	until("the old record purged", func() bool { return got(st.Store.Counts()).Total == 1 })
	got(st.Store.Get("WAITING"))
}

func TestAPasswordBelongsToOneAccount(t *testing.T) {
	st := got(station.Open(t.TempDir(), false))
	has := func(address string) bool {
		return NewDestinations(st).HasPassword(settings.Destination,
			settings.Place{Endpoint: transport.Endpoint{URL: address}})
	}
	savePlace(t, st, settings.Destination, "State", "", "ftps://pd:sesame@127.0.0.1:2121/in")
	savePlace(t, st, settings.Destination, "State", "", "ftps://pd@127.0.0.1:2121/other")
	if !has("ftps://pd@127.0.0.1:2121") || has("ftps://pd@127.0.0.1:2122") || has("ftps://other@127.0.0.1:2121") {
		t.Error("the password is lost, or offered to another account")
	}
	if err := NewDestinations(st).Remove(settings.Destination, "state"); err != nil || has("ftps://pd@127.0.0.1:2121") {
		t.Errorf("the password outlived its destination: %v", err)
	}
}

func TestTrainingGoesRoundTheWholeLoop(t *testing.T) {
	if testing.Short() {
		t.Skip("it examines a whole card several times")
	}
	st, drop := got(station.Open(t.TempDir(), true)), t.TempDir()
	savePlace(t, st, settings.Destination, "State", "", drop)
	form, _, err := booking.NewForms(st).ReadForm(testkit.Form("mefts"))
	if err != nil {
		t.Fatal(err)
	}
	card := got(booking.ReadPrints(filetest.PrintsFolder(t, printtest.TenPrint(t)), capture.Live))
	retaken := booking.Material{Scans: examine.Scans{finger.RightMiddle: card.Scans[finger.RightMiddle]}}
	card.Scans[finger.RightMiddle] = card.Scans[finger.LeftMiddle]
	first := got(booking.NewBuilder(st).Build(form, card, "IN A HURRY"))
	got(booking.NewBuilder(st).Queue(first))
	answered := func(tcn string) Dossier {
		got(NewExchange(st).Send(t.Context()))
		got(NewExchange(st).Collect(t.Context()))
		return got(NewOutbox(st).ReadEntry(tcn))
	}
	d := answered(first.TCN)
	if d.Entry.State != outbox.Rejected || d.Answers[0].Reasons[0].Code != "L0118" ||
		d.Answers[0].Reasons[0].Fingers[0] != finger.RightMiddle {
		t.Fatalf("a wrong finger was answered with %+v", d.Answers)
	}

	if refused := got(booking.NewDesk(st).Resubmit(first.TCN,
		booking.Correction{Assignments: []string{"DOBB=1980-05-17"}})); refused.File != nil ||
		len(got(booking.NewDesk(st).Drafts())) > 0 {
		t.Errorf("a faulty correction was queued or left a draft: %v", refused.Findings)
	}
	second := got(booking.NewDesk(st).Resubmit(first.TCN, booking.Correction{
		Assignments: []string{"DOB=1980-05-17"}, Retaken: retaken, Override: "WORN CARD",
	}))
	if second.File == nil {
		t.Fatal(second.Findings)
	}
	before, after := got(an2k.Parse(first.File)), got(an2k.Parse(second.File))
	for p, r := range recordimage.Prints(after) {
		if bytes.Equal(r.Data, recordimage.Prints(before)[p].Data) == (p == finger.RightMiddle) {
			t.Errorf("the %s has the wrong bytes", p.Name())
		}
	}
	if d = answered(second.TCN); d.Entry.State != outbox.NotIdentified || d.Entry.Replaces != first.TCN ||
		after.Text(2, 22) != "19800517" {
		t.Errorf("the correction stands as %+v", d.Entry)
	}

	working, copied := got(station.Open(st.Home, false)), filepath.Join(t.TempDir(), "training.eft")
	if err := os.WriteFile(copied, second.File, 0o600); err != nil {
		t.Fatal(err)
	}
	if got(NewOutbox(working).AddFile(copied, nil)).New || got(working.Store.Counts()).Total > 0 ||
		len(got(os.ReadDir(drop))) > 0 {
		t.Error("training reached the real outbox or the real destination")
	}
}

func TestAnotherStationKnowsATrainingPrint(t *testing.T) {
	printtest.Heavy(t)
	school := got(station.Open(t.TempDir(), true))
	if err := school.UseProfile("int-i"); err != nil { // it has no test types
		t.Fatal(err)
	}
	material := booking.Material{Scans: examine.Scans{finger.RightThumb: {Image: virtual.Prints(5,
		nil)[finger.RightThumb],
		PPI: 500, Source: capture.Simulated}}}
	built := got(booking.NewBuilder(school).
		Build(booking.WithExamples(school.Profile(), booking.NewDesk(school).NewBooking(nil).View().Form),
			material, "TEST"))
	path := filepath.Join(t.TempDir(), "a.eft")
	if err := os.WriteFile(path, built.File, 0o600); err != nil || built.File == nil {
		t.Fatal(err, built.Findings)
	}
	if added := got(NewOutbox(got(station.Open(t.TempDir(), false))).AddFile(path, nil)); added.New ||
		added.Findings[0].Code != "training" {
		t.Errorf("a real outbox answered %+v", added)
	}
}

func TestOnRealPrints(t *testing.T) { printtest.OnRealPrints(t, TestTrainingGoesRoundTheWholeLoop) }
