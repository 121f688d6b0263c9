// Command bench times whole livescan commands, beside NBIS's where those are on
// PATH. scripts/bench builds the programs and runs it.
package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

// bench is what every measurement needs. The paths are absolute.
type bench struct {
	livescan string
	released string // an earlier release, if there is one to compare with
	shared   string // the public data
	work     string
	rounds   int
}

func main() {
	var b bench
	flag.StringVar(&b.livescan, "livescan", "", "the `program` to time")
	flag.StringVar(&b.shared, "shared", "", "the `folder` of public data")
	flag.StringVar(&b.work, "work", "", "an empty `folder` to work in")
	flag.IntVar(&b.rounds, "rounds", 5, "runs of each command, of which the median counts")
	flag.StringVar(&b.released, "released", "", "an earlier release's `program`, to compare a card with")
	draw := flag.String("draw", "", "only draw the scan of a card, as this `file`")
	flag.Parse()
	run := b.run
	if *draw != "" {
		run = func() error { return drawCard(b.card(), *draw) }
	}
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run() error {
	if b.rounds < 1 {
		return fmt.Errorf("-rounds is %d: give 1 or more", b.rounds)
	}
	sections := []func() error{b.startUp, b.codec, b.wholeJob, b.cardScan, b.briefly().growth}
	if _, err := os.Stat(b.card()); err != nil {
		fmt.Printf("Skipped all but start-up: the public data is not in %s.\n", b.shared)
		sections = sections[:1]
	}
	for _, section := range sections {
		if err := section(); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) card() string { return filepath.Join(b.shared, "corpus", "tenprint", "nist-card") }

// hasNBIS reports whether the programs are on PATH, and says so if one is not.
func hasNBIS(programs ...string) bool {
	for _, program := range programs {
		if _, err := exec.LookPath(program); err != nil {
			fmt.Printf("Skipped the ratios: NBIS's %s is not on PATH.\n", program)
			return false
		}
	}
	return true
}

func heading(format string, args ...any) { fmt.Printf("\n"+format+"\n", args...) }

func (b *bench) startUp() error {
	heading("Start-up")
	version := &job{name: "--version", commands: one(b.livescan, "--version")}
	list := &job{name: "outbox list", commands: one(b.livescan, "outbox", "list")}
	return b.compare(nil, nil, version, list)
}
