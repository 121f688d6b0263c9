package outbox

import (
	"bufio"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// jobs are what the test binary does in a folder when it runs itself to be killed.
var jobs = map[string]func(dir string) error{
	"upgrade": func(dir string) error { return must(Open(dir)).Compact() },
	"restore": func(dir string) error {
		passphraseRounds = 1
		_, err := RestoreWith(dir, bytes.NewReader(must(os.ReadFile(dir+".backup"))), passphrase, RestoreOptions{
			Replace: true, Displaced: []string{"displaced"}, Stage: func(stage string, files map[string][]byte) error {
				return os.WriteFile(filepath.Join(stage, "settings"), files["settings"], 0o600)
			},
		})
		return err
	},
}

// killJob runs a job, and kills it a moment after the file named by sign has appeared in dir.
func killJob(t *testing.T, job, dir, sign string, moment time.Duration) {
	cmd := exec.Command(os.Args[0])
	cmd.Env = append(os.Environ(), "OUTBOX_TEST_JOB="+job+" "+dir, "GORACE=atexit_sleep_ms=0")
	cmd.Stderr = os.Stderr
	lines := bufio.NewScanner(must(cmd.StdoutPipe()))
	noError(t, cmd.Start())
	lines.Scan()
	ended := make(chan string, 1)
	go func() { lines.Scan(); ended <- lines.Text() }()
	for newStore(dir).lacks(sign) && len(ended) == 0 {
		time.Sleep(50 * time.Microsecond)
	}
	time.Sleep(moment)
	_ = cmd.Process.Kill()
	if outcome := <-ended; outcome != "" && outcome != "<nil>" {
		t.Errorf("the job says: %s", outcome)
	}
	_ = cmd.Wait()
}

func runJob(order string) {
	job, dir, _ := strings.Cut(order, " ")
	fmt.Println("started")
	fmt.Println(jobs[job](dir))
}

func TestKilledWhileUpgrading(t *testing.T) {
	const entries, size = 60, 20_000
	random, original := rand.New(rand.NewPCG(3, 4)), t.TempDir()
	writeFormat1(t, original, entries, size)
	for _, sign := range []string{lockName, "outbox.db.copy", blobsName} {
		dir := t.TempDir()
		noError(t, os.CopyFS(dir, os.DirFS(original)))
		for kill := range 4 {
			killJob(t, "upgrade", dir, sign, time.Duration(random.IntN(1000<<(2*kill)))*time.Microsecond)
			wantFormat1Whole(t, dir, entries, size)
		}
		noError(t, jobs["upgrade"](dir))
		wantFormat1Whole(t, dir, entries, size)
		if files := must(os.ReadDir(filepath.Join(dir, blobsName))); len(files) != entries {
			t.Errorf("%d files are left for %d entries", len(files), entries)
		}
	}
}

func TestKilledWhileRestoring(t *testing.T) {
	quickBackups(t)
	backup, random, outcomes := backupOf(t, stocked(t)), rand.New(rand.NewPCG(5, 6)), map[string]int{}
	for round := range 16 {
		dir, occupied := filepath.Join(t.TempDir(), "home"), round%2 == 0
		noError(t, os.WriteFile(dir+".backup", backup, 0o600))
		if occupied {
			add(t, must(Open(dir)), Details{TCN: "NEWER"})
			noError(t, os.WriteFile(filepath.Join(dir, "settings"), []byte("old"), 0o600))
			noError(t, os.WriteFile(filepath.Join(dir, "displaced"), nil, 0o600))
		}
		killJob(t, "restore", dir, []string{stageName, restoreName}[round/2%2],
			time.Duration(random.IntN(100<<(round/2)))*time.Microsecond)
		if newStore(dir).restoring() {
			outcomes["finished by the next command"]++
		}
		s, err := Open(dir)
		if err != nil && !occupied {
			wantError(t, err, "was cut off")
			outcomes["refused"]++
			noError(t, jobs["restore"](dir))
			s, err = Open(dir)
		}
		noError(t, err)
		got := fmt.Sprint(must(s.Counts()).Total, " ", string(must(os.ReadFile(s.path("settings")))), " ",
			s.lacks("displaced"), " ", must(s.Check()).Problems)
		if outcomes[got]++; !occupied && got != "3 backed up true []" ||
			occupied && got != "4 backed up true []" && got != "1 old false []" {
			t.Errorf("round %d leaves %s", round, got)
		}
	}
	t.Log(outcomes)
}
