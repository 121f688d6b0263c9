//go:build !windows

package sound

import (
	"bytes"
	"context"
	"os/exec"
	"time"
)

// play tries the players of PulseAudio (which PipeWire also answers) and ALSA.
func play(wav []byte) {
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Second)
	defer cancel()
	for _, name := range []string{"paplay", "aplay"} {
		player := exec.CommandContext(ctx, name)
		player.Stdin = bytes.NewReader(wav)
		if player.Run() == nil {
			return
		}
	}
}
