package main

import (
	"bytes"
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"
)

// A job is commands that are timed as one. They run in turn, in an empty folder.
type job struct {
	name     string
	commands [][]string
	env      []string
	// fresh gives each round a new station, which remembers no earlier one.
	fresh bool
	// maker says whose program a yardstick is, if not NBIS's.
	maker string
	// One value for each round: milliseconds, and the megabytes of the largest process.
	cpu, wall, memory []float64
}

func one(command ...string) [][]string { return [][]string{command} }

// A clock picks the time of a job that a ratio compares.
type clock func(*job) float64

func cpuTime(j *job) float64  { return median(j.cpu) }
func wallTime(j *job) float64 { return median(j.wall) }

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// compare runs the jobs round by round, so that a change of load meets them all, and prints
// a line for each. With a yardstick, the lines also say how many times as long that took.
func (b *bench) compare(yardstick *job, by clock, jobs ...*job) error {
	if yardstick != nil {
		jobs = append(jobs, yardstick)
	}
	for range b.rounds {
		// Shuffled, because the job after a long one finds colder caches and memory.
		for _, i := range rand.Perm(len(jobs)) {
			if err := b.time(jobs[i]); err != nil {
				return err
			}
		}
	}
	for _, j := range jobs {
		fmt.Printf("  %-24s %7.1f ms CPU %7.1f ms wall", j.name, cpuTime(j), wallTime(j))
		if memory := median(j.memory); memory > 0 && j != yardstick {
			fmt.Printf(" %5.0f MB", memory)
		}
		if yardstick != nil && j != yardstick {
			fmt.Printf(" %5.1f times %s", by(yardstick)/by(j), cmp.Or(yardstick.maker, "NBIS"))
		}
		fmt.Println()
	}
	return nil
}

// briefly returns b with no more than three rounds, for jobs that take seconds.
func (b *bench) briefly() *bench {
	brief := *b
	brief.rounds = min(b.rounds, 3)
	return &brief
}

// output is the folder that holds what the latest job wrote.
func (b *bench) output() string { return filepath.Join(b.work, "output") }

func (b *bench) time(j *job) error {
	if err := os.RemoveAll(b.output()); err != nil {
		return err
	}
	if err := os.Mkdir(b.output(), 0o700); err != nil {
		return err
	}
	var cpu, wall time.Duration
	var memory float64
	home := filepath.Join(b.work, "station")
	if j.fresh {
		home = filepath.Join(b.output(), "station")
	}
	for _, words := range j.commands {
		var messages bytes.Buffer
		command := exec.Command(words[0], words[1:]...)
		command.Dir, command.Stderr = b.output(), &messages
		command.Env = slices.Concat(os.Environ(), j.env, []string{"LIVESCAN_HOME=" + home})
		start := time.Now()
		if err := command.Run(); err != nil {
			return fmt.Errorf("%s: %s: %w\n%s", j.name, words[0], err, &messages)
		}
		wall += time.Since(start)
		cpu += command.ProcessState.UserTime() + command.ProcessState.SystemTime()
		memory = max(memory, peakMegabytes(command.ProcessState))
	}
	j.cpu, j.wall, j.memory = append(j.cpu, 1e3*cpu.Seconds()), append(j.wall, 1e3*wall.Seconds()),
		append(j.memory, memory)
	return nil
}

// onOneCore returns the job confined to one core, or to one thread where there is no taskset.
func (j *job) onOneCore() *job {
	confined := &job{name: j.name + ", one core", commands: j.commands, env: []string{"GOMAXPROCS=1"}}
	if exec.Command("taskset", "-c", "0", "true").Run() == nil {
		confined.commands = nil
		for _, words := range j.commands {
			confined.commands = append(confined.commands, slices.Concat([]string{"taskset", "-c", "0"}, words))
		}
	}
	return confined
}

// portable returns the job as a processor without AVX2 runs it.
func (j *job) portable() *job {
	return &job{name: j.name + ", portable", commands: j.commands, env: []string{"GODEBUG=cpu.avx2=off"}}
}

// onEachPath returns the job as it is, on one core, and in portable Go.
func (j *job) onEachPath() []*job { return []*job{j, j.onOneCore(), j.portable()} }
