package booking

import (
	"reflect"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/internal/station/booking"
	"livescan/internal/station/settings"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

// atField opens a new booking with the keyboard at the field of a tag.
func atField(t *testing.T, tag string) (*kittest.Desk, *booking.Booking) {
	d := kittest.Open(t)
	b := d.Shell.Bookings.NewBooking(nil)
	d.Shell.Open(newFlow(d.Shell, b).formPage(tag))
	return d, b
}

// typeFields types each text into one field and leaves it.
func typeFields(d *kittest.Desk, texts ...string) {
	for _, text := range texts {
		d.Type(text)
		d.Press(fyne.KeyTab)
	}
}

func waitForSaved(d *kittest.Desk, b *booking.Booking, mnemonic string, want profile.Value) {
	d.Until(mnemonic+" saved as "+want.First(), func() bool { return reflect.DeepEqual(b.View().Form[mnemonic], want) })
}

func TestTextIsShownAsItWillBeSent(t *testing.T) {
	d, b := atField(t, "")
	typeFields(d, "Sämple, Aléx J.", "sample, al", "", "4/12/1985", "massach")
	d.See("SAMPLE,ALEX J")
	d.See("MASSACHUSETTS")
	waitForSaved(d, b, "POB", profile.Plain("MA"))
	waitForSaved(d, b, "AKA", profile.Plain("SAMPLE,AL"))
	waitForSaved(d, b, "DOB", profile.Plain("19850412"))
	d.Fits("form")
}

func TestAFaultShowsWhenItsFieldIsLeftAndGoesWhenMended(t *testing.T) {
	d, b := atField(t, "2.027")
	d.Type("57")
	if len(kittest.All[*kit.Banner](d)) > 0 {
		t.Errorf("scolded while still typing:\n%s", d.Text())
	}
	d.Press(fyne.KeyTab)
	if banners := kittest.All[*kit.Banner](d); len(banners) != 1 || !strings.Contains(banners[0].Label.Text, "57") {
		t.Fatalf("want one message about the height:\n%s", d.Text())
	}
	d.Fits("form-fault")
	d.Window.Canvas().FocusPrevious()
	typeFields(d, "5-7")
	waitForSaved(d, b, "HGT", profile.Plain("507"))
	if d.Shows("57") {
		t.Errorf("the message stays:\n%s", d.Text())
	}
}

func TestArrowKeysChooseACode(t *testing.T) {
	d, b := atField(t, "2.031")
	d.Type("b")
	d.See("Brown")
	d.Fits("form-choices")
	second := b.Profile.Field("EYE").Items[0].Search("b", 2)[1]
	d.Press(fyne.KeyDown, fyne.KeyReturn)
	waitForSaved(d, b, "EYE", profile.Plain(second.Code))
}

func TestChargesGrowAsTheyAreTyped(t *testing.T) {
	d, b := atField(t, "2.047")
	typeFields(d, "2020-11-30", "larceny", "", "trespass")
	waitForSaved(d, b, "ASL", profile.Value{{"20201130", "LARCENY"}, {"", "TRESPASS"}})
}

func TestGoingOnShowsWhatIsMissing(t *testing.T) {
	d, _ := atField(t, "")
	d.Press(fyne.KeyF10)
	d.See("Some fields need correcting")
	d.Fits("form-missing")
	if d.Shell.Page().Title != "Booking" {
		t.Errorf("went on to %q", d.Shell.Page().Title)
	}
}

func TestAnotherTypeAndBackLosesNothing(t *testing.T) {
	d, b := atField(t, "2.047")
	typeFields(d, "", "trespass")
	choice := kittest.All[*kit.Choice](d)[0]
	choice.SetSelectedIndex(1)
	d.Until("an applicant with no charge", func() bool {
		return b.View().Form.Get("TOT") == "MAPT" && b.View().Form["ASL"] == nil
	})
	choice.SetSelectedIndex(0)
	waitForSaved(d, b, "ASL", profile.Value{{"", "TRESPASS"}})
}

func TestOnlyAFormThatWasTypedInLeavesADraft(t *testing.T) {
	for typed, want := range map[string]int{"": 0, "doe, j": 1} {
		d, _ := atField(t, "")
		d.Type(typed)
		d.Press(fyne.KeyEscape)
		d.See("First page")
		if drafts, err := d.Shell.Bookings.Drafts(); err != nil || len(drafts) != want {
			t.Errorf("after typing %q: %v, %v", typed, drafts, err)
		}
	}
}

func TestEveryTypeOfEveryProfileFitsTheScreen(t *testing.T) {
	d := kittest.Open(t)
	for _, name := range []string{"mefts", "ebts", "int-i"} {
		if err := d.Shell.Station.UseProfile(name); err != nil {
			t.Fatal(err)
		}
		for _, kind := range d.Shell.Forms.Types(d.Shell.Station.Profile()) {
			New(d.Shell, profile.Form{"TOT": profile.Plain(kind.Code)})
			d.Fits("form-" + name + "-" + kind.Code)
			d.Shell.Home()
		}
	}
}

func entryPlaces(d *kittest.Desk) (places []fyne.Position) {
	d.Window.Content().Refresh()
	for _, entry := range kittest.All[*kit.Entry](d) {
		places = append(places, fyne.CurrentApp().Driver().AbsolutePositionForObject(entry))
	}
	return places
}

func TestMessagesMoveNoFieldAndGoWhenAllIsMended(t *testing.T) {
	d := kittest.Open(t)
	d.Shell.Open(newFlow(d.Shell, filledIn(t, d, nil)).formPage("2.027"))
	d.Fits("form-still")
	before := entryPlaces(d)
	typeFields(d, "57", "heavy")
	d.Press(fyne.KeyF10)
	d.See("Some fields need correcting. Height")
	if after := entryPlaces(d); !reflect.DeepEqual(before, after) {
		t.Errorf("the fields moved from %v to %v", before, after)
	}
	typeFields(d, "5-7")
	d.See("Some fields need correcting. Weight")
	if typeFields(d, "150"); d.Shows("correct") {
		t.Errorf("a message stays:\n%s", d.Text())
	}
}

func TestAClashingCodeIsChosenAndThenDrawsNoWarning(t *testing.T) {
	d := kittest.Open(t)
	b := filledIn(t, d, nil)
	d.Shell.Open(newFlow(d.Shell, b).formPage("2.020"))
	typeFields(d, "NE", "CA")
	d.Press(fyne.KeyF10)
	d.See("NE can mean NEBRASKA or NIGER or NETHERLANDS")
	d.Fits("form-clash")
	d.Press(fyne.KeyDown, fyne.KeyTab)
	waitForSaved(d, b, "POB", profile.Plain("NEBRASKA"))
	sent, found := b.Profile.Normalize(b.View().Form, d.Shell.Station.Now())
	if sent.Get("POB") != "NB" || sent.Get("CTZ") != "CD" || len(found) > 0 {
		t.Errorf("%v, %v", sent, found)
	}
}

func TestGoingOnWaitsOnceForAWarningNotYetSeen(t *testing.T) {
	d := kittest.Open(t)
	d.Shell.Open(newFlow(d.Shell, filledIn(t, d, nil)).formPage("2.022"))
	d.Type("12.04.1985")
	d.Press(fyne.KeyF10)
	d.See("is read as 4 Dec 1985")
	d.Shell.Rig.Set.Virtual.SetPaused(true)
	d.Press(fyne.KeyF10)
	d.See("Missing finger")
}

func TestChargesComeFromTheAgencysListByCodeOrWording(t *testing.T) {
	d := kittest.Open(t)
	d.Shell.Station.Settings.Offenses = settings.Offenses{{"266/30A", "Shoplifting"}, {"266/30", "Larceny"},
		{"265 §13A", "Assault and battery"}}
	b := d.Shell.Bookings.NewBooking(nil)
	d.Shell.Open(newFlow(d.Shell, b).formPage("2.047"))
	typeFields(d, "", "266/30", "")
	d.Until("the list", func() bool {
		d.Window.Canvas().Focused().(*kit.Entry).SetText("")
		d.Type("batt ass")
		return d.Shows("265 SEC.13A ASSAULT AND BATTERY")
	})
	d.Press(fyne.KeyDown, fyne.KeyTab)
	typeFields(d, "", "shop")
	waitForSaved(d, b, "ASL",
		profile.Value{{"", "266/30 LARCENY"}, {"", "265 SEC.13A ASSAULT AND BATTERY"}, {"", "SHOP"}})
}

func TestAnInquiryDoesNotStarTheArrest(t *testing.T) {
	d, _ := atField(t, "2.005")
	d.See("Date of arrest *")
	if typeFields(d, "no"); d.Shows("Date of arrest *") || d.Shows("offense *") {
		t.Error(d.Text())
	}
}
