// Package stationtest sets up stations for the tests of their services.
package stationtest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"livescan/internal/station"
	"livescan/internal/station/audit"
	"livescan/internal/station/operators"
	_ "livescan/internal/testkit" // keeps tests off the keyring
)

const staffPassword = "blue heron 7"

// Staffed returns a station in the window, with the administrator jdoe and the officer 4417.
func Staffed(t *testing.T) *station.Station {
	s, err := station.Open(t.TempDir(), false)
	if err != nil {
		t.Fatal(err)
	}
	s.InWindow()
	admin, err := s.Admin()
	if err = errors.Join(err,
		admin.AddOperator(operators.Operator{ID: "jdoe", Name: "Jane Doe", Role: operators.Administrator},
			staffPassword),
		admin.AddOperator(operators.Operator{ID: "4417", Name: "Sam Roe #4417", Role: operators.Officer},
			staffPassword),
	); err != nil {
		t.Fatal(err)
	}
	return s
}

// SignInAs signs in one of the operators of Staffed.
func SignInAs(t *testing.T, s *station.Station, id string) {
	t.Helper()
	if err := s.SignIn(id, staffPassword); err != nil {
		t.Fatal(err)
	}
}

// Logged returns the user, kind and detail of the audit log's entries of some kinds, oldest first.
func Logged(t *testing.T, s *station.Station, kinds ...audit.Kind) (lines []string) {
	entries, err := s.AuditLog().Newest(audit.Query{Kinds: kinds}, 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, e := range slices.Backward(entries) {
		lines = append(lines, fmt.Sprint(strings.Split(e.User, ":")[0], " ", e.Kind, " ", e.Detail))
	}
	return lines
}
