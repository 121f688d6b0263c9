package delivery

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"livescan/internal/station/settings"
	"livescan/internal/sys/message"
	"livescan/outbox"
	"livescan/outbox/transport"
)

// account names a password by user and server, so that a changed address is never shown the old one's.
// A client secret goes by its token server too, and so is never tried as a password.
func account(t transport.Target) string {
	name := fmt.Sprintf("%s://%s@%s", t.Protocol, t.User, strings.ToLower(t.Address))
	if t.OAuthTokenURL != "" {
		name += fmt.Sprintf("#oauth:%q:%q", t.OAuthTokenURL, t.OAuthClientID)
	}
	return name
}

func certificateAccount(t transport.Target) string { return "certificate:" + t.SMIMECertFile }

// shareRecord names the mount point at which a folder was last seen.
func shareRecord(t transport.Target) string { return "share:" + t.Path }

// withPassword returns a place's endpoint with what the store keeps for it: its passwords,
// unless it brings its own, or the share that a folder is on.
func (s Destinations) withPassword(role settings.Role, place settings.Place) (transport.Endpoint, error) {
	e := place.Endpoint
	target, err := role.Target(place)
	if err != nil {
		return e, err
	}
	store, err := s.station.OperationalStore()
	if err != nil {
		return e, err
	}
	if target.Protocol == "file" {
		e.MountPoint, err = store.Secret(shareRecord(target))
		return e, err
	}
	fill := func(secret *transport.Secret, name string) {
		if *secret == "" && err == nil {
			var stored string
			stored, err = store.Secret(name)
			*secret = transport.Secret(stored)
		}
	}
	if fill(&e.Password, account(target)); e.SMIMECertFile != "" {
		fill(&e.SMIMEPassword, certificateAccount(target))
	}
	return e, err
}

// connect opens a place, and remembers the share that a folder is on, so that its bare mount point is refused later.
func connect[C io.Closer](ctx context.Context, s Destinations, role settings.Role, place settings.Place,
	open func(context.Context, transport.Endpoint) (C, error)) (conn C, err error) {
	endpoint, err := s.withPassword(role, place)
	if err != nil {
		return conn, err
	}
	if conn, err = open(ctx, endpoint); err != nil {
		return conn, err
	}
	if point := mountPoint(conn); point != "" && point != endpoint.MountPoint {
		target, _ := role.Target(place) // it has just been opened
		if err = s.setPassword(shareRecord(target), transport.Secret(point)); err != nil {
			_ = conn.Close() // the first error is the one to tell
		}
	}
	return conn, err
}

func mountPoint(conn io.Closer) string {
	if local, is := conn.(interface{ MountPoint() string }); is {
		return local.MountPoint()
	}
	return ""
}

func (s Destinations) openDestination(ctx context.Context, place settings.Place) (transport.Destination, error) {
	return connect(ctx, s, settings.Destination, place, outbox.OpenDestination)
}

func (s Destinations) openSource(ctx context.Context, place settings.Place) (transport.Source, error) {
	return connect(ctx, s, settings.Source, place, outbox.OpenSource)
}

// HasPassword reports whether a password or client secret is stored for a place.
func (s Destinations) HasPassword(role settings.Role, place settings.Place) bool {
	endpoint, err := s.withPassword(role, place)
	return err == nil && endpoint.Password != ""
}

// HasCertificatePassword reports whether a password is stored for a place's S/MIME certificate.
func (s Destinations) HasCertificatePassword(role settings.Role, place settings.Place) bool {
	endpoint, err := s.withPassword(role, place)
	return err == nil && endpoint.SMIMEPassword != ""
}

// Save saves a destination or source in place of the one named old, if there is one.
// Its passwords go into the encrypted store; with none, the stored ones stay.
func (s Destinations) Save(role settings.Role, old string, place settings.Place) error {
	target, err := role.Target(place)
	if err != nil {
		return err
	}
	place.Name, place.Agency = strings.TrimSpace(place.Name), strings.ToUpper(strings.TrimSpace(place.Agency))
	err = s.changePlaces(func(d *settings.Delivery) { d.Put(role, old, place) })
	if err == nil && place.Password != "" {
		err = s.setPassword(account(target), place.Password)
	}
	if err == nil && place.SMIMEPassword != "" && place.SMIMECertFile != "" {
		err = s.setPassword(certificateAccount(target), place.SMIMEPassword)
	}
	if err == nil && target.Protocol == "file" {
		s.noteShare(place)
	}
	return err
}

// noteShare opens a folder, so that its share is known before the first file goes there.
func (s Destinations) noteShare(place settings.Place) {
	const patience = 3 * time.Second
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if folder, err := s.openSource(ctx, place); err == nil { // a folder may be saved before it is there
		_ = folder.Close()
	}
}

// Remove removes a destination or source.
func (s Destinations) Remove(role settings.Role, name string) error {
	found := false
	err := s.changePlaces(func(d *settings.Delivery) {
		_, found = d.Find(role, name)
		d.Remove(role, name)
	})
	if err == nil && !found {
		return message.Errorf("There is no %s called %s.", role, name)
	}
	return err
}

// changePlaces changes the settings, and forgets the passwords and shares that no place uses any more.
func (s Destinations) changePlaces(change func(*settings.Delivery)) error {
	var before, after map[string]bool
	err := s.station.ChangeSettings(func(all *settings.Settings) {
		before = accounts(all.Delivery)
		change(&all.Delivery)
		after = accounts(all.Delivery)
	})
	for name := range before {
		if err == nil && !after[name] {
			err = s.setPassword(name, "")
		}
	}
	return err
}

func accounts(d settings.Delivery) map[string]bool {
	used := map[string]bool{}
	for _, role := range []settings.Role{settings.Destination, settings.Source} {
		for _, place := range d.Places(role) {
			if target, err := role.Target(place); err == nil {
				used[account(target)] = true
				if target.Protocol == "file" {
					used[shareRecord(target)] = true
				} else if target.SMIMECertFile != "" {
					used[certificateAccount(target)] = true
				}
			}
		}
	}
	return used
}

func (s Destinations) setPassword(account string, password transport.Secret) error {
	store, err := s.station.OperationalStore()
	if err != nil {
		return err
	}
	return store.SetSecret(account, string(password))
}
