package kit

import (
	"livescan/internal/station"
	"livescan/internal/station/booking"
	"livescan/internal/station/delivery"
	"livescan/internal/station/maintenance"
	"livescan/internal/station/printing"
	"livescan/internal/station/scanner"
	"livescan/internal/station/transactions"
)

// Services are the use cases of the open station that the screens call.
type Services struct {
	Bookings     booking.Desk
	Forms        booking.Forms
	Outbox       delivery.Outbox
	Destinations delivery.Destinations
	Checks       scanner.Checks
	Printing     printing.Service
	Maintenance  maintenance.Service
	Files        transactions.Files
}

func servicesOf(st *station.Station) Services {
	if st == nil {
		return Services{}
	}
	return Services{
		Bookings:     booking.NewDesk(st),
		Forms:        booking.NewForms(st),
		Outbox:       delivery.NewOutbox(st),
		Destinations: delivery.NewDestinations(st),
		Checks:       scanner.NewChecks(st),
		Printing:     printing.New(st),
		Maintenance:  maintenance.New(st),
		Files:        transactions.New(st.Trail),
	}
}
