// A stand-in for L SCAN Essentials with a Guardian, with otherModel a Patrol, and if small a Patrol ID.
// If unlicensed it has no automatic capture, and so no previews.

#include "standin.h"

typedef struct {
	void *buffer;
	uint32_t width, height;
	double resolution[2], time;
	int32_t pitch;
	uint8_t depth;
	int32_t format, final;
} Image;
_Static_assert(sizeof(Image) == 56 && offsetof(Image, pitch) == 40 && offsetof(Image, final) == 52, "layout of Image");

enum { ROLL = 1, ONE_FLAT, RIGHT_FOUR, LEFT_FOUR, THUMBS, NOT_OPEN = -606, LINK_FAILED = -600 };
enum { DEVICES, BREAK, PREVIEW, COUNT, QUALITY, TAKING, COMPLETE, RESULT, CLEAR, KEYS, EVENTS };

static atomic_int started, mode, activeKeys, releaseRefused, sawDirt;
static struct { void *function, *context; } callbacks[EVENTS];

static void announce(int event, int32_t first) {
	if (callbacks[event].function) ((void (API *)(int32_t, void *))callbacks[event].function)(first, callbacks[event].context);
}

static void report(int event, int32_t value) {
	if (callbacks[event].function)
		((void (API *)(int32_t, void *, int32_t))callbacks[event].function)(HANDLE, callbacks[event].context, value);
}

static void linkLost(void) { announce(BREAK, HANDLE); }
static void countChanged(void) { announce(DEVICES, !unplugged); }

void StandIn_Press(int32_t key) {
	if (key & activeKeys) report(KEYS, key), report(KEYS, 0);
}

static int widthOf(int kind) { return kind >= RIGHT_FOUR ? 1600 : 800; }
static int heightOf(int kind) { return kind >= RIGHT_FOUR ? 1500 : 750; }

static Image platen(int finger, int times) {
	int width = widthOf(type) / times, height = heightOf(type) / times, stride = width + 4;
	double resolution = (ppi ? ppi : 500) / times;
	return (Image){draw(finger, width, height, stride, otherRowOrder, times), width, height, {resolution, resolution},
	               0.05, otherRowOrder ? -stride : stride, 8};
}

static void preview(int finger) {
	if (callbacks[PREVIEW].function) {
		Image image = platen(finger, 2);
		((void (API *)(int32_t, void *, Image))callbacks[PREVIEW].function)(HANDLE, callbacks[PREVIEW].context, image);
		discard(image.buffer, image.pitch, image.height);
	}
	usleep(5000);
}

// result takes every slap for a right hand, and gives no type after a failure.
static void result(int finger, int32_t code, int final) {
	Image image = platen(finger, 1), sent = image;
	sent.final = final;
	if (final && atomic_exchange(&cut, 0)) sent.pitch /= 2;
	if (code < 0) sent = (Image){0};
	((void (API *)(int32_t, void *, int32_t, Image, int32_t, int32_t))callbacks[RESULT].function)(
		HANDLE, callbacks[RESULT].context, code, sent, code < 0 ? 0 : type == LEFT_FOUR ? RIGHT_FOUR : type, -1);
	discard(image.buffer, image.pitch, image.height);
}

static void quality(int32_t state) {
	int32_t states[2] = {1, state};
	if (!unlicensed)
		((void (API *)(int32_t, void *, int32_t *, int32_t))callbacks[QUALITY].function)(HANDLE, callbacks[QUALITY].context, states, 2);
}

static void play(void) {
	int automatic = options & 1;
	if (atomic_exchange(&stale, 0)) result(0, 0, 1);
	if (uncleared) {
		report(CLEAR, 0);
		preview(1);
		report(CLEAR, 1);
	}
	preview(0);
	quality(2);
	preview(1);
	quality(1);
	report(COUNT, 0);
	if (automatic && type == ROLL) announce(TAKING, HANDLE);
	if (!hold(preview, !automatic || (fingers && fingers != expected))) return;
	if (!automatic || type != ROLL) announce(TAKING, HANDLE);
	announce(COMPLETE, HANDLE);
	if (interim) result(0, 0, 0);
	int32_t code = atomic_exchange(&status, 0);
	result(1, code == 704 && !(options & 8) ? 0 : code, 1);
}

int32_t API LSCAN_InitAPI(void) {
	started = 1;
	return 0;
}

int32_t API LSCAN_Main_GetDeviceCount(int32_t *count) {
	*count = attached();
	return started ? 0 : misuse(-608);
}

int32_t API LSCAN_Main_GetDeviceInfo(int32_t index, char *info) {
	if (index != 0 || unplugged) return -604;
	memset(info, 0, 384);
	strcpy(info, "STANDIN-0001");
	strcpy(info + 128, small ? "PATROL ID" : otherModel ? "PATROL" : "L SCAN GUARDIAN USB");
	return 0;
}

// Once it has seen dirt, the scanner believes in a clean platen only after a reset.
int32_t API LSCAN_Main_Initialize(int32_t index, int32_t reset, int32_t *handle) {
	if (index != 0 || unplugged) return -604;
	if (openError) return openError;
	if (opened) return misuse(603);
	lost = releaseRefused = mode = activeKeys = 0;
	opened = 1;
	*handle = HANDLE;
	sawDirt = dirty || (sawDirt && !reset);
	return sawDirt ? 601 : 0;
}

