// Package scanners wires every driver into one registry, and feeds capture from files in place of a scanner.
package scanners

import (
	"errors"
	"image"
	"slices"

	"livescan/devices"
	"livescan/devices/secugen"
	"livescan/devices/unsupported"
	"livescan/devices/uru4000"
	"livescan/devices/virtual"
	"livescan/internal/format/imagefile"
	"livescan/internal/peripheral/scanners/hosts"
	"livescan/nistbuild/finger"
)

// Set is all the scanners of this computer. Real ones are listed before the virtual one.
type Set struct {
	*devices.Registry
	// Virtual controls the virtual scanner.
	Virtual *virtual.Driver
}

// New returns the set. No program is started and no device touched before it is first listed.
func New() *Set {
	simulated := &virtual.Driver{}
	hardware := slices.Concat(hosts.Drivers(), programs(), []devices.Driver{secugen.New(), uru4000.New()})
	all := slices.Concat(hardware, []devices.Driver{unsupported.New(hardware...), simulated})
	return &Set{Registry: devices.NewRegistry(all...), Virtual: simulated}
}

// OnlyVirtual returns a set that sees no hardware and does not pace its frames, for tests and unattended runs.
func OnlyVirtual() *Set {
	simulated := &virtual.Driver{}
	simulated.SetPaced(false)
	return &Set{Registry: devices.NewRegistry(simulated), Virtual: simulated}
}

// PlayFolder makes the virtual scanner play a prints folder.
func (s *Set) PlayFolder(dir string) error {
	prints, findings, err := imagefile.ReadPrintsFolder(dir)
	if err != nil {
		return err
	}
	if refused := findings.Errors(); len(refused) > 0 {
		return errors.New(refused[0].String())
	}
	images := make(map[finger.Position]*image.Gray, len(prints))
	for p, one := range prints {
		images[p] = one.Gray
	}
	s.Virtual.Play(images)
	return nil
}
