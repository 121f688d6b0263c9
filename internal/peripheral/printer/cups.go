//go:build !windows

package printer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"

	"livescan/internal/format/pdf"
	"livescan/internal/sys/message"
)

func list(ctx context.Context) ([]Printer, error) {
	report, err := run(ctx, nil, "lpstat", "-d", "-p")
	if err != nil && strings.Contains(err.Error(), "No destinations added") {
		return nil, nil
	}
	if err != nil {
		return nil, message.Errorf(
			"The printers cannot be listed (%w). Check that CUPS is installed and running, or save a PDF.", err)
	}
	return parseStatus(report), nil
}

// parseStatus reads the output of lpstat -d -p. A printer's name has no blank.
func parseStatus(report string) []Printer {
	var printers []Printer
	usual := ""
	for line := range strings.Lines(report) {
		if name, ok := strings.CutPrefix(line, "system default destination:"); ok {
			usual = strings.TrimSpace(name)
		}
		if words := strings.Fields(line); strings.HasPrefix(line, "printer ") && len(words) > 2 {
			printers = append(printers, Printer{
				Name: words[1], Default: words[1] == usual, Paused: words[2] == "disabled",
			})
		}
	}
	return printers
}

func send(ctx context.Context, job Job) (Receipt, error) {
	printers, err := list(ctx)
	if err != nil {
		return Receipt{}, err
	}
	target, err := Choose(printers, job.Printer)
	if err != nil {
		return Receipt{}, err
	}
	sides := "one-sided"
	if job.TwoSided {
		sides = "two-sided-long-edge"
	}
	// number-up and mirror override a user's saved options, which would shrink or flip the prints.
	answer, err := run(ctx, job.PDF, "lp", "-d", target.Name, "-t", job.Title, "-o", "print-scaling=none",
		"-o", "media="+mediaName(job.Size), "-o", "sides="+sides, "-o", "number-up=1", "-o", "fit-to-page=false",
		"-o", "mirror=false")
	if err != nil {
		return Receipt{}, message.Errorf("The printer %s did not take the job (%w). Check the printer, or save a PDF.",
			target.Name, err)
	}
	receipt := Receipt{Printer: target.Name, Paused: target.Paused}
	if rest, ok := strings.CutPrefix(answer, "request id is "); ok {
		receipt.ID, _, _ = strings.Cut(rest, " ")
	}
	return receipt, nil
}

func mediaName(size pdf.Size) string {
	switch size {
	case pdf.Letter:
		return "Letter"
	case pdf.A4:
		return "A4"
	}
	return fmt.Sprintf("Custom.%gx%gin", size.Width, size.Height)
}

// run runs one of CUPS's programs, in English so that its answer can be read.
func run(ctx context.Context, input []byte, name string, args ...string) (string, error) {
	var complaint bytes.Buffer
	command := exec.CommandContext(ctx, name, args...)
	command.Env = append(os.Environ(), "LC_ALL=C", "LC_MESSAGES=C", "LANG=C")
	command.Stdin, command.Stderr, command.WaitDelay = bytes.NewReader(input), &complaint, time.Second
	answer, err := command.Output()
	switch {
	case err == nil:
		return string(answer), nil
	case errors.Is(err, exec.ErrNotFound):
		return "", message.Errorf("the program %s is missing", name)
	case ctx.Err() != nil:
		return "", errors.New("no answer came")
	case complaint.Len() > 0:
		first, _, _ := strings.Cut(complaint.String(), "\n")
		return "", errors.New(strings.TrimSuffix(first, "."))
	}
	return "", err
}
