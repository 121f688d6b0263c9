// Package flatbed scans paper on flatbeds and sheet feeders: on the network over eSCL, and otherwise through SANE's
// scanimage program.
package flatbed

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// Faults that an operator can mend.
var (
	ErrNotInstalled = errors.New("No flatbed is set up. Give a network scanner's address in Settings, install SANE " +
		"on Linux (the package sane-utils), or scan to a file with the scanner's own program.")
	ErrNoScanner  = errors.New("No flatbed scanner was found. Check that it is plugged in and switched on.")
	ErrBusy       = errors.New("The scanner is busy. Close any other scanning program and try again.")
	ErrJammed     = errors.New("A card is jammed in the feeder. Take it out carefully and scan it again.")
	ErrNoPaper    = errors.New("The feeder is empty. Put the card in it and try again.")
	ErrCoverOpen  = errors.New("The scanner's cover is open. Close it and try again.")
	ErrConnection = errors.New("The scanner stopped answering. Check its cable, switch it off and on, and try again.")
	ErrDenied     = errors.New(
		"This user may not use the scanner. Ask an administrator to add the user to the scanner group.")
)

const (
	askTime  = time.Minute
	pageTime = 15 * time.Minute
	// stopTime lets a scanner park its lamp after an interrupt.
	stopTime = 5 * time.Second
)

const (
	pageName = "card-%04d.png"
	// The most pages of one stack that a network scanner may send into memory, and into a folder.
	maxHeldPages, maxSavedPages = 25, 1000
)

// Scanner is a flatbed or feeder.
type Scanner struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// Request says how to scan. The whole bed is always taken, in gray.
type Request struct {
	// Device is a SANE scanner's ID, or "escl:" and a network scanner's address. Empty takes SANE's first.
	Device string
	Feeder bool
	// PPI is the least resolution wanted. It is never under 500.
	PPI int
}

// Page is one scanned side.
type Page struct {
	// PNG states the resolution really used, if that is known.
	PNG      []byte
	Warnings finding.List
}

// Scan returns the page on the glass or the next in the feeder. A network scanner draws in its whole stack at once,
// so all of that is returned. After a fault it returns the pages that are whole.
func (r Request) Scan(ctx context.Context) (pages []Page, err error) {
	if networked, err := r.overNetwork(ctx, maxHeldPages, func(page Page) error {
		pages = append(pages, page)
		return nil
	}); networked {
		return pages, err
	}
	file, warnings, err := r.scanOne(ctx)
	if err != nil {
		return nil, err
	}
	return []Page{{file, warnings}}, nil
}

// ScanInto saves the page on the glass, or every page in the feeder, under the next
// free numbers in dir. After a fault it returns the paths of the pages that are whole.
func (r Request) ScanInto(ctx context.Context, dir string) (paths []string, warnings finding.List, err error) {
	networked, err := r.overNetwork(ctx, maxSavedPages, func(page Page) error {
		if err := makeFolder(dir); err != nil {
			return err
		}
		path := filepath.Join(dir, fmt.Sprintf(pageName, nextNumber(dir)))
		if err := atomicfile.Write(path, page.PNG, atomicfile.Shared); err != nil {
			return err
		}
		if paths = append(paths, path); warnings == nil {
			warnings = page.Warnings
		}
		return nil
	})
	if networked {
		return paths, warnings, err
	}
	return r.batchInto(ctx, dir)
}

// overNetwork scans over eSCL, or returns false if the device is for SANE.
func (r Request) overNetwork(ctx context.Context, limit int, keep func(Page) error) (bool, error) {
	if !networkDevice().MatchString(r.Device) {
		return false, nil
	}
	scanner, err := reach(ctx, r.Device)
	if errors.Is(err, errUntrusted) && scanner.pin == "" && r.isListedBySANE(ctx) {
		return false, nil
	} else if err != nil {
		return true, err
	}
	count := 0
	return true, scanner.scan(ctx, r, func(page Page) error {
		if count++; count > limit {
			return message.Errorf("Only the first %d cards were kept. Put the others in the feeder again.", limit)
		}
		return keep(page)
	})
}

// isListedBySANE tells an ID of SANE's own eSCL back end, which begins as ours do and needs no certificate.
func (r Request) isListedBySANE(ctx context.Context) bool {
	listed, _ := List(ctx) // without SANE there are none
	return slices.ContainsFunc(listed, func(s Scanner) bool { return s.ID == r.Device })
}

func makeFolder(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return message.Errorf("The folder %s cannot be made (%w). Choose another.", dir, err)
	}
	return nil
}

func nextNumber(dir string) int {
	entries, _ := os.ReadDir(dir)
	highest := 0
	for _, entry := range entries {
		var number int
		if _, err := fmt.Sscanf(strings.ToLower(entry.Name()), "card-%d.png", &number); err == nil {
			highest = max(highest, number)
		}
	}
	return highest + 1
}
