//go:build cgo

package sdk

// #include "callbacks.h"
import "C"

// Callback returns the address of the C function to register for an event.
func Callback(kind Event) uintptr { return uintptr(C.sdk_callback(C.int32_t(kind))) }

//export sdkDeliver
func sdkDeliver(token C.uintptr_t, from *C.sdk_event) {
	img := &from.image
	e := event{
		kind: Event(from.kind), value: int32(from.value), imageType: int32(from.image_type),
		fingers: int(from.fingers), final: img.is_final != 0,
	}
	for i, state := range from.qualities {
		e.qualities[i] = int32(state)
	}
	deliver(address{uintptr(token), int32(from.handle)}, e, rawImage{
		pixels: (*byte)(img.pixels), width: int(img.width), height: int(img.height), pitch: int(img.pitch),
		bits: int(img.bits), format: int(img.format), ppiX: float64(img.ppi_x), ppiY: float64(img.ppi_y),
	})
}
