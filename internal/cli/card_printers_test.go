package cli

import (
	"bytes"
	"strings"
	"testing"

	"livescan/internal/cli/console"
	"livescan/internal/peripheral/printer/printertest"
	"livescan/internal/testkit/filetest"
)

func TestCardGoesToThePrinterOnItsSavedStock(t *testing.T) {
	server := printertest.Start(t, "Cards", "Office")
	home := t.TempDir()
	run := func(want string, args ...string) {
		t.Helper()
		var out bytes.Buffer
		if code := Run(append(args, "--home", home), &out, &out, nil); code != console.ExitClean ||
			!strings.Contains(out.String(), want) {
			t.Fatalf("%v: exit %d without %q: %s", args, code, want, &out)
		}
	}
	run("Office: page a4, two-sided (in use)", "card", "printers", "Office", "--use", "--page", "a4", "--two-sided")
	run("Cards: page card, overlay moved right 1.5 mm and down -2 mm\n", "card", "printers", "Cards",
		"--overlay", "--right", "1.5", "--down", "-2")

	file := filetest.Save(t, "foreign.an2", filetest.Foreign(t))
	run("Sent to the printer Office.", "card", "print", file, "--send")
	if _, ticket := server.Next(); !strings.Contains(ticket, "media=A4") ||
		!strings.Contains(ticket, "sides=two-sided") {
		t.Error(ticket)
	}
	run("Sent to the printer Cards.", "card", "print", file, "--printer", "Cards")
	if _, ticket := server.Next(); !strings.Contains(ticket, "media=Custom.8x8in") {
		t.Error(ticket)
	}
}
