package sound

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

const fromMemoryOrSilent = 0x4 | 0x2 // SND_MEMORY, SND_NODEFAULT

var playSound = windows.NewLazySystemDLL("winmm.dll").NewProc("PlaySoundW")

func play(wav []byte) {
	if playSound.Find() == nil {
		_, _, _ = playSound.Call(uintptr(unsafe.Pointer(&wav[0])), 0, fromMemoryOrSilent)
	}
}
