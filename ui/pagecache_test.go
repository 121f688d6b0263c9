package ui

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestThePageCacheIsSetBeforeFyneReadsIt(t *testing.T) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	command := exec.Command(self, "-test.run=^$")
	command.Env = append(os.Environ(), "GODEBUG=inittrace=1")
	output, err := command.CombinedOutput()
	_, later, _ := strings.Cut(string(output), "init livescan/ui/internal/pagecache ")
	if err != nil || !strings.Contains(later, "init fyne.io/fyne/v2/internal/cache ") {
		t.Errorf("pagecache was not initialized before Fyne's cache (%v):\n%s", err, output)
	}
}
