// A stand-in for IBScanUltimate with one scanner, written from the library's
// interface. It proves the driver against that interface, not against the maker's code.
// It shares no declaration with the driver, so that a wrong layout there shows here.

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
	void *buffer;
	uint32_t width, height;
	double resolution[2], time;
	int32_t pitch;
	uint8_t depth;
	int32_t format, final;
	uint32_t threshold;
} Image;
_Static_assert(sizeof(Image) == 64 && offsetof(Image, pitch) == 40 && offsetof(Image, final) == 52, "layout of Image");

enum { HANDLE = 7, ROLL = 1, ONE_FLAT, TWO_FLAT, FOUR_FLAT };

// The knobs that a test turns, and the gauges that it reads, by name.
#define KNOBS(X) \
	X(unplugged) X(small) X(linger) X(stall) X(cut) X(topDown) X(uncleared) X(notice) X(status) X(fingers) X(ppi) X(stale) \
	X(openError) X(type) X(options) X(lights) X(beeps) X(tone) X(smearNotices) X(callsInCallbacks)
#define DECLARE(name) static atomic_int name;
KNOBS(DECLARE)

static atomic_int opened, lost, active, cancelled, taken, closeRefused;
static pthread_t thread;
static int joinable;
static _Thread_local int ownThread;
static struct { void *function, *context; } callbacks[14];

static atomic_int *knob(const char *wanted) {
#define FIND(name) if (strcmp(wanted, #name) == 0) return &name;
	KNOBS(FIND)
	abort();
}

static void tell(int event, int32_t value) {
	if (callbacks[event].function)
		((void (*)(int32_t, void *, int32_t))callbacks[event].function)(HANDLE, callbacks[event].context, value);
}

static void join(void) {
	cancelled = 1;
	if (joinable) pthread_join(thread, NULL);
	joinable = 0;
}

int32_t StandIn_Get(const char *name) { return *knob(name); }

void StandIn_Set(const char *name, int32_t value) {
	*knob(name) = value;
	if (knob(name) != &unplugged) return;
	if (value && opened) {
		lost = 1;
		join();
		if (callbacks[1].function) ((void (*)(int32_t, void *))callbacks[1].function)(HANDLE, callbacks[1].context);
	}
	if (callbacks[0].function) ((void (*)(int32_t, void *))callbacks[0].function)(!value, callbacks[0].context);
}

void StandIn_Reset(void) {
#define CLEAR(name) name = 0;
	KNOBS(CLEAR)
}

void StandIn_PressButton(void) { tell(13, 1); }

// level draws a letter F in ridges, upright and unmirrored, with y counted from the top.
static uint8_t level(int x, int y) {
	int stem = x >= 100 && x < 220 && y >= 60 && y < 660, top = x >= 100 && x < 600 && y >= 60 && y < 180;
	int bar = x >= 100 && x < 440 && y >= 300 && y < 400;
	return (stem || top || bar) && (x + 2 * y) % 20 < 10 ? 30 : 255;
}

// draw returns an image with padded rows.
static Image draw(int finger) {
	int big = !small && (type == TWO_FLAT || type == FOUR_FLAT);
	int width = big ? 1600 : 800, height = big ? 1500 : 750, stride = width + 4;
	uint8_t *pixels = memset(malloc((size_t)stride * height), 255, (size_t)stride * height);
	for (int y = 0; y < height; y++) {
		uint8_t *row = pixels + (size_t)(topDown ? y : height - 1 - y) * stride;
		for (int x = 0; finger && x < 600; x++) row[x] = level(x, y);
		memset(row + width, 0, stride - width);
	}
	double resolution = ppi ? ppi : 500;
	return (Image){pixels, width, height, {resolution, resolution}, 0.05, topDown ? stride : -stride, 8, 0, 0, 0};
}

// discard spoils the pixels first, as a library that reuses its buffer would.
static void discard(Image image) {
	memset(image.buffer, 77, (size_t)abs(image.pitch) * image.height);
	free(image.buffer);
}

static void preview(int finger) {
	Image image = draw(finger);
	((void (*)(int32_t, void *, Image))callbacks[2].function)(HANDLE, callbacks[2].context, image);
	discard(image);
	usleep(5000);
}

static void result(int finger, int32_t code) {
	Image image = draw(finger), sent = image;
	sent.final = 1;
	if (atomic_exchange(&cut, 0)) sent.pitch /= 2;
	if (code < 0) sent = (Image){0};
	((void (*)(int32_t, void *, int32_t, Image, int32_t, int32_t, int32_t, void *, void *))callbacks[12].function)(
		HANDLE, callbacks[12].context, code, sent, type, fingers, 0, NULL, NULL);
	discard(image);
}

static void quality(int32_t state) {
	int32_t states[4] = {1, state, 0, 0};
	((void (*)(int32_t, void *, int32_t *, int32_t))callbacks[6].function)(HANDLE, callbacks[6].context, states, 4);
}

