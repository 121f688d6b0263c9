// A stand-in for the RealScan SDK with a G10, with otherModel one that has the other mode for thumbs,
// and if small a G1. Bit n of lights is the green light of finger n.

#include "standin.h"

enum { ROLL = 1, ONE_FLAT, TWO_FLAT, LEFT_FOUR, RIGHT_FOUR, OTHER_TWO_FLAT = 0x13, NOT_OPEN = -102, LINK_FAILED = -124 };

typedef void (API *ImageCallback)(int32_t handle, int32_t code, uint8_t *pixels, int32_t width, int32_t height);

static atomic_int started, mode, minimum, activeKeys, lent;
static ImageCallback onPreview, onResult;
static void (API *onKey)(int32_t handle, uint32_t key);

// A pulled cable is not announced: the previews stop, and the next call fails.
static void linkLost(void) {}
static void countChanged(void) {}

void StandIn_Press(int32_t key) {
	if (key & activeKeys) onKey(HANDLE, key);
}

static int widthOf(int kind) { return kind >= TWO_FLAT ? 1600 : 800; }
static int heightOf(int kind) { return kind >= TWO_FLAT ? 1500 : 750; }

static void send(ImageCallback callback, int32_t code, int finger, int whole) {
	int width = widthOf(type), height = heightOf(type);
	uint8_t *pixels = draw(finger, width, height, width, 0, 1);
	if (code < 0) callback(HANDLE, code, NULL, 0, 0);
	else callback(HANDLE, code, pixels, width, whole ? height : 0);
	discard(pixels, width, height);
}

static void preview(int finger) {
	send(onPreview, 0, finger, 1);
	usleep(5000);
}

static void play(void) {
	if (atomic_exchange(&stale, 0)) send(onResult, -203, 0, 1), send(onResult, 0, 0, 1);
	preview(0);
	preview(1);
	if (hold(preview, fingers && fingers < expected)) send(onResult, atomic_exchange(&status, 0), 1, !atomic_exchange(&cut, 0));
	else if (!lost) send(onResult, -203, 0, 1);
}

int32_t API RS_InitSDK(const char *settings, int32_t zero, int32_t *count) {
	if (settings || zero) return misuse(-13);
	*count = attached();
	return atomic_exchange(&started, 1) ? -11 : 0;
}

int32_t API RS_GetDeviceCount(int32_t *count) {
	*count = attached();
	return started ? 0 : misuse(-10);
}

int32_t API RS_InitDevice(int32_t index, int32_t *handle) {
	if (index != 0 || unplugged) return -100;
	if (openError) return openError;
	if (opened) return -106;
	lost = mode = activeKeys = 0;
	opened = 1;
	*handle = HANDLE;
	return 0;
}

int32_t API RS_ExitDevice(int32_t handle) {
	if (handle != HANDLE || !opened) return misuse(NOT_OPEN);
	join();
	misuses += atomic_exchange(&lent, 0);
	opened = 0;
	return 0;
}

int32_t API RS_GetDeviceInfo(int32_t handle, char *info) {
	CHECK(handle);
	memset(info, 0, 324);
	*info = small ? 0x32 : 0x30;
	strcpy(info + 4, small ? "RealScan-G1" : "RealScan-G10");
	memcpy(info + 20, "STANDIN-00000001" "1.0", 19); // a text that fills its field has no NUL
	return 0;
}

int32_t API RS_SetCaptureMode(int32_t handle, int32_t kind, int32_t sensitivity, int32_t lamp) {
	CHECK(handle);
	if (active) return misuse(-212);
	if (sensitivity < 0 || sensitivity > 2 || lamp & ~1) return misuse(-13);
	int thumbs = otherModel ? OTHER_TWO_FLAT : TWO_FLAT;
	if (kind && (small ? kind != ONE_FLAT : kind != thumbs && (kind == TWO_FLAT || kind > RIGHT_FOUR))) return -200;
	mode = kind;
	minimum = kind == thumbs ? 2 : kind >= LEFT_FOUR ? 4 : 1;
	if (kind) options = lamp;
	return 0;
}

int32_t API RS_SetMinimumFinger(int32_t handle, int32_t count) {
	CHECK(handle);
	if (mode < TWO_FLAT || count < 1 || count > minimum) return misuse(-229);
	minimum = count;
	return 0;
}

int32_t API RS_GetImageSize(int32_t handle, int32_t *width, int32_t *height) {
	CHECK(handle);
	*width = widthOf(mode), *height = heightOf(mode);
	return mode ? 0 : misuse(-201);
}

#define REGISTER(name, variable) \
	int32_t API RS_##name(int32_t handle, void *function) { \
		CHECK(handle); \
		variable = function; \
		return 0; \
	}

REGISTER(RegisterPreviewCallback, onPreview)
REGISTER(RegisterCaptureDataCallback, onResult)
REGISTER(RegisterKeypadCallback, onKey)

int32_t API RS_StartCapture(int32_t handle, int32_t automatic, int32_t timeout) {
	CHECK(handle);
	if (!mode || automatic != 1) return misuse(-201);
	if (active) return misuse(-212);
	if (atomic_exchange(&uncleared, 0)) return -116;
	if (dirty) return -115;
	if (beginError) return atomic_exchange(&beginError, 0);
	type = mode;
	expected = minimum;
	begin();
	return 0;
}

int32_t API RS_TakeCurrentImageData(int32_t handle, int32_t millis, uint8_t **pixels, int32_t *width, int32_t *height) {
	CHECK(handle);
	if (mode == ROLL) return misuse(-200);
	*width = widthOf(mode), *height = heightOf(mode);
	*pixels = draw(1, *width, *height, *width, 0, 1);
	lent++;
	return 0;
}

void API RS_FreeImageData(uint8_t *pixels) {
	discard(pixels, widthOf(mode), heightOf(mode));
	lent--;
}

int32_t API RS_AbortCapture(int32_t handle) {
	CHECK(handle);
	canceled = 1;
	return active ? 0 : -213;
}

int32_t API RS_IsCapturing(int32_t handle, int32_t *yes) {
	CHECK(handle);
	*yes = active;
	return 0;
}

int32_t API RS_Beep(int32_t handle, int32_t count) {
	CHECK(handle);
	if (small) return -2;
	if (count != 1 && count != 2) return misuse(-13);
	beeps++;
	tone = count;
	return 0;
}

int32_t API RS_SetModeLED(int32_t handle, int32_t lamp, int32_t on) {
	CHECK(handle);
	return small ? -2 : lamp < 0 || lamp > 4 || on & ~1 ? misuse(-13) : 0;
}

int32_t API RS_SetFingerLED(int32_t handle, int32_t finger, int32_t color) {
	CHECK(handle);
	if (small) return -2;
	if (finger < 0 || finger > 13 || color < 0 || color > 3) return misuse(-13);
	int bits = finger ? 1 << finger : -1;
	lights = color == 1 ? lights | bits : lights & ~bits;
	return 0;
}

int32_t API RS_SetActiveKey(int32_t handle, uint32_t mask) {
	CHECK(handle);
	if (mask & 0x80) return -13; // it has no pedal
	activeKeys = mask;
	return 0;
}
