package cli

import (
	"errors"
	"fmt"
	"image"
	"image/draw"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"livescan/internal/format/imagefile"
	"livescan/internal/peripheral/printer/printertest"
	"livescan/internal/pixel/gray"
	"livescan/internal/testkit"
	"livescan/internal/testkit/filetest"
	"livescan/internal/testkit/printtest"
	"livescan/nistbuild/finger"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"livescan": func() { os.Exit(Run(os.Args[1:], os.Stdout, os.Stderr, nil)) },
	})
}

// TestScripts runs testdata/*.txtar on files of our own making: one person's $PRINTS (a folder), $THUMBS, $FORM and
// $ARREST (the file built of them), another vendor's $FOREIGN file, and a $BLANK image.
func TestScripts(t *testing.T) {
	prints := printtest.Subject.TenPrint()
	png := func(img *image.Gray) []byte { return imagefile.EncodePNG(img, imagefile.PrintPPI) }
	runScripts(t, "testdata", map[string]string{
		"PRINTS":  filetest.PrintsFolder(t, prints),
		"THUMBS":  filetest.Save(t, "15.png", png(printtest.Subject.Print(finger.BothThumbs))),
		"FORM":    testkit.Form("mefts"),
		"ARREST":  filetest.Save(t, "arrest.eft", filetest.Transaction(t, "mefts", prints)),
		"FOREIGN": filetest.Save(t, "foreign.an2", filetest.Foreign(t)),
		"BLANK":   filetest.Save(t, "blank.png", png(gray.Filled(800, 750, 255))),
	})
}

// TestScriptsOnPublicData runs testdata/public/*.txtar, which find real prints and others' files in $SHARED.
func TestScriptsOnPublicData(t *testing.T) {
	runScripts(t, filepath.Join("testdata", "public"), map[string]string{"SHARED": testkit.Shared(t)})
}

// runScripts gives each script the variables, a fresh station in $LIVESCAN_HOME and the project in $ROOT.
func runScripts(t *testing.T, dir string, variables map[string]string) {
	testscript.Run(t, testscript.Params{
		Dir: dir,
		Setup: func(env *testscript.Env) error {
			for name, value := range variables {
				env.Setenv(name, value)
			}
			for name, value := range printertest.Environment(env.WorkDir) {
				env.Setenv(name, value)
			}
			env.Setenv("ROOT", testkit.Root())
			env.Setenv("LIVESCAN_HOME", filepath.Join(env.WorkDir, "home"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "frames": cutFrames},
	})
}

// cutFrames runs `frames IMAGE [growing]`. It writes the middle of a rolled print as whole.pgm, twelve overlapping
// strips of that as frames/f0.pgm to f11.pgm, and the seventh again, 10 pixels lower, as slid.pgm.
// Growing frames also show all that was rolled before them.
func cutFrames(ts *testscript.TestScript, _ bool, args []string) {
	const width, height, stripWidth, step = 545, 638, 160, 36
	source, err := imagefile.Read(ts.MkAbs(args[0]))
	ts.Check(err)
	corner := source.Gray.Rect.Size().Sub(image.Pt(width, height)).Div(2)
	save := func(name string, left, right, down int) {
		if slices.Contains(args, "growing") {
			left = 0
		}
		frame := gray.Filled(width, height, 255)
		draw.Draw(frame, image.Rect(left, down, right, height), source.Gray, corner.Add(image.Pt(left, 0)), draw.Src)
		ts.Check(os.WriteFile(ts.MkAbs(name), imagefile.EncodePGM(frame), 0o600))
	}
	ts.Check(os.Mkdir(ts.MkAbs("frames"), 0o700))
	for i := range 12 {
		save(fmt.Sprintf("frames/f%d.pgm", i), i*step, i*step+stripWidth, 0)
	}
	save("whole.pgm", 0, width, 0)
	save("slid.pgm", 6*step, 6*step+stripWidth, 10)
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
