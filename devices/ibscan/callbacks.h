#include <stdint.h>

// An image as IBScanUltimate lays it out: 64 bytes on a 64-bit system.
typedef struct {
	uint8_t *pixels;
	uint32_t width, height;
	double ppi_x, ppi_y, frame_time;
	int32_t pitch;
	uint8_t bits;
	int32_t format, is_final;
	uint32_t threshold;
} ib_image;

// The arguments of any one callback.
typedef struct {
	int32_t kind, value, capture_type, fingers;
	int32_t qualities[4];
	ib_image image;
} ib_event;

// ib_callback returns the address of the function to register for an event.
uintptr_t ib_callback(int32_t kind);
