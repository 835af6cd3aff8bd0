//go:build !windows

package sounds

import "os/exec"

func hideConsole(*exec.Cmd) {}
