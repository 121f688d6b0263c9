//go:build unix

package keystore

import (
	"context"
	"encoding/base64"
	"errors"
	"net"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/godbus/dbus/v5"
)

const (
	secretsName = "org.freedesktop.secrets"
	secretsPath = dbus.ObjectPath("/org/freedesktop/secrets")
	secretsAPI  = "org.freedesktop.Secret."
	// setWait is short because a key file will do instead; getWait has no such way out.
	setWait = 300 * time.Millisecond
	getWait = 3 * time.Second
)

var errLocked = errors.New("it is locked")

// secretService is the freedesktop.org Secret Service on a session bus that is
// already running. The usual libraries start a bus, start the service and open
// an unlock dialog; this does none of them.
type secretService struct {
	socket           string
	setWait, getWait time.Duration
}

// secret is the service's (oayays) structure.
type secret struct {
	Session     dbus.ObjectPath
	Parameters  []byte
	Value       []byte
	ContentType string
}

func platformKeyring() Keyring {
	socket := busSocket(os.Getenv("DBUS_SESSION_BUS_ADDRESS"), os.Getenv("XDG_RUNTIME_DIR"))
	if socket == "" {
		return nil
	}
	return secretService{socket, setWait, getWait}
}

// busSocket returns the session bus's local socket, or "" if it has none.
func busSocket(address, runtimeDir string) string {
	if address == "" && runtimeDir != "" {
		return runtimeDir + "/bus"
	}
	first, _, _ := strings.Cut(address, ";")
	options, local := strings.CutPrefix(first, "unix:")
	if !local {
		return ""
	}
	for option := range strings.SplitSeq(options, ",") {
		name, value, _ := strings.Cut(option, "=")
		value, _ = url.PathUnescape(value)
		switch name {
		case "path":
			return value
		case "abstract":
			return "@" + value
		}
	}
	return ""
}

type busSession struct {
	ctx  context.Context
	bus  *dbus.Conn
	path dbus.ObjectPath
}

func (b busSession) call(object dbus.ObjectPath, method string, args ...any) *dbus.Call {
	return b.bus.Object(secretsName, object).CallWithContext(b.ctx, method, dbus.FlagNoAutoStart, args...)
}

func (s secretService) withSession(wait time.Duration, use func(busSession) error) error {
	ctx, cancel := context.WithTimeout(context.Background(), wait)
	defer cancel()
	conn, err := new(net.Dialer).DialContext(ctx, "unix", s.socket)
	if err != nil {
		return errNoKeyring
	}
	defer conn.Close()
	_ = conn.SetDeadline(time.Now().Add(wait))
	bus, err := dbus.NewConn(conn, dbus.WithContext(ctx))
	if err != nil {
		return err
	}
	defer bus.Close()
	if bus.Auth(nil) != nil || bus.Hello() != nil {
		return errNoKeyring
	}
	session := busSession{ctx: ctx, bus: bus}
	var output dbus.Variant
	if session.call(secretsPath, secretsAPI+"Service.OpenSession", "plain", dbus.MakeVariant("")).
		Store(&output, &session.path) != nil {
		return errNoKeyring
	}
	return use(session)
}

func attributes(name string) map[string]string {
	return map[string]string{"service": "livescan", "key": name}
}

func (s secretService) Set(name string, key []byte) error {
	return s.withSession(s.setWait, func(session busSession) error {
		properties := map[string]dbus.Variant{
			secretsAPI + "Item.Label":      dbus.MakeVariant("livescan outbox key (do not delete)"),
			secretsAPI + "Item.Attributes": dbus.MakeVariant(attributes(name)),
		}
		value := secret{session.path, []byte{}, base64.StdEncoding.AppendEncode(nil, key), "text/plain"}
		var item, prompt dbus.ObjectPath
		err := session.call(secretsPath+"/aliases/default", secretsAPI+"Collection.CreateItem",
			properties, value, true).
			Store(&item, &prompt)
		if err == nil && prompt != "/" {
			return errLocked
		}
		return err
	})
}

func (s secretService) Get(name string) (key []byte, err error) {
	err = s.withSession(s.getWait, func(session busSession) error {
		var unlocked, locked []dbus.ObjectPath
		err := session.call(secretsPath, secretsAPI+"Service.SearchItems", attributes(name)).Store(&unlocked, &locked)
		switch {
		case err != nil:
			return err
		case len(unlocked) == 0 && len(locked) > 0:
			return errLocked
		case len(unlocked) == 0:
			return errNotInKeyring
		}
		var value secret
		if err := session.call(unlocked[0], secretsAPI+"Item.GetSecret", session.path).Store(&value); err != nil {
			return err
		}
		key, err = base64.StdEncoding.AppendDecode(nil, value.Value)
		return err
	})
	return key, err
}
