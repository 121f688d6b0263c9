//go:build !windows

package camera

import "os/exec"

func hideConsole(*exec.Cmd) {}
