// A stand-in for IBScanUltimate with a Kojak or, if small, a Watson Mini.

#include "standin.h"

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

enum { ROLL = 1, ONE_FLAT, TWO_FLAT, FOUR_FLAT, THREE_FLAT, NOT_OPEN = -204, LINK_FAILED = -200, NO_HARDWARE = -207 };

static atomic_int closeRefused, properties[42];
static struct { void *function, *context; } callbacks[14];

static void report(int event, int32_t value) {
	if (callbacks[event].function)
		((void (API *)(int32_t, void *, int32_t))callbacks[event].function)(HANDLE, callbacks[event].context, value);
}

static void linkLost(void) { ((void (API *)(int32_t, void *))callbacks[1].function)(HANDLE, callbacks[1].context); }

static void countChanged(void) {
	if (callbacks[0].function) ((void (API *)(int32_t, void *))callbacks[0].function)(!unplugged, callbacks[0].context);
}

void StandIn_Press(int32_t key) { report(13, key); }

static Image platen(int finger) {
	int big = !small && type >= TWO_FLAT, width = big ? 1600 : 800, height = big ? 1500 : 750, stride = width + 4;
	double resolution = ppi ? ppi : 500;
	return (Image){draw(finger, width, height, stride, !otherRowOrder, 1), width, height, {resolution, resolution},
	               0.05, otherRowOrder ? stride : -stride, 8};
}

static void preview(int finger) {
	Image image = platen(finger);
	((void (API *)(int32_t, void *, Image))callbacks[2].function)(HANDLE, callbacks[2].context, image);
	discard(image.buffer, image.pitch, image.height);
	usleep(5000);
}

// enabled returns a warning only if its property has been set.
static int32_t enabled(int32_t code) {
	int property = code >= 304 && code <= 307 ? 19 : code >= 512 && code <= 515 ? 32 : code == 601 ? 33 : code == 603 ? 41 : 0;
	return !property || properties[property] ? code : 0;
}

static void result(int finger, int32_t code, int32_t kind, int final) {
	Image image = platen(finger), sent = image;
	sent.final = final;
	if (final && atomic_exchange(&cut, 0)) sent.pitch /= 2;
	if (code < 0) sent = (Image){0};
	((void (API *)(int32_t, void *, int32_t, Image, int32_t, int32_t, int32_t, void *, void *))callbacks[12].function)(
		HANDLE, callbacks[12].context, code, sent, kind, fingers, 0, NULL, NULL);
	discard(image.buffer, image.pitch, image.height);
}

static void quality(int32_t state) {
	int32_t states[4] = {1, state, 0, 0};
	((void (API *)(int32_t, void *, int32_t *, int32_t))callbacks[6].function)(HANDLE, callbacks[6].context, states, 4);
}

static void play(void) {
	int late = atomic_exchange(&stale, 0), other = type == ROLL ? ONE_FLAT : ROLL;
	if (late) result(0, 0, type, 1);
	if (uncleared) {
		report(9, 1);
		preview(1);
		report(9, 0);
	}
	preview(0);
	if (late) report(3, other), report(4, other), result(0, 0, other, 1);
	quality(3);
	preview(1);
	quality(1);
	// Unless told to ignore the count, the scanner waits for as many fingers as the type has.
	int tooFew = fingers && fingers < (int[]){0, 1, 1, 2, 4, 3}[type];
	report(7, tooFew ? 2 : 0);
	report(3, type);
	if (enabled(notice)) report(11, notice);
	if (!hold(preview, tooFew && !(options & 4))) return;
	report(4, type);
	if (interim) result(0, 0, type, 0);
	result(1, enabled(atomic_exchange(&status, 0)), type, 1);
}

int32_t API IBSU_GetDeviceCount(int32_t *count) {
	*count = attached();
	return 0;
}

int32_t API IBSU_GetDeviceDescription(int32_t index, char *description) {
	if (index != 0 || unplugged) return -201;
	memset(description, 0, 1024); // more than release 3.9.2 writes
	strcpy(description, "STANDIN-0001");
	strcpy(description + 128, small ? "WATSON MINI" : "KOJAK");
	memcpy(description + 640, (int32_t[]){HANDLE, opened, locked}, 12);
	return 0;
}

