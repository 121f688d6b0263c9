// Package flatbed scans paper on flatbeds and sheet feeders through SANE's scanimage program.
package flatbed

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// Faults that an operator can mend.
var (
	ErrNotInstalled = errors.New("Flatbed scanning needs SANE. Install the sane-utils package, " +
		"or scan to a file with the scanner's own program.")
	ErrNoScanner  = errors.New("No flatbed scanner was found. Check that it is plugged in and switched on.")
	ErrBusy       = errors.New("The scanner is busy. Close any other scanning program and try again.")
	ErrJammed     = errors.New("A card is jammed in the feeder. Take it out carefully and scan it again.")
	ErrNoPaper    = errors.New("The feeder is empty. Put the card in it and try again.")
	ErrCoverOpen  = errors.New("The scanner's cover is open. Close it and try again.")
	ErrConnection = errors.New("The scanner stopped answering. Check its cable, switch it off and on, and try again.")
	ErrDenied     = errors.New(
		"This user may not use the scanner. Ask an administrator to add the user to the scanner group.")
)

// faults is keyed by SANE status, which scanimage exits with.
var faults = map[int]error{3: ErrBusy, 6: ErrJammed, 7: ErrNoPaper, 8: ErrCoverOpen, 9: ErrConnection, 11: ErrDenied}

const (
	askTime  = time.Minute
	pageTime = 15 * time.Minute
	// stopTime lets a scanner park its lamp after an interrupt.
	stopTime = 5 * time.Second
)

// Scanner is a flatbed or feeder that SANE knows.
type Scanner struct {
	ID   string `json:"id"`
	Name string `json:"name"`
}

// List returns the scanners that are switched on. It can take several seconds.
func List(ctx context.Context) ([]Scanner, error) {
	ctx, cancel := context.WithTimeout(ctx, askTime)
	defer cancel()
	out, err := run(ctx, "", "--formatted-device-list=%d\t%v %m%n")
	scanners := []Scanner{}
	for line := range strings.Lines(string(out)) {
		// SANE offers webcams too.
		if id, name, ok := strings.Cut(strings.TrimSpace(line), "\t"); ok && !strings.HasPrefix(id, "v4l:") {
			scanners = append(scanners, Scanner{id, name})
		}
	}
	return scanners, err
}

// Request says how to scan. The whole bed is always taken, in gray.
type Request struct {
	// Device is a scanner's ID; empty takes the first.
	Device string
	Feeder bool
	// PPI is the least resolution wanted. It is never under 500.
	PPI int
}

// Scan returns one page as a PNG file that states the resolution really used. The findings are warnings.
func (r Request) Scan(ctx context.Context) ([]byte, finding.List, error) {
	args, lossy, err := r.arguments(ctx)
	if err != nil {
		return nil, nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, pageTime)
	defer cancel()
	page, err := run(ctx, "", args...)
	if err != nil {
		return nil, nil, err
	}
	if lossy {
		return page, lossyScan(), nil
	}
	return page, CheckPage(page), nil
}

const pageName = "card-%04d.png"

// ScanInto saves the page on the glass, or every page in the feeder, under the next
// free numbers in dir. After a fault it returns the paths of the pages that are whole.
func (r Request) ScanInto(ctx context.Context, dir string) ([]string, finding.List, error) {
	args, lossy, err := r.arguments(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return nil, nil, message.Errorf("The folder %s cannot be made (%w). Choose another.", dir, err)
	}
	first := nextNumber(dir)
	args = append(args, "--batch="+pageName, "--batch-start="+strconv.Itoa(first), "--batch-print")
	if !r.Feeder {
		args = append(args, "--batch-count=1")
	}
	out, err := run(ctx, dir, args...)
	var paths []string
	for _, name := range strings.Fields(string(out)) {
		paths = append(paths, filepath.Join(dir, name))
	}
	_ = os.Remove(filepath.Join(dir, fmt.Sprintf(pageName+".part", first+len(paths))))
	if len(paths) == 0 {
		return nil, nil, cmp.Or(err, ErrNoPaper)
	}
	if lossy {
		return paths, lossyScan(), err
	}
	page, _ := os.ReadFile(paths[0]) // all the pages came the same way
	return paths, CheckPage(page), err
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

// run returns what scanimage printed, even if it then failed.
func run(ctx context.Context, dir string, args ...string) ([]byte, error) {
	var out, complaints bytes.Buffer
	command := exec.CommandContext(ctx, "scanimage", args...)
	command.Dir, command.Stdout, command.Stderr = dir, &out, &complaints
	command.Env = append(os.Environ(), "LC_ALL=C")
	command.Cancel, command.WaitDelay = func() error { return command.Process.Signal(os.Interrupt) }, stopTime
	err := command.Run()
	switch {
	case errors.Is(err, exec.ErrNotFound):
		err = ErrNotInstalled
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		err = ErrConnection
	case ctx.Err() != nil:
		err = ctx.Err()
	case err != nil:
		err = cmp.Or(faults[command.ProcessState.ExitCode()], explain(complaints.String()))
	}
	return out.Bytes(), err
}

// explain reads the faults that have no exit code of their own.
func explain(complaints string) error {
	complaints = strings.TrimSpace(complaints)
	last := strings.TrimPrefix(complaints[strings.LastIndexByte(complaints, '\n')+1:], "scanimage: ")
	switch {
	case strings.HasSuffix(last, "Device busy"):
		return ErrBusy
	case strings.HasSuffix(last, "has been denied"):
		return ErrDenied
	case strings.HasPrefix(last, "open of device"):
		return ErrNoScanner
	}
	return message.Errorf("The scanner failed (%s). Switch it off and on, and try again.", last)
}
