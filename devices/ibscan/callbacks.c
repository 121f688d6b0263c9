//go:build cgo

// The library passes images by value, which every platform does differently.
// These callbacks leave that to the C compiler and hand Go one pointer.

#include "_cgo_export.h"

#if defined(_WIN32) && !defined(_WIN64)
#define CALLED __stdcall
#else
#define CALLED
#endif

enum { DEVICE_COUNT, LINK_LOST, PREVIEW, ROLL_BEGINS, ROLL_ENDS, QUALITY = 6, COUNT, PLATEN = 9, WARNING = 11, RESULT, BUTTON };

#define DELIVER(...) ibscanDeliver((uintptr_t)token, &(ib_event){__VA_ARGS__})

// STATE_CALLBACK defines the callback of an event whose one argument is a number.
#define STATE_CALLBACK(name, event) \
	static void CALLED name(int32_t handle, void *token, int32_t value) { DELIVER(.kind = event, .value = value); }

STATE_CALLBACK(on_roll_begins, ROLL_BEGINS)
STATE_CALLBACK(on_roll_ends, ROLL_ENDS)
STATE_CALLBACK(on_count, COUNT)
STATE_CALLBACK(on_platen, PLATEN)
STATE_CALLBACK(on_warning, WARNING)
STATE_CALLBACK(on_button, BUTTON)

static void CALLED on_device_count(int32_t count, void *token) { DELIVER(.kind = DEVICE_COUNT); }

static void CALLED on_link_lost(int32_t handle, void *token) { DELIVER(.kind = LINK_LOST); }

static void CALLED on_preview(int32_t handle, void *token, ib_image image) { DELIVER(.kind = PREVIEW, .image = image); }

static void CALLED on_quality(int32_t handle, void *token, const int32_t *states, int32_t count) {
	ib_event event = {.kind = QUALITY};
	for (int i = 0; states && i < count && i < 4; i++) {
		event.qualities[i] = states[i];
	}
	ibscanDeliver((uintptr_t)token, &event);
}

static void CALLED on_result(int32_t handle, void *token, int32_t status, ib_image image, int32_t type, int32_t fingers,
                             int32_t segment_count, const void *segments, const void *corners) {
	DELIVER(.kind = RESULT, .value = status, .capture_type = type, .fingers = fingers, .image = image);
}

uintptr_t ib_callback(int32_t kind) {
	switch (kind) {
	case DEVICE_COUNT: return (uintptr_t)on_device_count;
	case LINK_LOST: return (uintptr_t)on_link_lost;
	case PREVIEW: return (uintptr_t)on_preview;
	case ROLL_BEGINS: return (uintptr_t)on_roll_begins;
	case ROLL_ENDS: return (uintptr_t)on_roll_ends;
	case QUALITY: return (uintptr_t)on_quality;
	case COUNT: return (uintptr_t)on_count;
	case PLATEN: return (uintptr_t)on_platen;
	case WARNING: return (uintptr_t)on_warning;
	case RESULT: return (uintptr_t)on_result;
	case BUTTON: return (uintptr_t)on_button;
	}
	return 0;
}
