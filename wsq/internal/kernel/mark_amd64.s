//go:build !purego

#include "textflag.h"

// EIGHT does byte k of a mask. Y0 holds the limit, and Y1 every bit but the sign.
#define EIGHT(k) \
	VANDPS    (32*k)(SI), Y1, Y2; \
	VPCMPGTD  Y0, Y2, Y2;         \
	VMOVMSKPS Y2, AX;             \
	MOVB      AX, k(DI)

// func markAVX2(masks []uint64, src []float32, limit float32)
TEXT ·markAVX2(SB), NOSPLIT, $0-52
	MOVQ         masks_base+0(FP), DI
	MOVQ         masks_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS limit+48(FP), Y0
	VPCMPEQD     Y1, Y1, Y1
	VPSRLD       $1, Y1, Y1

loop:
	EIGHT(0); EIGHT(1); EIGHT(2); EIGHT(3)
	EIGHT(4); EIGHT(5); EIGHT(6); EIGHT(7)
	ADDQ $256, SI
	ADDQ $8, DI
	DECQ CX
	JNZ  loop
	VZEROUPPER
	RET
