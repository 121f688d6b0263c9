package printing

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"livescan/internal/peripheral/printer/printertest"
	"livescan/internal/station/audit"
	"livescan/internal/station/settings"
	"livescan/internal/task/cardprint"
	"livescan/internal/testkit/filetest"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
)

// seePicture waits until the page is drawn at the size at which it is shown.
func seePicture(d *kittest.Desk) {
	d.Until("the page's picture", func() bool {
		for _, picture := range kittest.All[*canvas.Image](d) {
			if width := picture.MinSize().Width; width > 300 && picture.Image != nil {
				return picture.Image.Bounds().Dx() == int(width+0.5)
			}
		}
		return false
	})
}

func logged(t *testing.T, d *kittest.Desk, kind audit.Kind) bool {
	entries, err := d.Shell.Station.AuditLog().Newest(audit.Query{Kinds: []audit.Kind{kind}}, 1)
	if err != nil {
		t.Fatal(err)
	}
	return len(entries) == 1
}

func TestCardIsSetUpPreviewedAndSent(t *testing.T) {
	d := kittest.Open(t)
	server := printertest.Start(t, "Cards")
	OpenCard(d.Shell, filetest.Foreign(t))
	d.See("Page 1 of")
	seePicture(d)
	d.Fits("printing-card")
	d.Press(fyne.KeyPageDown)
	d.See("Page 2 of")

	d.Press(fyne.KeyF4)
	d.See("Print a test page")
	d.Until("the printer", func() bool { return kittest.All[*kit.Choice](d)[0].Selected == "Cards" })
	kittest.All[*kit.Choice](d)[1].SetSelected("Pre-printed cards")
	right := kittest.All[*kit.Entry](d)[0]
	right.SetText("40")
	d.Press(fyne.KeyF10)
	d.See("from -15 to 15 mm")
	right.SetText("1,5")
	d.Tap("Print the alignment page")
	d.See("Sent to the printer Cards.")
	d.Fits("printing-settings")
	if _, ticket := server.Next(); !strings.Contains(ticket, "[livescan alignment page]") {
		t.Error(ticket)
	}
	d.Press(fyne.KeyF10)
	d.See("Page 1 of")
	stored, err := d.Shell.Printing.Settings()
	if want := (cardprint.Media{Page: cardprint.CardStock, Overlay: true, Right: 1.5}); err != nil ||
		stored.Printer != "Cards" || stored.Printers["Cards"].Media != want {
		t.Fatalf("%+v, %v", stored, err)
	}
	if got := kittest.All[*kit.Choice](d)[1].Selected; got != "Pre-printed cards" {
		t.Errorf("the preview is for %q", got)
	}

	d.Press(fyne.KeyF2)
	d.See("Sent to the printer Cards.")
	if file, ticket := server.Next(); !bytes.HasPrefix(file, []byte("%PDF")) ||
		!strings.Contains(ticket, "print-scaling=none") {
		t.Error(ticket)
	}
	d.See("Print one page at a time")
	d.Press(fyne.KeyPageDown, fyne.KeyF6)
	if back, _ := server.Next(); !bytes.Contains(back, []byte("/Count 1")) ||
		bytes.Contains(back, []byte("/Subtype /Image")) {
		t.Error("more than the back was sent")
	}
	if !logged(t, d, audit.Print) {
		t.Error("the print is not in the audit log")
	}
}

func TestEachPrinterKeepsItsOwnOffsets(t *testing.T) {
	d := kittest.Open(t)
	printertest.Start(t, "Cards", "Office")
	overlay := settings.Printer{Media: cardprint.Media{Overlay: true, Right: 2}}
	setup := NewSetup(d.Shell, settings.Printing{Printer: "Cards"}.With("Cards", overlay).With("Office", overlay))
	d.Until("the printers", func() bool { return setup.printer.Selected == "Cards" })
	setup.down.SetText("-3")
	setup.printer.SetSelected("Office")
	got, err := setup.Value()
	if err != nil || got.Printer != "Office" || got.Printers["Cards"].Down != -3 || got.Printers["Office"] != overlay {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestRapSheetIsSavedWithoutAPrinter(t *testing.T) {
	d := kittest.Open(t)
	var text strings.Builder
	for i := 0; text.Len() < 200_000; i++ {
		fmt.Fprintf(&text, "ARREST %04d\tLARCENY OVER $1200\tGUILTY, 6 MONTHS SUSPENDED\r\n", i)
	}
	OpenText(d.Shell, "Rap sheet", text.String())
	d.See("Page 1 of 5")
	d.See("save a PDF")
	d.Press(fyne.KeyEnd, fyne.KeyF5)
	seePicture(d)
	d.Fits("printing-text")

	dir := t.TempDir()
	d.Press(fyne.KeyF3)
	d.Type(dir)
	d.Press(fyne.KeyReturn)
	d.See("Saved as")
	if saved, _ := filepath.Glob(filepath.Join(dir, "*.pdf")); len(saved) != 1 || !logged(t, d, audit.Export) {
		t.Errorf("saved %v", saved)
	}
}

func TestDamagedFileGivesNoCard(t *testing.T) {
	d := kittest.Open(t)
	file := filetest.Foreign(t)
	OpenCard(d.Shell, file[:len(file)/2])
	d.See("No card is made from a damaged file")
	for _, action := range d.Shell.Page().Actions {
		if !action.Disabled() {
			t.Errorf("%s can be pressed", action.Text)
		}
	}
}
