package delivery

import (
	"os"
	"path/filepath"
	"slices"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/booking"
	"livescan/internal/task/examine"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
	"livescan/outbox"
)

// Added is what became of a file that was offered to the outbox.
type Added struct {
	TCN string `json:"tcn"`
	// Profile is the one that the file was held to.
	Profile string `json:"profile"`
	// New is false if the file was refused, or was in the outbox already.
	New bool `json:"added"`
	// Findings hold an error if the file was refused.
	Findings finding.List `json:"findings"`
}

// AddFile queues a transaction that was made elsewhere, byte for byte. It must pass the
// given profile or, with nil, the one that it was written for: the station's or a built-in one.
func (s Outbox) AddFile(path string, rules *profile.Profile) (Added, error) {
	return s.AddFileWithReason(path, rules, "")
}

// AddFileWithReason is AddFile, and accepts images that the outbox already has under another name.
func (s Outbox) AddFileWithReason(path string, rules *profile.Profile, reason string) (Added, error) {
	data, err := station.ReadFile(path)
	if err != nil {
		return Added{}, err
	}
	tx, err := an2k.Parse(data)
	if err != nil {
		return Added{}, err
	}
	if rules == nil {
		rules = inspection.Fitting(tx, s.station.Profile(), s.station.Now())
	}
	form := rules.FormOf(tx)
	added := Added{TCN: form.Get("TCN"), Profile: rules.Name}
	switch kind := rules.TypeOf(form); {
	case kind != nil && kind.Response != "":
		added.Findings = finding.List{finding.Errorf("response",
			"This is an agency's answer, not a submission. File it with 'livescan outbox receive'.").InField("1.004")}
	case s.madeInTraining(added.TCN), !s.station.Training && (kind == nil || !kind.Test) && holdsSimulated(tx):
		added.Findings = finding.List{finding.Errorf("training",
			"This file was made in training, and cannot go to a real agency.")}
	default:
		added.Findings = append(rules.Validate(tx, s.station.Now()), profile.CheckImages(tx)...)
	}
	if !added.Findings.HasErrors() {
		var repeats finding.List
		added.New, repeats, err = booking.NewBuilder(s.station).QueueFile(data, tx, rules, reason)
		added.Findings = append(repeats, added.Findings...)
	}
	if added.New {
		s.station.Audit(audit.Queue, added.TCN, "added from a file")
	}
	return added, err
}

func holdsSimulated(tx *an2k.Transaction) bool {
	return slices.ContainsFunc(tx.Records, func(r *an2k.Record) bool { return examine.NotedAsSimulated(r.Data) })
}

// madeInTraining reports whether a real station's own training outbox booked this TCN.
func (s Outbox) madeInTraining(tcn string) bool {
	dir := filepath.Join(s.station.Home, "training")
	if _, err := os.Stat(dir); err != nil || s.station.Training {
		return false
	}
	store, err := outbox.Open(dir)
	if err != nil {
		return false
	}
	booking, _ := store.Booking(tcn)
	return len(booking) > 0
}
