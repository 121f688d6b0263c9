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

func (f Files) log(kind audit.Kind, tcn, detail string, err error) {
	if f.trail != nil {
		f.trail.AuditOutcome(kind, tcn, detail, err)
	}
}

func tcnOf(t *an2k.Transaction) string { return t.Text(1, 9) }

// View opens a transaction for the viewer, as inspection.Open does.
func (f Files) View(name string, data []byte, preferred *profile.Profile, language string,
	now time.Time) (*inspection.Document, error) {
	doc, err := inspection.Open(name, data, preferred, language, now)
	if err == nil {
		f.log(audit.View, doc.TCN(), "transaction viewed", nil)
	}
	return doc, err
}

// Inspect names every record and field.
func (f Files) Inspect(t *an2k.Transaction, rules *profile.Profile) []inspection.Record {
	f.log(audit.View, tcnOf(t), "inspect", nil)
	return inspection.Describe(t, rules)
}

// Validate checks a transaction against rules, and with decode its images' pixels too.
func (f Files) Validate(t *an2k.Transaction, rules *profile.Profile, decode bool, now time.Time) finding.List {
	f.log(audit.View, tcnOf(t), "validate", nil)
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
		f.log(audit.Edit, doc.TCN(), "field "+an2k.Tag(doc.Records[change.Record].Type, change.Field), nil)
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
	if file != nil {
		err = save(file)
		f.log(audit.Edit, tcnOf(t), editDetail(assignments), err)
	}
	return findings, err
}

// editDetail names the fields that were set, and never their values.
func editDetail(assignments []string) string {
	if len(assignments) == 0 {
		return "copied unchanged"
	}
	fields := make([]string, len(assignments))
	for i, assignment := range assignments {
		fields[i], _, _ = strings.Cut(assignment, "=")
	}
	return "fields " + strings.Join(slices.Compact(fields), ", ")
}