int32_t API LSCAN_Main_Release(int32_t handle, int32_t standby) {
	if (handle != HANDLE || !opened) return misuse(NOT_OPEN);
	if (!atomic_exchange(&releaseRefused, 1)) return -6;
	join();
	memset(callbacks + 1, 0, sizeof callbacks - sizeof callbacks[0]);
	opened = 0;
	return 0;
}

int32_t API LSCAN_Main_RegisterCallbackDeviceCount(void *function, void *context) {
	callbacks[DEVICES].function = function, callbacks[DEVICES].context = context;
	return 0;
}

#define REGISTER(name, event) \
	int32_t API LSCAN_##name(int32_t handle, void *function, void *context) { \
		CHECK(handle); \
		if (unlicensed && (event == PREVIEW || event == COUNT)) return -3; \
		callbacks[event].function = function, callbacks[event].context = context; \
		return 0; \
	}

REGISTER(Main_RegisterCallbackCommunicationBreak, BREAK)
REGISTER(Capture_RegisterCallbackPreviewImage, PREVIEW)
REGISTER(Capture_RegisterCallbackObjectCount, COUNT)
REGISTER(Capture_RegisterCallbackObjectQuality, QUALITY)
REGISTER(Capture_RegisterCallbackTakingResultImage, TAKING)
REGISTER(Capture_RegisterCallbackAcquisitionComplete, COMPLETE)
REGISTER(Capture_RegisterCallbackResultImage, RESULT)
REGISTER(Capture_RegisterCallbackClearObjectsFromPlaten, CLEAR)
REGISTER(Controls_RegisterCallbackKeys, KEYS)

static int offered(int32_t kind, int32_t resolution) { return resolution == 500 && kind >= (small ? ONE_FLAT : ROLL) && kind <= THUMBS; }

int32_t API LSCAN_Capture_IsModeAvailable(int32_t handle, int32_t kind, int32_t resolution, int32_t *yes) {
	CHECK(handle);
	*yes = offered(kind, resolution);
	return 0;
}

int32_t API LSCAN_Capture_SetMode(int32_t handle, int32_t kind, int32_t resolution, int32_t order, uint32_t flags,
                                  int32_t *width, int32_t *height, int32_t *x, int32_t *y) {
	CHECK(handle);
	if (active) return misuse(-625);
	if (order != 2) return misuse(-1);
	if (kind && !offered(kind, resolution)) return misuse(-633);
	if ((unlicensed && flags & 9) || (otherModel && flags & 8)) return -3;
	mode = kind;
	if (kind) options = flags;
	if (width) *width = widthOf(kind);
	if (height) *height = heightOf(kind);
	return 0;
}

int32_t API LSCAN_Capture_Start(int32_t handle, int32_t count) {
	CHECK(handle);
	if (!mode || count < 1 || count > (int[]){0, 1, 1, 4, 4, 2}[mode]) return misuse(-1);
	if (active) return misuse(-625);
	if (beginError) return atomic_exchange(&beginError, 0);
	type = mode;
	expected = count;
	begin();
	return 0;
}

int32_t API LSCAN_Capture_Abort(int32_t handle) {
	CHECK(handle);
	canceled = 1;
	return active ? 0 : -626;
}

int32_t API LSCAN_Capture_IsActive(int32_t handle, int32_t *yes) {
	CHECK(handle);
	*yes = active;
	return 0;
}

int32_t API LSCAN_Capture_TakeResultImage(int32_t handle) {
	CHECK(handle);
	taken = 1;
	return active ? 0 : -626;
}

int32_t API LSCAN_Controls_GetAvailableBeeper(int32_t handle, int32_t *kind) {
	CHECK(handle);
	*kind = !small;
	return 0;
}

int32_t API LSCAN_Controls_Beeper(int32_t handle, int32_t pattern, int32_t volume) {
	CHECK(handle);
	if (small || pattern < 0 || pattern > 7 || volume < 1 || volume > 100) return misuse(-610);
	beeps++;
	tone = pattern;
	return 0;
}

static uint32_t keys(void) { return small ? 0 : otherModel ? 0x1f : 0x83; }

int32_t API LSCAN_Controls_GetAvailableKeys(int32_t handle, int32_t *kind, int32_t *count, uint32_t *mask) {
	CHECK(handle);
	*kind = small ? 0 : otherModel ? 1 : 2, *mask = keys(), *count = __builtin_popcount(*mask);
	return 0;
}

int32_t API LSCAN_Controls_SetActiveKeys(int32_t handle, uint32_t mask) {
	CHECK(handle);
	if (mask & ~keys()) return misuse(-610);
	activeKeys = mask;
	return 0;
}

int32_t API LSCAN_Controls_GetAvailableLEDs(int32_t handle, int32_t *kind, int32_t *count, uint32_t *mask) {
	CHECK(handle);
	*kind = small ? 0 : 2, *count = small ? 0 : 12, *mask = small ? 0 : 0xffff00ff;
	return 0;
}

int32_t API LSCAN_Controls_SetActiveLEDs(int32_t handle, uint32_t mask) {
	CHECK(handle);
	lights = mask;
	return small ? misuse(-610) : 0;
}
