package viewer

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"livescan/internal/testkit"
	"livescan/nistbuild"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finger"
	"livescan/nistbuild/profile"
	"livescan/ui/internal/kit"
	"livescan/ui/internal/kit/kittest"
	"livescan/wsq"
)

// arrest returns a valid MEFTS transaction with one print, the other fingers being explained.
func arrest(t *testing.T) []byte {
	t.Helper()
	rules, _ := profile.Load("mefts")
	text, err := os.ReadFile(testkit.Form("mefts"))
	if err != nil {
		t.Fatal(err)
	}
	form, _, _ := rules.ParseForm(text)
	img := testkit.Person(1).Print(finger.RightIndex)
	var data bytes.Buffer
	err = wsq.Encode(&data, img, nil)
	if err != nil {
		t.Fatal(err)
	}
	request := nistbuild.Request{Profile: rules, Form: form, Absences: finger.Absences{}}
	for p := finger.Position(1); p <= 14; p++ {
		if p == 2 || p == 13 {
			request.Prints = append(request.Prints, nistbuild.Print{
				Position: p, WSQ: data.Bytes(), Width: img.Rect.Dx(), Height: img.Rect.Dy(),
			})
		} else if p <= 10 {
			request.Absences[p] = finger.Amputated
		}
	}
	result := nistbuild.Build(request)
	if result.Data == nil {
		t.Fatal(result.Findings)
	}
	return result.Data
}

func view(t *testing.T, file []byte, verdict string) *kittest.Desk {
	t.Helper()
	d := kittest.Open(t)
	d.Shell.Links.PrintCard = func([]byte) {}
	Open(d.Shell, "arrest.eft", file)
	d.See(verdict)
	return d
}

// inFolder answers the question for a folder, and returns the folder once the file is there.
func inFolder(t *testing.T, d *kittest.Desk) string {
	t.Helper()
	dir := t.TempDir()
	d.See("Choose a folder")
	kittest.All[*kit.Entry](d)[0].SetText(dir)
	d.Press(fyne.KeyReturn)
	d.See("Saved as " + dir)
	return dir
}

func parse(t *testing.T, file []byte) *an2k.Transaction {
	t.Helper()
	tx, err := an2k.Parse(file)
	if err != nil {
		t.Fatal(err)
	}
	return tx
}

func TestBrowsesZoomsAndExportsByKeyboard(t *testing.T) {
	file := arrest(t)
	d := view(t, file, "The file keeps these rules.")
	d.Press(fyne.KeyDown)
	d.See("M (Male)")
	d.Fits("viewer-fields")

	d.Press(fyne.KeyDown)
	d.See("Right index finger: WSQ")
	d.See("Zoom ")
	d.Fits("viewer-image")
	d.Press(fyne.KeyF5)
	d.See("Zoom 100%")
	d.Press(fyne.KeyF11)
	d.See("Zoom ")
	d.Type("1+")
	d.See("Zoom 200%")
	d.Press(fyne.KeyDown, fyne.KeyRight)
	d.Fits("viewer-large")
	d.Press(fyne.KeyPageDown, fyne.KeyEscape)
	d.See("four fingers: WSQ")

	d.Press(fyne.KeyF6)
	d.Fits("viewer-export")
	d.Press(fyne.KeyF2)
	names, _ := filepath.Glob(filepath.Join(inFolder(t, d), "arrest-export", "*"))
	if len(names) != 3 || filepath.Base(names[0]) != "02.png" || filepath.Base(names[2]) != "fields.txt" {
		t.Errorf("exported %v", names)
	}
	d.Press(fyne.KeyF6, fyne.KeyF4)
	saved, _ := os.ReadFile(filepath.Join(inFolder(t, d), "arrest-record-04-type-4.wsq"))
	if !bytes.Equal(saved, parse(t, file).Records[3].Data) {
		t.Error("the image was not saved as it is")
	}

	var printed []byte
	d.Shell.Links.PrintCard = func(file []byte) { printed = file }
	d.Press(fyne.KeyF7)
	if !bytes.Equal(printed, file) {
		t.Error("the card was not printed from the file")
	}
}

