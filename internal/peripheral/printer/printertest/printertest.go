// Package printertest runs a private CUPS server for a test. It listens only on
// a socket in the test's own folder, and its printers write their jobs there.
package printertest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"livescan/internal/testkit"
)

// patience only ends a test that would hang.
const patience = 2 * time.Minute

// Server is a running print service.
type Server struct {
	t   *testing.T
	dir string
}

// Environment returns the variables that keep CUPS's programs to a server in dir, running or not.
func Environment(dir string) map[string]string {
	return map[string]string{
		"CUPS_SERVER": filepath.Join(dir, "cups.sock"), "CUPS_SERVERROOT": dir,
		"DBUS_SYSTEM_BUS_ADDRESS": "unix:path=" + filepath.Join(dir, "no-bus"),
	}
}

// Start starts a server with the named printers, and points this test's CUPS programs at it.
func Start(t *testing.T, printers ...string) *Server {
	if runtime.GOOS != "linux" {
		t.Skip("the test printer needs CUPS on Linux")
	}
	t.Setenv("PATH", os.Getenv("PATH")+":/usr/sbin")
	daemon := testkit.Program(t, "cupsd")
	// t.TempDir can be too long for a socket's name.
	dir, err := os.MkdirTemp("", "cups") //nolint:usetesting // see above
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { os.RemoveAll(dir) })
	s := &Server{t, dir}
	for name, value := range Environment(dir) {
		t.Setenv(name, value)
	}
	for _, name := range []string{"LPDEST", "PRINTER"} { // they would override the server's default
		t.Setenv(name, "")
		s.must(os.Unsetenv(name))
	}
	s.configure(testkit.PackageRoot(daemon))
	server := exec.Command(daemon, "-f", "-c", s.path("cupsd.conf"), "-s", s.path("cups-files.conf"))
	s.must(server.Start())
	t.Cleanup(func() {
		_ = server.Process.Kill()
		_ = server.Wait()
	})
	s.await("cups.sock")
	for _, name := range printers {
		s.Run("lpadmin", "-p", name, "-E", "-v", "record:/")
	}
	return s
}

func (s *Server) path(name string) string { return filepath.Join(s.dir, name) }

func (s *Server) configure(packageRoot string) {
	files := map[string]string{
		"cupsd.conf": fmt.Sprintf("Listen %s\nServerName localhost\nBrowsing No\nWebInterface No\n"+
			"DefaultAuthType None\n"+
			"<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n", s.path("cups.sock")),
		"cups-files.conf": strings.ReplaceAll("ServerRoot DIR\nServerBin DIR/bin\nRequestRoot DIR/spool\n"+
			"TempDir DIR/spool/tmp\n"+
			"CacheDir DIR/cache\nStateDir DIR/state\nErrorLog DIR/log\nAccessLog DIR/log\nPageLog DIR/log\n"+
			"Printcap DIR/printcap\nDataDir DIR/data\n", "DIR", s.dir),
		// A backend gets a job's title as $3, its options as $5 and its file as $6 or on standard input.
		"bin/backend/record": fmt.Sprintf("#!/bin/sh\ncd '%s' && cat ${6:+\"$6\"} >job.pdf && echo \"$PRINTER [$3] "+
			"$5\" >options && mv options job.txt\n", s.dir),
	}
	for _, name := range []string{"bin/backend", "spool/tmp", "cache", "state"} {
		s.must(os.MkdirAll(s.path(name), 0o755))
	}
	for name, content := range files {
		s.must(os.WriteFile(s.path(name), []byte(content), 0o700))
	}
	s.must(os.Symlink(filepath.Join(packageRoot, "usr/lib/cups/daemon"), s.path("bin/daemon")))
	s.must(os.Symlink(filepath.Join(packageRoot, "usr/share/cups"), s.path("data")))
}

func (s *Server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *Server) await(name string) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		if _, err := os.Stat(s.path(name)); err == nil {
			return
		}
		if time.Now().After(deadline) {
			log, _ := os.ReadFile(s.path("log"))
			s.t.Fatalf("CUPS made no %s:\n%s", name, log)
		}
	}
}

// Run runs one of CUPS's administration programs against the server.
func (s *Server) Run(program string, args ...string) {
	s.t.Helper()
	if out, err := exec.Command(program, args...).CombinedOutput(); err != nil {
		s.t.Fatalf("%s: %v: %s", program, err, out)
	}
}

// Next waits for a job to reach a printer. It returns the file, and a line with
// the printer's name, the title in square brackets and the options.
func (s *Server) Next() (file []byte, ticket string) {
	s.t.Helper()
	s.await("job.txt")
	file, err := os.ReadFile(s.path("job.pdf"))
	s.must(err)
	line, err := os.ReadFile(s.path("job.txt"))
	s.must(err)
	s.must(os.Remove(s.path("job.txt")))
	return file, string(line)
}
