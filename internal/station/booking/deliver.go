package booking

import (
	"io"

	"livescan/internal/station/audit"
	"livescan/internal/sys/atomicfile"
	"livescan/internal/sys/message"
)

// Deliver writes the file to path, or with no path only queues it. With both, it is queued after the bytes are written
// and before they take the file's name, so that neither happens if the other cannot.
func (s Builder) Deliver(built Built, path string, queue bool) error {
	if path == "" {
		_, err := s.Queue(built)
		return err
	}
	var queued bool
	var notQueued error
	err := atomicfile.Stream(path, atomicfile.Shared, func(w io.Writer) error {
		if _, err := w.Write(built.File); err != nil || !queue {
			return err
		}
		_, notQueued = s.Queue(built)
		queued = notQueued == nil
		return notQueued
	})
	if notQueued != nil {
		return notQueued
	}
	s.station.AuditOutcome(audit.Export, built.TCN, "written to a file", err)
	if err != nil && queued {
		return message.Errorf("The transaction is queued as %s, but its copy failed (%w). Do not build it again: "+
			"use 'livescan outbox export'.", built.TCN, err)
	}
	return err
}
