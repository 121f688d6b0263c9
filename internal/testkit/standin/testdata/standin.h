// What the stand-ins share: one scanner, its knobs, its image and its thread. Each stand-in is written from a
// library's interface, so it proves a driver against that interface and not against the maker's code.
// None shares a declaration with the drivers, so that a wrong layout there shows here.

#include <pthread.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#if defined(_WIN32) && !defined(_WIN64)
#define API __stdcall
#else
#define API
#endif

// The knobs that a test turns, and from "type" on the gauges that it reads, by name. crashAt and hangAt
// count captures from 1, and at -1 strike when scanners are counted. misuses counts calls that break the interface.
#define KNOBS(X) \
	X(unplugged) X(small) X(linger) X(stall) X(cut) X(otherRowOrder) X(uncleared) X(notice) X(status) X(fingers) \
	X(ppi) X(stale) X(interim) X(openError) X(beginError) X(locked) X(unlicensed) X(dirty) X(otherModel) X(quiet) \
	X(crashAt) X(hangAt) X(type) X(options) X(expected) X(lights) X(beeps) X(tone) X(misuses)
#define DECLARE(name) static atomic_int name;
KNOBS(DECLARE)

enum { HANDLE = 7 };

static atomic_int opened, lost, active, canceled, taken, captures;
static pthread_t thread;
static int joinable;

// Each stand-in defines these.
static void play(void);
static void linkLost(void);
static void countChanged(void);

static atomic_int *knob(const char *wanted) {
#define FIND(name) if (strcmp(wanted, #name) == 0) return &name;
	KNOBS(FIND)
	abort();
}

__attribute__((constructor)) static void readKnobs(void) {
	const char *text = getenv("STANDIN_KNOBS");
	char name[32];
	for (int value, used; text && sscanf(text, " %31[^=]=%d%n", name, &value, &used) == 2; text += used)
		*knob(name) = value;
	if (text) puts("a library may write what it likes"), fflush(stdout);
}

static void join(void) {
	canceled = 1;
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
		linkLost();
	}
	countChanged();
}

void StandIn_Reset(void) {
#define CLEAR(name) name = 0;
	KNOBS(CLEAR)
}

static void crashIf(int now) {
	if (now) *(volatile int *)0 = 0;
}

static void hangIf(int now) {
	while (now) usleep(100000);
}

static int32_t attached(void) {
	crashIf(crashAt < 0);
	hangIf(hangAt < 0);
	return !unplugged;
}

// misuse counts a call that a real library would refuse, and returns the code to refuse it with.
static int32_t misuse(int32_t code) {
	misuses++;
	return code;
}

// check returns the error that any call on a handle meets. No call may come from a callback.
static int32_t check(int32_t handle, int32_t notOpen, int32_t linkFailed) {
	if (active && joinable && pthread_equal(pthread_self(), thread)) misuses++;
	return handle != HANDLE || !opened ? misuse(notOpen) : lost ? linkFailed : 0;
}
#define CHECK(handle) do { int32_t code = check(handle, NOT_OPEN, LINK_FAILED); if (code) return code; } while (0)

// draw returns a platen that is empty or has a letter F in ridges, upright and unmirrored, made times smaller.
// Rows are stride apart, with black between them.
static uint8_t *draw(int finger, int width, int height, int stride, int bottomUp, int times) {
	uint8_t *pixels = calloc(stride, height);
	for (int y = 0; y < height; y++) {
		uint8_t *row = memset(pixels + (size_t)(bottomUp ? height - 1 - y : y) * stride, 255, width);
		int top = y * times, end = top < 60 || top >= 660 ? 0 : top < 180 ? 600 : top >= 300 && top < 400 ? 440 : 220;
		for (int x = 100; finger && x < end; x += times)
			if ((x + 2 * top) % 20 < 10) row[x / times] = 30;
	}
	return pixels;
}

// discard spoils the pixels first, as a library that reuses its buffer would.
static void discard(void *pixels, int stride, int height) { free(memset(pixels, 77, (size_t)abs(stride) * height)); }

// hold keeps the finger on the platen for as long as the knobs say, and reports whether the capture goes on.
static int hold(void (*preview)(int finger), int forKey) {
	crashIf(captures == crashAt);
	int stalled = atomic_exchange(&stall, 0);
	while (!canceled && !taken && (linger || stalled || forKey)) {
		if (stalled) usleep(1000);
		else preview(1);
	}
	return !canceled;
}

static void *run(void *unused) {
	while (quiet && !canceled) usleep(1000);
	play();
	active = 0;
	return NULL;
}

static void begin(void) {
	join();
	hangIf(++captures == hangAt);
	canceled = taken = 0;
	active = 1;
	pthread_create(&thread, NULL, run, NULL);
	joinable = 1;
}
