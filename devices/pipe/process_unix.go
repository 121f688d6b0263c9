//go:build !windows

package pipe

import (
	"os"
	"os/exec"
)

func hideConsole(*exec.Cmd) {}

// inherit passes a file to a command, and returns the number that it will have there.
func inherit(command *exec.Cmd, file *os.File) uint64 {
	command.ExtraFiles = append(command.ExtraFiles, file)
	return uint64(2 + len(command.ExtraFiles))
}
