// Package transactions views, edits and exports transaction files and card images from any source,
// and logs each such use, also when it fails to write.
package transactions

import (
	"slices"
	"strings"
	"time"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/task/inspection"
	"livescan/nistbuild/an2k"
	"livescan/nistbuild/finding"
	"livescan/nistbuild/profile"
)

// Files needs only a station's trail, so that a file can be read where no station opens.
type Files struct{ trail *station.Trail }

// New returns Files that log to trail. With nil they log nothing.
func New(trail *station.Trail) Files { return Files{trail} }

func (f Files) log(kind audit.Kind, tcn string, err error, detail string) {
	if f.trail != nil {
		f.trail.AuditOutcome(kind, tcn, detail, err)
	}
}

func (f Files) logf(kind audit.Kind, tcn string, err error, format string, args ...any) {
	if f.trail != nil {
		f.trail.Auditf(kind, tcn, err, format, args...)
	}
}

func tcnOf(t *an2k.Transaction) string { return t.Text(1, 9) }

// View opens a transaction for the viewer, as inspection.Open does.
func (f Files) View(name string, data []byte, preferred *profile.Profile, language string,
	now time.Time) (*inspection.Document, error) {
	doc, err := inspection.Open(name, data, preferred, language, now)
	if err == nil {
		f.log(audit.View, doc.TCN(), nil, "transaction viewed")
	}
	return doc, err
}

// Inspect names every record and field.
func (f Files) Inspect(t *an2k.Transaction, rules *profile.Profile) []inspection.Record {
	f.log(audit.View, tcnOf(t), nil, "inspect")
	return inspection.Describe(t, rules)
}

// Validate checks a transaction against rules, and with decode its images' pixels too.
func (f Files) Validate(t *an2k.Transaction, rules *profile.Profile, decode bool, now time.Time) finding.List {
	f.log(audit.View, tcnOf(t), nil, "validate")
	findings := rules.Validate(t, now)
	if decode {
		findings = append(findings, profile.CheckImages(t)...)
	}
	return findings
}

// Change returns doc after a change, with warnings; or nil and the errors that refuse it.
func (f Files) Change(doc *inspection.Document, change inspection.Change,
	now time.Time) (*inspection.Document, finding.List) {
	edited, findings := doc.With(change, now)
	if edited != nil {
		f.logf(audit.Edit, doc.TCN(), nil, "field %s", an2k.Tag(doc.Records[change.Record].Type, change.Field))
	}
	return edited, findings
}

// Edit saves a copy of a transaction with FIELD=VALUE assignments made, unless a finding is an error.
func (f Files) Edit(t *an2k.Transaction, rules *profile.Profile, assignments []string, now time.Time,
	save station.Save) (finding.List, error) {
	changes, findings, err := inspection.ParseChanges(t, rules, assignments)
	if err != nil || findings.HasErrors() {
		return findings, err
	}
	file, findings := inspection.Edit(t, rules, changes, now)
	if file == nil {
		return findings, nil
	}
	err = save(file)
	if len(assignments) == 0 {
		f.log(audit.Edit, tcnOf(t), err, "copied unchanged")
	} else {
		f.logf(audit.Edit, tcnOf(t), err, "fields %s", fieldsOf(assignments))
	}
	return findings, err
}

// fieldsOf names the fields that were set, and never their values.
func fieldsOf(assignments []string) string {
	fields := make([]string, len(assignments))
	for i, assignment := range assignments {
		fields[i], _, _ = strings.Cut(assignment, "=")
	}
	return strings.Join(slices.Compact(fields), ", ")
}
