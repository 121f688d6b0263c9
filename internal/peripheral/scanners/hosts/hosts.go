// Package hosts runs each maker's library in a child process: this same program or, for a
// 32-bit library on Windows, the host that is shipped beside it.
package hosts

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"livescan/devices"
	"livescan/devices/ibscan"
	"livescan/devices/lscan"
	"livescan/devices/pipe"
	"livescan/devices/realscan"
)

const (
	// argument, followed by a driver's name, makes the program that driver's host.
	argument = "--scanner-host"
	host32   = "livescan-host32.exe"
)

var libraries = []struct {
	name string
	new  func() devices.Driver
}{{"ibscan", ibscan.New}, {"lscan", lscan.New}, {"realscan", realscan.New}}

// canHost says that this program calls ServeIfAsked. Any other, such as a test, would run its own main again.
var canHost bool

// ServeIfAsked is the first call of main. In a program that was started as a host, it serves and exits.
func ServeIfAsked() {
	canHost = true
	if len(os.Args) != 3 || os.Args[1] != argument {
		return
	}
	for _, library := range libraries {
		if library.name != os.Args[2] {
			continue
		}
		if err := pipe.Host(library.new()); err != nil {
			fmt.Fprintln(os.Stderr, "A request does not follow the protocol in docs/scanner-programs.md.")
			os.Exit(2)
		}
		os.Exit(0)
	}
}

// libraryDriver is what the drivers of makers' libraries tell without loading them.
type libraryDriver interface {
	devices.Driver
	Claims(vendor, product uint16) bool
	LibraryFiles() []string
}

// Hosted is a maker's library in a child process.
type Hosted struct {
	*pipe.Driver
	unloaded libraryDriver
}

// Claims reports whether the driver answers for a USB device.
func (h Hosted) Claims(vendor, product uint16) bool { return h.unloaded.Claims(vendor, product) }

// Drivers returns a driver for each maker that has a library for this system.
func Drivers() []devices.Driver {
	self, _ := os.Executable() // without it, each driver lists why it cannot start
	var drivers []devices.Driver
	for _, library := range libraries {
		driver := library.new().(libraryDriver)
		switch {
		case len(driver.LibraryFiles()) == 0:
		case !canHost:
			drivers = append(drivers, driver)
		default:
			drivers = append(drivers, Hosted{pipe.NewHosted(library.name, func() *exec.Cmd {
				program := self
				if needs32Bits(driver.LibraryFiles(), filepath.Dir(self)) {
					program = filepath.Join(filepath.Dir(self), host32)
				}
				return exec.Command(program, argument, library.name)
			}), driver})
		}
	}
	return drivers
}
