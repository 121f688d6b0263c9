//go:build cgo

// The libraries pass images by value, which every platform does differently.
// These callbacks leave that to the C compiler and hand Go one pointer.
// On 32-bit Windows a callback pops its own arguments, so each must declare exactly those that it is given.

#include "_cgo_export.h"

#if defined(_WIN32) && !defined(_WIN64)
// The caller's stack may be aligned to only four bytes.
#define CALLBACK_FUNCTION static void __stdcall __attribute__((force_align_arg_pointer))
#else
#define CALLBACK_FUNCTION static void
#endif

enum { ARRIVAL, LINK_LOST, PREVIEW, TAKING, TAKEN, QUALITY, COUNT, PLATEN, WARNING, RESULT, KEYS };

// An image as IBScanUltimate lays it out: 64 bytes.
typedef union {
	sdk_image common;
	struct {
		SDK_IMAGE_FIELDS
		uint32_t threshold;
	} whole;
} long_image;

#define DELIVER(token, ...) sdkDeliver((uintptr_t)token, &(sdk_event){__VA_ARGS__})

#define BARE(name, event) \
	CALLBACK_FUNCTION name(int32_t handle, void *token) { DELIVER(token, .kind = event); }
#define NUMBER(name, event, field) \
	CALLBACK_FUNCTION name(int32_t handle, void *token, int32_t n) { DELIVER(token, .kind = event, .field = n); }

BARE(on_arrival, ARRIVAL) // its first argument is the number of scanners
BARE(on_link_lost, LINK_LOST)
BARE(on_untyped_taking, TAKING)
BARE(on_untyped_taken, TAKEN)
NUMBER(on_taking, TAKING, image_type)
NUMBER(on_taken, TAKEN, image_type)
NUMBER(on_count, COUNT, value)
NUMBER(on_platen, PLATEN, value)
NUMBER(on_warning, WARNING, value)
NUMBER(on_keys, KEYS, value)

CALLBACK_FUNCTION on_quality(int32_t handle, void *token, const int32_t *states, int32_t count) {
	sdk_event event = {.kind = QUALITY};
	for (int i = 0; states && i < count && i < 4; i++) {
		event.qualities[i] = states[i];
		if (states[i] > event.value) event.value = states[i];
	}
	sdkDeliver((uintptr_t)token, &event);
}

CALLBACK_FUNCTION on_preview(int32_t handle, void *token, long_image image) {
	DELIVER(token, .kind = PREVIEW, .image = image.common);
}

CALLBACK_FUNCTION on_result(int32_t handle, void *token, int32_t status, long_image image, int32_t type,
                            int32_t fingers, int32_t segment_count, const void *segments, const void *corners) {
	DELIVER(token, .kind = RESULT, .value = status, .image_type = type, .fingers = fingers, .image = image.common);
}

CALLBACK_FUNCTION on_short_preview(int32_t handle, void *token, sdk_image image) {
	DELIVER(token, .kind = PREVIEW, .image = image);
}

CALLBACK_FUNCTION on_short_result(int32_t handle, void *token, int32_t status, sdk_image image, int32_t type,
                                  int32_t fingers) {
	DELIVER(token, .kind = RESULT, .value = status, .image_type = type, .fingers = fingers, .image = image);
}

// RealScan's callbacks have no context, and its images no header.
#define PIXELS(name, event) \
	CALLBACK_FUNCTION name(int32_t handle, int32_t code, uint8_t *pixels, int32_t width, int32_t height) { \
		DELIVER(0, .kind = event, .handle = handle, .value = code, \
		        .image = {pixels, width, height, 500, 500, .pitch = width, .bits = 8, .is_final = 1}); \
	}

PIXELS(on_handle_preview, PREVIEW)
PIXELS(on_handle_result, RESULT)

CALLBACK_FUNCTION on_handle_keys(int32_t handle, uint32_t key) {
	DELIVER(0, .kind = KEYS, .handle = handle, .value = key);
}

uintptr_t sdk_callback(int32_t kind) {
	void *all[] = {
		on_arrival, on_link_lost, on_preview, on_taking, on_taken, on_quality, on_count, on_platen, on_warning,
		on_result, on_keys, on_untyped_taking, on_untyped_taken, on_short_preview, on_short_result,
		on_handle_preview, on_handle_result, on_handle_keys,
	};
	return (uintptr_t)all[kind];
}
