package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"livescan/internal/testkit"
	"livescan/internal/testkit/escltest"
	"livescan/internal/testkit/filetest"
)

// inHome returns what runs a command at one fresh station, and wants an exit code and some words of it.
func inHome(t *testing.T) func(code int, says string, args ...string) {
	home := t.TempDir()
	return func(code int, says string, args ...string) {
		t.Helper()
		var out bytes.Buffer
		if got := Run(append(args, "--home", home), &out, &out, nil); got != code ||
			!strings.Contains(out.String(), says) {
			t.Fatalf("%v: exit %d: %s", args, got, &out)
		}
	}
}

func TestCardsComeFromANetworkScannerWithoutSANE(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	run, dir := inHome(t), t.TempDir()
	server := escltest.Scanner{Sheets: 3, JamAt: 3, OnlyJPEG: true}.Start(t)
	run(2, "network scanner's address in Settings", "card", "acquire", "-o", dir)
	run(0, "scan-lossy", "card", "acquire", "--device", "escl:"+server.URL, "-o", dir)
	run(2, "not a network scanner's address", "settings", "set", "flatbed=front desk")
	run(0, "flatbed", "settings", "set", "flatbed="+strings.TrimPrefix(server.URL, "http://"))
	run(0, "Loopback Flatbed", "card", "scanners")
	run(2, "jammed", "card", "acquire", "--feeder", "-o", dir)
	if files, _ := os.ReadDir(dir); len(files) != 3 {
		t.Error(files)
	}
	server.Close()
	run(2, "does not answer", "card", "acquire", "-o", dir)
}

func TestTheTestPatternNeverReachesARealTransaction(t *testing.T) {
	testkit.Program(t, "ffmpeg")
	run, dir := inHome(t), t.TempDir()
	face, file := filepath.Join(dir, "face.jpg"), filepath.Join(dir, "a.eft")
	run(2, `No camera "test"`, "camera", "photo", "--device", "test", "-o", face)
	run(0, "", "camera", "photo", "--training", "--device", "test", "-o", face)
	form := filetest.Save(t, "form.json",
		[]byte(`{"TOT": "UPR", "ORI": "FR/PARIS", "DAI": "ZZ/ALL", "CRN": "FR/123456"}`))
	build := []string{"build", "--profile", "int-i", "--form", form, "-o", file, "--attach"}
	run(2, "test pattern", append(build, "latent="+face)...)
	run(1, "A training picture", append(build, "face="+face, "--override", "ANY")...)
	run(0, "", append(build, "face="+face, "--training")...)
	run(1, "made in training", "outbox", "add", file)
}
