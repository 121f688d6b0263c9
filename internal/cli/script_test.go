package cli

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"livescan/internal/peripheral/printer/printertest"
	"livescan/internal/testkit"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"livescan": func() { os.Exit(Run(os.Args[1:], os.Stdout, os.Stderr, nil)) },
	})
}

// TestScripts runs testdata/*.txtar. Each script has a fresh station in
// $LIVESCAN_HOME, the public data in $SHARED and the project in $ROOT.
func TestScripts(t *testing.T) {
	shared := testkit.Shared(t)
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("SHARED", shared)
			for name, value := range printertest.Environment(env.WorkDir) {
				env.Setenv(name, value)
			}
			env.Setenv("ROOT", testkit.Root())
			env.Setenv("LIVESCAN_HOME", filepath.Join(env.WorkDir, "home"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits runs `exits CODE PROGRAM ARG...` and checks the exact exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		code = exit.ExitCode()
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
