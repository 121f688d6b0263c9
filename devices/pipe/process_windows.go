package pipe

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

func hideConsole(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW}
}

// inherit passes a pipe's end, which is made inheritable, to a command. It returns the number that it will have there.
func inherit(command *exec.Cmd, file *os.File) uint64 {
	command.SysProcAttr.AdditionalInheritedHandles = []syscall.Handle{syscall.Handle(file.Fd())}
	return uint64(file.Fd())
}
