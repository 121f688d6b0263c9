// Package cardbatch turns a folder of scanned cards and a spreadsheet of their text into transactions.
package cardbatch

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"livescan/capture/cardlayout"
	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/parallel"
)

// ReportName is the report's file in the output folder.
const ReportName = "report.csv"

// Batch is one run. Running it again does only what is left or has been corrected.
type Batch struct {
	Station *station.Station
	// Scans is a folder, Sheet a CSV file, and Output the folder for the transactions and the report.
	Scans, Sheet, Output string
	Layouts              []*cardlayout.Layout
	// Override is the reason for accepting prints that fail their checks, if any.
	Override         string
	Queue, WholeCard bool
	// Progress, if set, is called at the start and after each card, one call at a time.
	Progress func(done, total int)
}

// Run does the cards, one for each core at a time, and writes the report. What goes
// wrong with one card is in the report. If ctx ends, the cards not yet begun are left.
func (b Batch) Run(ctx context.Context) (Report, error) {
	jobs, err := b.prepare(ctx)
	if err != nil {
		return Report{}, err
	}
	finished, err := openJournal(b.Station.Dir())
	if err != nil {
		return Report{}, err
	}
	defer finished.db.Close()
	if err := os.MkdirAll(b.Output, 0o755); err != nil {
		return Report{}, fmt.Errorf("The folder %s cannot be made (%w). Choose another.", b.Output, err)
	}
	advance := b.counter(len(jobs))
	outcomes := make([]Outcome, len(jobs))
	_ = parallel.For(len(jobs), func(i int) error {
		j := jobs[i]
		outcomes[i] = Outcome{File: j.file, Page: j.page, Line: j.line, Status: NotStarted, Findings: j.findings}
		if ctx.Err() == nil {
			task{b, j, finished, &outcomes[i]}.run()
			advance()
		}
		return nil
	})
	report := newReport(slices.DeleteFunc(outcomes, func(o Outcome) bool { return o.Status == noCard }))
	b.Station.Audit(audit.Export, "",
		fmt.Sprintf("card batch: %d built, %d need a person", report.Count(Built), report.Count(NeedsPerson)))
	return report, atomicfile.Write(filepath.Join(b.Output, ReportName), report.CSV(), atomicfile.Shared)
}

func (b Batch) prepare(ctx context.Context) ([]job, error) {
	rows, err := readSheet(b.Sheet, b.Station.Profile(), b.Station.Now())
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fmt.Errorf("%s has headings and no rows. Add a row for each card.", b.Sheet)
	}
	sheet, _ := os.Stat(b.Sheet)
	if report, err := os.Stat(filepath.Join(b.Output, ReportName)); err == nil && os.SameFile(sheet, report) {
		return nil, errors.New("The report would replace the sheet. Rename the sheet, or choose another output folder.")
	}
	return plan(ctx, b.Scans, rows)
}

// counter reports that nothing is done, and returns the function that counts one more.
func (b Batch) counter(total int) func() {
	var mutex sync.Mutex
	done := 0
	advance := func() {
		mutex.Lock()
		defer mutex.Unlock()
		if b.Progress != nil {
			b.Progress(done, total)
		}
		done++
	}
	advance()
	return advance
}
