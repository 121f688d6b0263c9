package delivery

import (
	"context"
	"errors"
	"slices"
	"sync"

	"livescan/internal/station/audit"
	"livescan/internal/station/settings"
	"livescan/outbox"
	"livescan/outbox/transport"
)

var (
	// ErrNoDestination means that transactions wait and the settings name nowhere to send them.
	ErrNoDestination = errors.New("No destination is set for this transaction. " +
		"Add one in Settings, or with 'livescan destination set'.")
	errTrainingStaysHere = errors.New(
		"Training never reaches a real agency. Leave the address out, and the stand-in agency will answer.")
)

// routes returns a route for each destination, and one that tells the remaining entries that they have none.
func (s Exchange) routes() []outbox.Route {
	if s.station.Training {
		return []outbox.Route{standInRoute()}
	}
	delivery := s.station.Delivery()
	routes := []outbox.Route{{Connect: func(context.Context) (transport.Destination, error) {
		return nil,
			ErrNoDestination
	}}}
	for _, place := range delivery.Destinations {
		routes = append(routes, s.routeTo(place))
	}
	for i, route := range routes {
		routes[i].Takes = func(e outbox.Entry) bool { return delivery.DestinationFor(e.Agency) == route.Name }
	}
	return routes
}

func (s Exchange) routeTo(place settings.Place) outbox.Route {
	return outbox.Route{Name: place.Name, Connect: func(ctx context.Context) (transport.Destination, error) {
		return NewDestinations(s.station).openDestination(ctx, place)
	}}
}

// Send tries everything that waits once, now, at all destinations side by side. It
// returns the entries tried as they now stand: what a destination said is in each.
func (s Exchange) Send(ctx context.Context) ([]outbox.Entry, error) {
	if !s.station.Training && len(s.station.Delivery().Destinations) == 0 {
		counts, err := s.station.Store.Counts()
		if err == nil && counts.ByState[outbox.Queued] > 0 {
			err = ErrNoDestination
		}
		return nil, err
	}
	routes := s.routes()
	tried, errs := make([][]outbox.Entry, len(routes)), make([]error, len(routes))
	var all sync.WaitGroup
	for i, route := range routes {
		all.Go(func() {
			tried[i], errs[i] = s.station.Store.SendAll(ctx, s.logged(route, s.station.Operator()))
		})
	}
	all.Wait()
	return slices.Concat(tried...), errors.Join(errs...)
}

// SendTo is Send to one endpoint, whatever the settings say. A missing local folder is made.
func (s Exchange) SendTo(ctx context.Context, endpoint transport.Endpoint) ([]outbox.Entry, error) {
	if s.station.Training {
		return nil, errTrainingStaysHere
	}
	if _, err := endpoint.AsDestination(); err != nil {
		return nil, err
	}
	endpoint.CreateFolder = true
	route := s.routeTo(settings.Place{Name: endpoint.URL, Endpoint: endpoint})
	return s.station.Store.SendAll(ctx, s.logged(route, s.station.Operator()))
}

// logged has each transmission logged as it ends, since a pass may be long and may be killed.
func (s Exchange) logged(route outbox.Route, user string) outbox.Route {
	route.Tried = func(tried []outbox.Entry) { s.auditSent(user, tried) }
	return route
}

func (s Exchange) auditSent(user string, tried []outbox.Entry) {
	var events []audit.Event
	for _, entry := range tried {
		if entry.Destination != "" {
			events = append(events, audit.Event{
				User: user, Kind: audit.Transmission, Ref: entry.TCN, Failed: entry.LastError != "",
			}.Detailf("to %s", entry.Destination))
		}
	}
	if len(events) > 0 {
		s.station.Record(events...)
	}
}