func TestFindingLeadsToACheckedEdit(t *testing.T) {
	tx := parse(t, arrest(t))
	tx.Records[1].SetText(31, "QQQ")
	file, _ := tx.Marshal()
	d := view(t, file, "Errors: 1.")
	d.Press(fyne.KeyF4)
	d.See("2.031 EYE Eye")
	d.Fits("viewer-finding")

	d.Press(fyne.KeyF2)
	d.Type("purple")
	d.Press(fyne.KeyReturn)
	d.See("(E000")
	d.Fits("viewer-edit")
	kittest.All[*kit.Entry](d)[0].SetText("green")
	d.See("Written as GRN")
	d.Press(fyne.KeyReturn)
	d.See("The file keeps these rules.")

	d.Press(fyne.KeyF3)
	d.Type("occup")
	d.Fits("viewer-add")
	d.Press(fyne.KeyReturn)
	d.Type("pâtissier")
	d.Press(fyne.KeyReturn)
	d.See("2.040 OCP Occupation\nPATISSIER")

	d.Press(fyne.KeyEscape)
	d.See("Your changes are not saved")
	d.Press(fyne.KeyReturn)
	data, _ := os.ReadFile(filepath.Join(inFolder(t, d), "arrest-edited.eft"))
	edited := parse(t, data)
	if edited.Text(2, 31) != "GRN" || edited.Text(2, 40) != "PATISSIER" ||
		!bytes.Equal(edited.Records[2].Raw(), parse(t, file).Records[2].Raw()) {
		t.Error("the copy lacks the edits, or its image record changed")
	}
	d.Press(fyne.KeyEscape)
	d.See("First page")

	var log strings.Builder
	for _, content := range must(d.Shell.Station.AuditLog().Files()) {
		log.Write(content)
	}
	for _, logged := range []string{"transaction viewed", "field 2.031", "edited transaction"} {
		if !strings.Contains(log.String(), logged) {
			t.Errorf("the audit log lacks %q", logged)
		}
	}
}

func must[V any](value V, err error) V {
	if err != nil {
		panic(err)
	}
	return value
}

func TestFingerPositionCannotBeEdited(t *testing.T) {
	d := view(t, arrest(t), "The file keeps these rules.")
	d.Press(fyne.KeyEnd, fyne.KeyReturn, fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyDown, fyne.KeyF2)
	d.See("This field cannot be edited")
}

func TestAnotherProfileChecksAgain(t *testing.T) {
	d := view(t, arrest(t), "The file keeps these rules.")
	rules := kittest.All[*kit.Choice](d)[0]
	interpol, _ := profile.Load("int-i")
	rules.SetSelected(optionFor(interpol))
	d.See("The file breaks these rules.")
}

func TestDamagedAndDroppedFiles(t *testing.T) {
	file := arrest(t)
	d := view(t, file[:len(file)-5000], "The file is damaged at record 4, byte ")
	d.Press(fyne.KeyF4)
	d.Fits("viewer-damaged")

	path := filepath.Join(t.TempDir(), "dropped.eft")
	drop := func(content []byte) {
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
		d.Shell.Page().OnDrop([]string{path})
	}
	drop([]byte("a letter"))
	d.See("not an ANSI/NIST transaction")
	d.Press(fyne.KeyReturn)
	drop(file)
	d.See("dropped.eft")
	d.Press(fyne.KeyEscape)
	d.See("First page")
}

func TestLongRapSheetIsReadToItsEnd(t *testing.T) {
	tx := parse(t, arrest(t))
	tx.Records[1].SetText(999, string(bytes.Repeat([]byte("CHARGE      DISPOSITION\n"), 9000))+"END OF RECORD")
	file, _ := tx.Marshal()
	d := view(t, file, "these rules.")
	d.Press(fyne.KeyDown, fyne.KeyReturn, fyne.KeyEnd)
	d.See("Press Enter to read all")
	d.Press(fyne.KeyReturn, fyne.KeyEnd)
	d.See("END OF RECORD")
	d.Fits("viewer-text")
}
