package delivery

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"livescan/internal/station/settings"
	"livescan/internal/sys/mount"
	"livescan/outbox"
)

var errOwnDisk = errors.New("This folder is on this computer's own disk. " +
	"If it should be on a network share, that share is not connected.")

// Test connects and signs in, and delivers or removes no transaction. An SFTP server whose key is not pinned yet
// gives a transport.UnknownHostError, and a server that needs direct upload gives transport.ErrNeedsDirectUpload.
// The warnings are what someone should know even if the connection works.
func (s Destinations) Test(ctx context.Context, role settings.Role,
	place settings.Place) (warnings []error, err error) {
	warnings = s.certificateWarnings(role, place)
	var share string
	if role == settings.Source {
		source, failed := s.openSource(ctx, place)
		if failed != nil {
			return warnings, failed
		}
		_, err = source.List()
		share, err = mountPoint(source), cmp.Or(err, source.Close())
	} else {
		destination, failed := s.openDestination(ctx, place)
		if failed != nil {
			return warnings, failed
		}
		share, err = mountPoint(destination), cmp.Or(destination.Probe(), destination.Close())
	}
	if place.Parts().Scheme == "file" && share == "" && mount.Read().Known() {
		warnings = append(warnings, errOwnDisk)
	}
	return warnings, err
}

// CertificateWarnings names, once each, the certificates of saved places that have expired or will within a month.
func (s Destinations) CertificateWarnings(roles ...settings.Role) (warnings []error) {
	for _, role := range roles {
		for _, place := range s.station.Delivery().Places(role) {
			for _, warning := range s.certificateWarnings(role, place) {
				if !slices.ContainsFunc(warnings, func(said error) bool { return said.Error() == warning.Error() }) {
					warnings = append(warnings, warning)
				}
			}
		}
	}
	return warnings
}

func (s Destinations) certificateWarnings(role settings.Role, place settings.Place) []error {
	endpoint := place.Endpoint
	if endpoint.SMIMECertFile != "" {
		endpoint, _ = s.withPassword(role, place) // what fails here fails the connection too
	}
	return outbox.CertificateWarnings(endpoint, s.station.Now())
}