int32_t API IBSU_OpenDevice(int32_t index, int32_t *handle) {
	if (index != 0 || unplugged) return -201;
	if (locked) return misuse(-220);
	if (openError) return openError;
	if (opened) return -203;
	for (int i = 0; i < 42; i++) properties[i] = 0;
	lost = closeRefused = 0;
	opened = 1;
	*handle = HANDLE;
	return 0;
}

int32_t API IBSU_CloseDevice(int32_t handle) {
	if (handle != HANDLE || !opened) return misuse(NOT_OPEN);
	if (!atomic_exchange(&closeRefused, 1)) return -6;
	join();
	memset(callbacks + 1, 0, sizeof callbacks - sizeof callbacks[0]);
	opened = 0;
	return 0;
}

int32_t API IBSU_RegisterCallbacks(int32_t handle, int32_t event, void *function, void *context) {
	if (event != 0 && event != 8) CHECK(handle);
	if (event < 0 || event > 13 || event == 5 || !function) return misuse(-1);
	if (event == 13 && small) return NO_HARDWARE;
	callbacks[event].function = function, callbacks[event].context = context;
	return 0;
}

int32_t API IBSU_GetProperty(int32_t handle, int32_t id, char *value) {
	CHECK(handle);
	if (id != 10 && id != 11) return -3;
	sprintf(value, "%d", (id == 10 ? 1600 : 1500) / (small ? 2 : 1));
	return 0;
}

int32_t API IBSU_SetProperty(int32_t handle, int32_t id, const char *value) {
	CHECK(handle);
	if (id == 41 && small) return NO_HARDWARE;
	if (id != 19 && id != 32 && id != 33 && id != 41) return misuse(-3);
	if (strcmp(value, id == 19 ? "1" : "TRUE") != 0) return misuse(-1);
	properties[id] = 1;
	return 0;
}

static int offered(int32_t kind, int32_t resolution) {
	return resolution == 500 && kind >= ROLL && kind <= (small ? TWO_FLAT : otherModel ? FOUR_FLAT : THREE_FLAT);
}

int32_t API IBSU_IsCaptureAvailable(int32_t handle, int32_t kind, int32_t resolution, int32_t *yes) {
	CHECK(handle);
	*yes = offered(kind, resolution);
	return 0;
}

int32_t API IBSU_BeginCaptureImage(int32_t handle, int32_t kind, int32_t resolution, uint32_t flags) {
	CHECK(handle);
	if (!offered(kind, resolution)) return misuse(-305);
	if (active) return misuse(-303);
	if (beginError) return atomic_exchange(&beginError, 0);
	type = kind;
	options = flags;
	begin();
	return 0;
}

// The capture stays active for a moment after it is canceled.
int32_t API IBSU_CancelCaptureImage(int32_t handle) {
	CHECK(handle);
	canceled = 1;
	return active ? 0 : -304;
}

int32_t API IBSU_IsCaptureActive(int32_t handle, int32_t *yes) {
	CHECK(handle);
	*yes = active;
	return 0;
}

int32_t API IBSU_TakeResultImageManually(int32_t handle) {
	CHECK(handle);
	taken = 1;
	return active ? 0 : -304;
}

int32_t API IBSU_GetOperableLEDs(int32_t handle, int32_t *kind, int32_t *count, uint32_t *mask) {
	CHECK(handle);
	*kind = small ? 0 : 2, *count = small ? 0 : 26, *mask = small ? 0 : 0x7fff7ff0;
	return 0;
}

int32_t API IBSU_SetLEDs(int32_t handle, uint32_t mask) {
	CHECK(handle);
	lights = mask;
	return small ? misuse(NO_HARDWARE) : 0;
}

int32_t API IBSU_SetBeeper(int32_t handle, int32_t pattern, uint32_t pitch, uint32_t length, uint32_t zero1, uint32_t zero2) {
	CHECK(handle);
	if (small) return NO_HARDWARE;
	if (pattern != 0 || pitch > 2 || length == 0 || zero1 || zero2) return misuse(-1);
	beeps++;
	tone = pitch;
	return 0;
}
