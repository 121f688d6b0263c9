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

	"livescan/internal/sys/message"
	"livescan/nistbuild/finding"
)

// faults is keyed by SANE status, which scanimage exits with.
var faults = map[int]error{3: ErrBusy, 6: ErrJammed, 7: ErrNoPaper, 8: ErrCoverOpen, 9: ErrConnection, 11: ErrDenied}

// List returns the scanners that SANE finds switched on. It can take several seconds.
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

// scanOne returns one page as a PNG file that states the resolution really used. The findings are warnings.
func (r Request) scanOne(ctx context.Context) ([]byte, finding.List, error) {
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

func (r Request) batchInto(ctx context.Context, dir string) ([]string, finding.List, error) {
	args, lossy, err := r.arguments(ctx)
	if err != nil {
		return nil, nil, err
	}
	if err := makeFolder(dir); err != nil {
		return nil, nil, err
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
