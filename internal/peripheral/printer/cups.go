//go:build !windows

package printer

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"

	"livescan/internal/format/pdf"
	"livescan/internal/sys/message"
)

func list(ctx context.Context) ([]Printer, error) {
	report, err := run(ctx, nil, "lpstat", "-d", "-p")
	if err != nil && !strings.Contains(err.Error(), "No destinations added") {
		return nil, message.Errorf(
			"The printers cannot be listed (%w). Check that CUPS is installed and running, or save a PDF.", err)
	}
	// A printer that CUPS has discovered has no queue until its first job. Older systems lack this option.
	discovered, _ := run(ctx, nil, "lpstat", "-e")
	return parseStatus(report, discovered), nil
}

// parseStatus reads the output of lpstat -d -p and of lpstat -e. A printer's name has no blank.
func parseStatus(report, discovered string) []Printer {
	var printers []Printer
	usual := ""
	for line := range strings.Lines(report) {
		if name, ok := strings.CutPrefix(line, "system default destination:"); ok {
			usual = strings.TrimSpace(name)
		}
		if words := strings.Fields(line); strings.HasPrefix(line, "printer ") && len(words) > 2 {
			printers = append(printers, Printer{
				Name: words[1], Default: words[1] == usual,
				Paused: words[2] == "disabled" || strings.Contains(line, " is holding new jobs"),
			})
		}
	}
	for name := range strings.FieldsSeq(discovered) {
		// NAME/INSTANCE is a queue with saved options, which a card must not use.
		if !strings.Contains(name, "/") &&
			!slices.ContainsFunc(printers, func(p Printer) bool { return strings.EqualFold(p.Name, name) }) {
			printers = append(printers, Printer{Name: name, Default: name == usual, Discovered: true})
		}
	}
	return printers
}

// asDrawn overrides the options saved for a queue or a user that would shrink, turn, flip, repeat or drop pages.
var asDrawn = []string{
	"print-scaling=none", "number-up=1", "fit-to-page=false", "mirror=false", "page-ranges=1-9999", "page-set=all",
	"orientation-requested=3", "landscape=false", "outputorder=normal", "page-border=none", "copies=1",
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
	// A driver's own Duplex and PageSize outrank sides and media.
	sides := []string{"sides=one-sided", "Duplex=None"}
	if job.TwoSided {
		sides = []string{"sides=two-sided-long-edge", "Duplex=DuplexNoTumble"}
	}
	args, media := []string{"-d", target.Name, "-t", job.Title}, mediaName(job.Size)
	for _, option := range slices.Concat(asDrawn, sides, []string{"media=" + media, "PageSize=" + media}) {
		args = append(args, "-o", option)
	}
	answer, err := run(ctx, job.PDF, "lp", args...)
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
		return string(answer), errors.New(strings.TrimSuffix(first, "."))
	}
	return "", err
}
