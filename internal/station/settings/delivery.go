package settings

import (
	"errors"
	"slices"
	"strings"

	"livescan/internal/sys/message"
	"livescan/outbox/transport"
)

// MaxKeepDays is the longest retention that can be set: a hundred years.
const MaxKeepDays = 36500

// Delivery says where transactions go and where responses come from.
type Delivery struct {
	// KeepDays is how long an answered transaction is kept; zero keeps it forever.
	KeepDays     int     `toml:"keep_days"`
	Destinations []Place `toml:"destination,omitempty"`
	Sources      []Place `toml:"source,omitempty"`
}

// Place is a destination of transactions or a source of responses. Its password is in the encrypted store.
type Place struct {
	Name string `toml:"name" json:"name"`
	// Agency limits a destination to the transactions with this DAI. Empty takes all the others.
	Agency string `toml:"agency,omitempty" json:"agency,omitempty"`
	transport.Endpoint
}

// Role says which way files travel at a Place.
type Role string

// The roles.
const (
	Destination Role = "destination"
	Source      Role = "source"
)

// Target checks that a place can play the role. It touches no network.
func (r Role) Target(p Place) (transport.Target, error) {
	if r == Source {
		return p.AsSource()
	}
	return p.AsDestination()
}

// Places returns the places that have a role.
func (d Delivery) Places(role Role) []Place { return *d.list(role) }

func (d *Delivery) list(role Role) *[]Place {
	if role == Source {
		return &d.Sources
	}
	return &d.Destinations
}

func named(name string) func(Place) bool {
	return func(p Place) bool { return strings.EqualFold(p.Name, name) }
}

// Find returns the place with a name, in any letter case.
func (d Delivery) Find(role Role, name string) (Place, bool) {
	if i := slices.IndexFunc(d.Places(role), named(name)); i >= 0 {
		return d.Places(role)[i], true
	}
	return Place{}, false
}

// Put puts a place where the one named old is, or else at the end.
func (d *Delivery) Put(role Role, old string, p Place) {
	places := slices.Clone(d.Places(role))
	if i := slices.IndexFunc(places, named(old)); i >= 0 {
		places[i] = p
	} else {
		places = append(places, p)
	}
	*d.list(role) = places
}

// Remove removes the place with a name.
func (d *Delivery) Remove(role Role, name string) {
	*d.list(role) = slices.DeleteFunc(slices.Clone(d.Places(role)), named(name))
}

// DestinationFor returns the name of the destination that takes an agency's transactions, or "".
func (d Delivery) DestinationFor(agency string) string {
	for _, wanted := range []string{agency, ""} {
		for _, p := range d.Destinations {
			if strings.EqualFold(p.Agency, wanted) {
				return p.Name
			}
		}
	}
	return ""
}

// check leaves a faulty address to the sender: it must not keep the station from booking.
func (d Delivery) check() error {
	if d.KeepDays < 0 || d.KeepDays > MaxKeepDays {
		return message.Errorf("Answered transactions can be kept for 1 to %d days, or forever with 0.", MaxKeepDays)
	}
	for _, role := range []Role{Destination, Source} {
		places := d.Places(role)
		for i, p := range places {
			switch {
			case strings.TrimSpace(p.Name) == "":
				return errors.New("Each destination and source needs a name, such as State.")
			case slices.ContainsFunc(places[:i], named(p.Name)):
				return message.Errorf("The name %s is already in use. Choose another.", p.Name)
			}
		}
	}
	for i, p := range d.Destinations {
		if slices.ContainsFunc(d.Destinations[:i], func(earlier Place) bool {
			return strings.EqualFold(earlier.Agency, p.Agency)
		}) {
			return message.Errorf("%s and %s would take the same transactions. "+
				"Remove one, or give it the agency (DAI) that it is for.", d.DestinationFor(p.Agency), p.Name)
		}
	}
	return nil
}
