#include <stdint.h>

// The fields with which both IBScanUltimate and L SCAN Essentials begin an image.
#define SDK_IMAGE_FIELDS \
	uint8_t *pixels; \
	uint32_t width, height; \
	double ppi_x, ppi_y, frame_time; \
	int32_t pitch; \
	uint8_t bits; \
	int32_t format, is_final;

// An image as L SCAN Essentials lays it out: 56 bytes.
typedef struct {
	SDK_IMAGE_FIELDS
} sdk_image;

// The arguments of any one callback.
typedef struct {
	int32_t kind, handle, value, image_type, fingers;
	int32_t qualities[4];
	sdk_image image;
} sdk_event;

// sdk_callback returns the address of the function to register for an event.
uintptr_t sdk_callback(int32_t kind);
