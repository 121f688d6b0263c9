package ui

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"fyne.io/fyne/v2/lang"
)

// The test's own binary initializes the same packages as the program, so it stands in for it.
func TestStartingIsQuietInEveryLocale(t *testing.T) {
	const child = "LIVESCAN_TEST_PRINT_LANGUAGE"
	if os.Getenv(child) != "" {
		fmt.Println(lang.SystemLocale().LanguageString())
		return
	}
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	for variables, want := range map[string]string{
		"":                                "en",
		"LANG=":                           "en",
		"LANG=C":                          "en",
		"LANG=POSIX":                      "en",
		"LANG=C.UTF-8":                    "en",
		"LANG=%?\xff/":                    "en",
		"LANG=qq_QQQQQQQQQ":               "en",
		"LANG=fr_FR LC_ALL=C.utf8":        "en",
		"LANG=fr_CA.UTF-8":                "fr-CA",
		"LANG=fr_FR@euro":                 "fr-FR",
		"LANG=C.UTF-8 LANGUAGE=:C:fr_BE:": "fr-BE",
	} {
		command := exec.Command(self, "-test.run=^"+t.Name()+"$")
		command.Env = append(strings.Fields(variables), child+"=1", "GOCOVERDIR="+t.TempDir())
		output, err := command.CombinedOutput()
		if err != nil || !strings.HasPrefix(string(output), want+"\nPASS\n") {
			t.Errorf("%q: %v, printed %q; want only %q", variables, err, output, want)
		}
	}
}
