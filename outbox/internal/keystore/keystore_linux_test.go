package keystore

import (
	"bufio"
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/godbus/dbus/v5"

	"livescan/internal/testkit"
)

func noError(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// privateBus starts a bus of the test's own. It could start a Secret Service, which would leave the file "started".
func privateBus(t *testing.T) (dir, socket string) {
	dir = t.TempDir()
	socket = filepath.Join(dir, "bus")
	service := fmt.Sprintf("[D-BUS Service]\nName=%s\nExec=/usr/bin/touch %s/started\n", secretsName, dir)
	config := fmt.Sprintf(`<busconfig><listen>unix:path=%s</listen><servicedir>%s</servicedir>
		<policy context="default"><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
		</policy></busconfig>`, socket, dir)
	noError(t, os.WriteFile(filepath.Join(dir, secretsName+".service"), []byte(service), 0o600))
	noError(t, os.WriteFile(filepath.Join(dir, "config"), []byte(config), 0o600))
	daemon := exec.Command(testkit.Program(t, "dbus-daemon"), "--nofork", "--print-address",
		"--config-file="+filepath.Join(dir, "config"))
	ready, err := daemon.StdoutPipe()
	noError(t, err)
	noError(t, daemon.Start())
	t.Cleanup(func() {
		_ = daemon.Process.Kill()
		_ = daemon.Wait()
	})
	_, err = bufio.NewReader(ready).ReadString('\n')
	noError(t, err)
	return dir, socket
}

// fakeSecrets serves one item. It has no Unlock or Prompt method, so calling either fails a test.
type fakeSecrets struct {
	sync.Mutex
	value  []byte
	locked bool
}

func (f *fakeSecrets) serve(t *testing.T, socket string) {
	bus, err := dbus.Connect("unix:path=" + socket)
	noError(t, err)
	t.Cleanup(func() { bus.Close() })
	noError(t, bus.Export(f, secretsPath, secretsAPI+"Service"))
	noError(t, bus.Export(f, secretsPath+"/aliases/default", secretsAPI+"Collection"))
	noError(t, bus.Export(f, "/item", secretsAPI+"Item"))
	_, err = bus.RequestName(secretsName, 0)
	noError(t, err)
}

func (*fakeSecrets) OpenSession(string, dbus.Variant) (dbus.Variant, dbus.ObjectPath, *dbus.Error) {
	return dbus.MakeVariant(""), "/session", nil
}

func (f *fakeSecrets) CreateItem(_ map[string]dbus.Variant, s secret,
	_ bool) (item, prompt dbus.ObjectPath, _ *dbus.Error) {
	f.Lock()
	defer f.Unlock()
	if f.locked {
		return "/", "/prompt", nil
	}
	f.value = s.Value
	return "/item", "/", nil
}

func (f *fakeSecrets) SearchItems(map[string]string) (unlocked, locked []dbus.ObjectPath, _ *dbus.Error) {
	f.Lock()
	defer f.Unlock()
	if f.locked {
		return nil, []dbus.ObjectPath{"/item"}, nil
	}
	return []dbus.ObjectPath{"/item"}, nil, nil
}

func (f *fakeSecrets) GetSecret(session dbus.ObjectPath) (secret, *dbus.Error) {
	f.Lock()
	defer f.Unlock()
	return secret{Session: session, Value: f.value}, nil
}

// roundTrip saves a key, checks where it went, and returns the key file.
func roundTrip(t *testing.T, ring Keyring, wantKeyring bool) string {
	t.Helper()
	path, key := filepath.Join(t.TempDir(), "key"), NewKey()
	inKeyring, err := Save(path, key, ring)
	noError(t, err)
	loaded, _, err := Load(path, ring)
	noError(t, err)
	file, _ := os.ReadFile(path)
	if inKeyring != wantKeyring || !bytes.Equal(loaded, key) || bytes.Contains(file, []byte(`"key"`)) == wantKeyring {
		t.Errorf("in the keyring: %v; the file holds %s", inKeyring, file)
	}
	return path
}

func TestKeyringIsUsedOnlyIfRunningAndUnlocked(t *testing.T) {
	dir, socket := privateBus(t)
	ring := secretService{socket, time.Minute, time.Minute}
	roundTrip(t, ring, false)
	if _, err := os.Stat(filepath.Join(dir, "started")); err == nil {
		t.Error("the keyring was launched")
	}

	var secrets fakeSecrets
	secrets.serve(t, socket)
	path := roundTrip(t, ring, true)

	secrets.Lock()
	secrets.locked = true
	secrets.Unlock()
	roundTrip(t, ring, false)
	if _, _, err := Load(path, ring); err == nil || !strings.Contains(err.Error(), "it is locked") {
		t.Errorf("a locked keyring gives %v", err)
	}
}

func TestAHungOrMissingBusFallsBackToTheFile(t *testing.T) {
	socket := filepath.Join(t.TempDir(), "bus")
	ring := secretService{socket, 20 * time.Millisecond, 20 * time.Millisecond}
	roundTrip(t, ring, false)
	silent, err := net.Listen("unix", socket)
	noError(t, err)
	defer silent.Close()
	roundTrip(t, ring, false)
}

func TestOnlyALocalRunningBusIsConsidered(t *testing.T) {
	for address, want := range map[string]string{
		"unix:path=/run/a%20b,guid=1": "/run/a b", "unix:guid=1,abstract=x;autolaunch:": "@x",
		"autolaunch:": "", "tcp:port=1": "", "": "/runtime/bus",
	} {
		if got := busSocket(address, "/runtime"); got != want {
			t.Errorf("%q gives %q, want %q", address, got, want)
		}
	}
	if System() != nil {
		t.Error("a test can reach the user's keyring")
	}
}
