package testserver

import (
	"fmt"
	"io/fs"
	"net"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// The account that every server accepts.
const (
	User     = "station"
	Password = "s3cret pass/word"
)

// Server is a running server.
type Server struct {
	// Ports are on 127.0.0.1; each starter says what they are.
	Ports []int
	// Files is where the server keeps what it is sent or serves.
	Files string
	// Account is the system user that it runs as.
	Account *user.User

	tb  testing.TB
	dir string
}

func prepare(tb testing.TB, ports int) *Server {
	tb.Helper()
	account, err := user.Current()
	if os.Geteuid() == 0 {
		account, err = user.Lookup("daemon")
	}
	check(tb, err)
	//nolint:usetesting // another user must reach it, by a path short enough for sockets
	dir, err := os.MkdirTemp("", "server")
	check(tb, err)
	tb.Cleanup(func() { os.RemoveAll(dir) })
	s := &Server{Files: filepath.Join(dir, "files"), Account: account, tb: tb, dir: dir}
	check(tb, os.Mkdir(s.Files, 0o755))
	for range ports {
		s.Ports = append(s.Ports, freePort(tb))
	}
	return s
}

// Servers' ports lie below the range that the system hands out, from which
// a proxy or client could take one while its server is still starting.
const firstPort, portCount = 15000, 15000

var portsTaken atomic.Int64

func freePort(tb testing.TB) int {
	for range 500 {
		port := firstPort + (os.Getpid()*97+int(portsTaken.Add(1)))%portCount
		if listener, err := net.Listen("tcp", fmt.Sprintf("127.0.0.1:%d", port)); err == nil {
			check(tb, listener.Close())
			return port
		}
	}
	tb.Fatal("no free port on 127.0.0.1")
	return 0
}

// Address returns host:port for one of the ports.
func (s *Server) Address(port int) string { return fmt.Sprintf("127.0.0.1:%d", s.Ports[port]) }

// Deliver puts a message into Dovecot's mailbox.
func (s *Server) Deliver(name string, message []byte) {
	path := s.write("files/tmp/"+name, message)
	s.Own(path)
	check(s.tb, os.Rename(path, filepath.Join(s.Files, "new", name)))
}

// Messages returns the names under which the messages in Dovecot's mailbox were delivered, sorted.
func (s *Server) Messages() (names []string) {
	paths, err := filepath.Glob(filepath.Join(s.Files, "[nc][eu][wr]", "*"))
	check(s.tb, err)
	for _, path := range paths {
		name, _, _ := strings.Cut(filepath.Base(path), ":")
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

// LastMessage returns the message that SMTP took last, as it came.
func (s *Server) LastMessage() []byte {
	message, err := os.ReadFile(filepath.Join(s.dir, "last.eml"))
	check(s.tb, err)
	return message
}

func (s *Server) write(name string, data []byte) string {
	path := filepath.Join(s.dir, name)
	check(s.tb, os.WriteFile(path, data, 0o600))
	return path
}

// Own gives path and all below it to the server's account.
func (s *Server) Own(path string) {
	if uid, gid := s.ids(); os.Geteuid() == 0 {
		check(s.tb, filepath.WalkDir(path, func(path string, _ fs.DirEntry, _ error) error {
			return os.Lchown(path, uid, gid)
		}))
	}
}

func (s *Server) ids() (uid, gid int) {
	uid, _ = strconv.Atoi(s.Account.Uid)
	gid, _ = strconv.Atoi(s.Account.Gid)
	return uid, gid
}

func (s *Server) start(program string, args ...string) *Server {
	s.tb.Helper()
	log, err := os.Create(filepath.Join(s.dir, "log"))
	check(s.tb, err)
	defer log.Close()
	s.Own(s.dir)
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = s.dir, log, log
	cmd.Env = []string{"PATH=/usr/bin:/bin", "HOME=" + s.dir, "USER=" + s.Account.Username}
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
	if uid, gid := s.ids(); os.Geteuid() == 0 {
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: uint32(uid), Gid: uint32(gid)}
	}
	check(s.tb, cmd.Start())
	ended := make(chan struct{})
	go func() {
		_ = cmd.Wait()
		close(ended)
	}()
	s.tb.Cleanup(func() {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		<-ended
		if text, _ := os.ReadFile(log.Name()); s.tb.Failed() {
			s.tb.Logf("%s's log ends:\n%s", program, text[max(0, len(text)-1500):])
		}
	})
	for port := range s.Ports {
		s.await(port, ended)
	}
	return s
}

func (s *Server) await(port int, ended <-chan struct{}) {
	for giveUp := time.After(2 * time.Minute); ; {
		if conn, err := net.Dial("tcp", s.Address(port)); err == nil {
			conn.Close()
			return
		}
		select {
		case <-ended:
			s.tb.Fatal("the server ended as it started")
		case <-giveUp:
			s.tb.Fatal("the server never listened")
		case <-time.After(20 * time.Millisecond):
		}
	}
}
