package delivery

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"livescan/internal/station/settings"
	"livescan/internal/sys/message"
	"livescan/outbox"
	"livescan/outbox/transport"
)

// account names a password by user and server, so that a changed address is never shown the old one's.
func account(t transport.Target) string {
	return fmt.Sprintf("%s://%s@%s", t.Protocol, t.User, strings.ToLower(t.Address))
}

// withPassword returns a place's endpoint, with its stored password unless it brings its own.
func (s Destinations) withPassword(role settings.Role, place settings.Place) (transport.Endpoint, error) {
	target, err := role.Target(place)
	if err != nil || place.Password != "" || target.Protocol == "file" {
		return place.Endpoint, err
	}
	store, err := s.station.OperationalStore()
	if err != nil {
		return place.Endpoint, err
	}
	password, err := store.Secret(account(target))
	place.Password = transport.Secret(password)
	return place.Endpoint, err
}

// HasPassword reports whether a password is stored for a place.
func (s Destinations) HasPassword(role settings.Role, place settings.Place) bool {
	endpoint, err := s.withPassword(role, place)
	return err == nil && endpoint.Password != ""
}

// Save saves a destination or source in place of the one named old, if there is one.
// Its password goes into the encrypted store; with none, the stored one stays.
func (s Destinations) Save(role settings.Role, old string, place settings.Place) error {
	target, err := role.Target(place)
	if err != nil {
		return err
	}
	place.Name, place.Agency = strings.TrimSpace(place.Name), strings.ToUpper(strings.TrimSpace(place.Agency))
	if err := s.changePlaces(func(d *settings.Delivery) { d.Put(role, old, place) }); err != nil ||
		place.Password == "" {
		return err
	}
	return s.setPassword(account(target), place.Password)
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

// changePlaces changes the settings, and forgets the passwords that no place uses any more.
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

// Test connects and signs in, and delivers or removes nothing. An SFTP
// server whose key is not pinned yet gives a transport.UnknownHostError.
func (s Destinations) Test(ctx context.Context, role settings.Role, place settings.Place) error {
	endpoint, err := s.withPassword(role, place)
	if err != nil {
		return err
	}
	if role == settings.Source {
		source, err := outbox.OpenSource(ctx, endpoint)
		if err != nil {
			return err
		}
		_, err = source.List()
		return cmp.Or(err, source.Close())
	}
	destination, err := outbox.OpenDestination(ctx, endpoint)
	if err != nil {
		return err
	}
	return cmp.Or(destination.Probe(), destination.Close())
}
