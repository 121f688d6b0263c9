package usbtest

import (
	"image"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"livescan/internal/testkit"
)

// Replaying reports whether the test is running under umockdev. If it is not,
// it runs the test again in a process that sees the named recording in place
// of the real ports, fails if that fails, and returns false.
func Replaying(t *testing.T, recording string) bool {
	t.Helper()
	if os.Getenv("UMOCKDEV_DIR") != "" {
		return true
	}
	dir := testkit.Shared(t, "usb-recordings", recording)
	description, err := os.ReadFile(filepath.Join(dir, "device"))
	if err != nil {
		t.Fatal(err)
	}
	firstLine, _, _ := strings.Cut(string(description), "\n")
	sysfs := "/sys" + strings.TrimPrefix(firstLine, "P: ")
	output, err := exec.CommandContext(t.Context(), testkit.Program(t, "umockdev-run"),
		"-d", filepath.Join(dir, "device"), "-p", sysfs+"="+filepath.Join(dir, "capture.pcapng"),
		"--", os.Args[0], "-test.v", "-test.timeout=2m", "-test.run=^"+t.Name()+"$").CombinedOutput()
	if err != nil || !strings.Contains(string(output), "--- PASS: "+t.Name()) {
		t.Fatalf("under umockdev: %v\n%s", err, output)
	}
	t.Logf("%s", output)
	return false
}

// Difference returns the mean and the largest difference between img and the image that a recording should yield.
func Difference(t *testing.T, recording string, img *image.Gray) (mean float64, largest int) {
	t.Helper()
	want := testkit.PNG(t, testkit.Shared(t, "usb-recordings", recording, "capture.png"))
	if img == nil || img.Rect != want.Rect {
		t.Fatalf("no image of %v came", want.Rect)
	}
	sum := 0
	for i, level := range want.Pix {
		difference := int(max(level, img.Pix[i]) - min(level, img.Pix[i]))
		sum, largest = sum+difference, max(largest, difference)
	}
	return float64(sum) / float64(len(want.Pix)), largest
}
