package scanners

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"livescan/devices"
	"livescan/devices/pipe"
)

// programsVariable names a folder of scanner programs, in place of the installation's own.
const programsVariable = "LIVESCAN_SCANNER_PROGRAMS"

// programsFolder lies within the installation, so that only who may change livescan can add to what it runs.
func programsFolder() (string, error) {
	if folder := os.Getenv(programsVariable); folder != "" {
		return filepath.Abs(folder)
	}
	self, err := os.Executable()
	if runtime.GOOS == "windows" {
		return filepath.Join(filepath.Dir(self), "scanners"), err
	}
	return filepath.Join(filepath.Dir(self), "..", "lib", "livescan", "scanners"), err
}

// programs returns a driver for each scanner program that has been added.
func programs() []devices.Driver {
	folder, err := programsFolder()
	if err != nil {
		return nil
	}
	files, _ := os.ReadDir(folder) // most stations have no such folder
	var drivers []devices.Driver
	for _, file := range files {
		path := filepath.Join(folder, file.Name())
		if !isProgram(path) {
			continue
		}
		name := strings.TrimSuffix(file.Name(), filepath.Ext(path))
		drivers = append(drivers, pipe.New(name, func() *exec.Cmd { return exec.Command(path) }))
	}
	return drivers
}

func isProgram(path string) bool {
	if runtime.GOOS == "windows" {
		extension := strings.ToLower(filepath.Ext(path))
		return extension == ".exe" || extension == ".cmd"
	}
	_, err := exec.LookPath(path)
	return err == nil && !strings.HasPrefix(filepath.Base(path), ".") && !strings.HasSuffix(path, "~")
}