// capture plays one finger.
static void *capture(void *unused) {
	ownThread = 1;
	if (atomic_exchange(&stale, 0)) result(0, 0);
	if (uncleared) {
		tell(9, 1);
		preview(1);
		tell(9, 0);
	}
	preview(0);
	quality(3);
	preview(1);
	quality(1);
	tell(7, 0);
	if (type == ROLL) tell(3, type);
	if (notice) tell(11, notice);
	int stalled = atomic_exchange(&stall, 0);
	while (!cancelled && !taken && (linger || stalled)) {
		if (stalled) usleep(1000);
		else preview(1);
	}
	if (!cancelled) {
		if (type == ROLL) tell(4, type);
		result(1, atomic_exchange(&status, 0));
	}
	active = 0;
	return NULL;
}

// check returns the error that any call on a handle meets.
static int32_t check(int32_t handle) {
	callsInCallbacks += ownThread;
	return handle != HANDLE || !opened ? -204 : lost ? -200 : 0;
}
#define CHECK(handle) do { int32_t code = check(handle); if (code) return code; } while (0)

int32_t IBSU_GetDeviceCount(int32_t *count) {
	*count = !unplugged;
	return 0;
}

int32_t IBSU_GetDeviceDescription(int32_t index, char *description) {
	if (index != 0 || unplugged) return -201;
	memset(description, 0, 1024); // more than release 3.9.2 writes
	strcpy(description, "STANDIN-0001");
	strcpy(description + 128, small ? "WATSON MINI" : "KOJAK");
	return 0;
}

int32_t IBSU_OpenDevice(int32_t index, int32_t *handle) {
	if (index != 0 || unplugged) return -201;
	if (openError) return openError;
	if (opened) return -203;
	lost = closeRefused = 0;
	opened = 1;
	*handle = HANDLE;
	return 0;
}

int32_t IBSU_CloseDevice(int32_t handle) {
	if (handle != HANDLE || !opened) return -204;
	if (!atomic_exchange(&closeRefused, 1)) return -6;
	join();
	memset(callbacks + 1, 0, sizeof callbacks - sizeof callbacks[0]);
	opened = 0;
	return 0;
}

int32_t IBSU_RegisterCallbacks(int32_t handle, int32_t event, void *function, void *context) {
	if (event != 0 && event != 8) CHECK(handle);
	if (event < 0 || event > 13 || event == 5 || !function) return -1;
	if (event == 13 && small) return -3;
	callbacks[event].function = function, callbacks[event].context = context;
	return 0;
}

int32_t IBSU_GetProperty(int32_t handle, int32_t id, char *value) {
	CHECK(handle);
	if (id != 10 && id != 11) return -3;
	sprintf(value, "%d", (id == 10 ? 1600 : 1500) / (small ? 2 : 1));
	return 0;
}

int32_t IBSU_SetProperty(int32_t handle, int32_t id, const char *value) {
	CHECK(handle);
	if (id != 19) return -3;
	smearNotices = atoi(value);
	return 0;
}

static int offered(int32_t kind, int32_t resolution) { return resolution == 500 && kind >= ROLL && kind <= (small ? TWO_FLAT : FOUR_FLAT); }

int32_t IBSU_IsCaptureAvailable(int32_t handle, int32_t kind, int32_t resolution, int32_t *yes) {
	CHECK(handle);
	*yes = offered(kind, resolution);
	return 0;
}

int32_t IBSU_BeginCaptureImage(int32_t handle, int32_t kind, int32_t resolution, uint32_t flags) {
	CHECK(handle);
	if (!offered(kind, resolution)) return -305;
	if (active) return -303;
	join();
	type = kind;
	options = flags;
	cancelled = taken = 0;
	active = joinable = 1;
	pthread_create(&thread, NULL, capture, NULL);
	return 0;
}

// The capture stays active for a moment after it is cancelled.
int32_t IBSU_CancelCaptureImage(int32_t handle) {
	CHECK(handle);
	cancelled = 1;
	return active ? 0 : -304;
}

int32_t IBSU_IsCaptureActive(int32_t handle, int32_t *yes) {
	CHECK(handle);
	*yes = active;
	return 0;
}

int32_t IBSU_TakeResultImageManually(int32_t handle) {
	CHECK(handle);
	taken = 1;
	return active ? 0 : -304;
}

int32_t IBSU_GetOperableLEDs(int32_t handle, int32_t *kind, int32_t *count, uint32_t *mask) {
	CHECK(handle);
	*kind = small ? 0 : 2, *count = small ? 0 : 4, *mask = small ? 0 : 0xf0;
	return 0;
}

int32_t IBSU_SetLEDs(int32_t handle, uint32_t mask) {
	CHECK(handle);
	lights = mask;
	return small ? -3 : 0;
}

int32_t IBSU_SetBeeper(int32_t handle, int32_t pattern, uint32_t pitch, uint32_t length, uint32_t zero1, uint32_t zero2) {
	CHECK(handle);
	if (small) return -3;
	if (pattern != 0 || pitch > 2 || length == 0 || zero1 || zero2) return -1;
	beeps++;
	tone = pitch;
	return 0;
}
