//go:build cgo

package ibscan

// #include "callbacks.h"
import "C"

// callbackFor returns the address of the C function to register for an event.
func callbackFor(kind eventKind) uintptr { return uintptr(C.ib_callback(C.int32_t(kind))) }

//export ibscanDeliver
func ibscanDeliver(token C.uintptr_t, from *C.ib_event) {
	e := event{
		kind: eventKind(from.kind), value: int32(from.value), captureType: captureType(from.capture_type),
		fingers: int(from.fingers),
	}
	for i, state := range from.qualities {
		e.qualities[i] = int32(state)
	}
	img := &from.image
	deliver(uintptr(token), e, rawImage{
		pixels: (*byte)(img.pixels), width: int(img.width), height: int(img.height), pitch: int(img.pitch),
		bits: int(img.bits), format: int(img.format), ppiX: float64(img.ppi_x), ppiY: float64(img.ppi_y),
		final: img.is_final != 0,
	})
}
