//go:build !windows

package printer_test

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"livescan/internal/format/pdf"
	"livescan/internal/peripheral/printer"
	"livescan/internal/peripheral/printer/printertest"
)

func job(t *testing.T, name string, size pdf.Size) printer.Job {
	var doc pdf.Document
	doc.AddPage(size).Text(1, 1, "test", pdf.Font{Size: 10})
	file, err := doc.Bytes()
	if err != nil {
		t.Fatal(err)
	}
	return printer.Job{Printer: name, Title: "-o fit-to-page; x", PDF: file, Size: size}
}

func refused(t *testing.T, j printer.Job, want string) {
	t.Helper()
	if _, err := printer.Send(t.Context(), j); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestJobsArriveUnchangedWithScalingOff(t *testing.T) {
	server := printertest.Start(t, "Cards", "Office")
	server.Run("lpadmin", "-d", "Office")
	card, letter := job(t, "Cards", pdf.Size{Width: 8, Height: 8}), job(t, "", pdf.Letter)
	letter.TwoSided = true
	for _, c := range []struct {
		job   printer.Job
		wants []string
	}{
		{card, []string{"Cards [-o fit-to-page; x]", "media=Custom.8x8in", "sides=one-sided"}},
		{letter, []string{"Office [", "media=Letter", "sides=two-sided-long-edge"}},
	} {
		receipt, err := printer.Send(t.Context(), c.job)
		if err != nil || !strings.HasPrefix(receipt.ID, receipt.Printer+"-") || receipt.Paused {
			t.Fatalf("%+v, %v", receipt, err)
		}
		file, ticket := server.Next()
		if !bytes.Equal(file, c.job.PDF) {
			t.Error("the file changed on its way")
		}
		for _, want := range append(c.wants, "print-scaling=none", "number-up=1", "nofit-to-page", "nomirror") {
			if !strings.Contains(ticket, want) {
				t.Errorf("%q is not in %q", want, ticket)
			}
		}
	}
}

func TestSavedOptionsAreOverridden(t *testing.T) {
	server := printertest.Start(t, "Cards")
	server.Run("lpadmin", "-p", "Cards", "-o", "orientation-requested-default=4", "-o", "page-ranges-default=2-2",
		"-o", "Duplex-default=DuplexTumble", "-o", "page-set-default=even", "-o", "landscape-default=true")
	if _, err := printer.Send(t.Context(), job(t, "Cards", pdf.A4)); err != nil {
		t.Fatal(err)
	}
	_, ticket := server.Next()
	for saved, want := range map[string]string{
		"requested=4": "orientation-requested=3", "=2-2": "page-ranges=1-9999", "Tumble": "Duplex=None",
		"=even": "page-set=all", "landscape=true": "nolandscape",
	} {
		if strings.Contains(ticket, saved) || !strings.Contains(ticket, want) {
			t.Errorf("%q has %q, or lacks %q", ticket, saved, want)
		}
	}
	server.Run("cupsdisable", "--hold", "Cards")
	if receipt, err := printer.Send(t.Context(), job(t, "Cards", pdf.A4)); err != nil || !receipt.Paused {
		t.Errorf("holding new jobs: %+v, %v", receipt, err)
	}
}

func TestDiscoveredPrintersAreListed(t *testing.T) {
	dir := t.TempDir()
	script := "#!/bin/sh\n[ $1 = -e ] && echo Lobby && echo Lobby/draft && exit\n" +
		"echo system default destination: Lobby; echo lpstat: No destinations added. >&2; exit 1\n"
	if err := os.WriteFile(filepath.Join(dir, "lpstat"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
	if printers, err := printer.List(t.Context()); err != nil ||
		!slices.Equal(printers, []printer.Printer{{Name: "Lobby", Default: true, Discovered: true}}) {
		t.Errorf("%+v, %v", printers, err)
	}
	printers := []printer.Printer{{Name: "Lobby", Discovered: true}, {Name: "Cards"}}
	if chosen, err := printer.Choose(printers, ""); err != nil || chosen.Name != "Cards" {
		t.Errorf("%+v, %v", chosen, err)
	}
	if chosen, err := printer.Choose(printers[:1], ""); err == nil {
		t.Errorf("%+v was chosen unasked", chosen)
	}
}

func TestPrinterTroubleIsNamed(t *testing.T) {
	server := printertest.Start(t)
	refused(t, job(t, "", pdf.A4), "has no printer")
	for _, name := range []string{"Cards", "Office"} {
		server.Run("lpadmin", "-p", name, "-E", "-v", "record:/")
	}
	refused(t, job(t, "", pdf.A4), "No printer has been chosen")
	refused(t, job(t, "Gone", pdf.A4), `no printer called "Gone"`)
	server.Run("cupsreject", "Office")
	refused(t, job(t, "Office", pdf.A4), "did not take the job")

	server.Run("cupsdisable", "Cards")
	printers, err := printer.List(t.Context())
	if want := []printer.Printer{{Name: "Cards", Paused: true}, {Name: "Office"}}; err != nil ||
		!slices.Equal(printers, want) {
		t.Errorf("%+v, %v", printers, err)
	}
	if receipt, err := printer.Send(t.Context(), job(t, "Cards", pdf.A4)); err != nil || !receipt.Paused {
		t.Errorf("%+v, %v", receipt, err)
	}
}

func TestNoPrintService(t *testing.T) {
	for name, value := range printertest.Environment(t.TempDir()) {
		t.Setenv(name, value)
	}
	refused(t, job(t, "", pdf.A4), "Check that CUPS is installed and running")
	t.Setenv("PATH", t.TempDir())
	refused(t, job(t, "", pdf.A4), "lpstat is missing")
}
