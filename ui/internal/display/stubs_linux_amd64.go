//go:build cgo && !ci && !wayland && !gles

package display

// #cgo LDFLAGS: -ldl
// const char *load_display_libraries(void);
import "C"

import (
	"fmt"
	"runtime"
)

func load() error {
	runtime.LockOSThread() // the reason belongs to the thread
	defer runtime.UnlockOSThread()
	if reason := C.load_display_libraries(); reason != nil {
		return fmt.Errorf("The window cannot open without X11 and OpenGL (%s). Install the packages libx11-6 and "+
			"libgl1, or name a command: see 'livescan --help'.", C.GoString(reason))
	}
	return nil
}
