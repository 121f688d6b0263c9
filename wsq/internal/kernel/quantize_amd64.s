//go:build !purego

#include "textflag.h"

// EIGHT does vector k of a mask. Y0 holds the limit, Y1 the scale, Y2 every bit but the sign.
#define EIGHT(k) \
	VMOVUPS    (32*k)(SI), Y3; \
	VANDPS     Y3, Y2, Y4;     \
	VPCMPGTD   Y0, Y4, Y5;     \
	VMOVMSKPS  Y5, AX;         \
	MOVB       AX, k(DX);      \
	VSUBPS     Y0, Y4, Y4;     \
	VMULPS     Y1, Y4, Y4;     \
	VCVTTPS2DQ Y4, Y4;         \
	VPSUBD     Y5, Y4, Y4;     \
	VPSIGND    Y3, Y4, Y4;     \
	VMOVDQU    Y4, (32*k)(DI)

// func quantizeAVX2(indices []int32, masks []uint64, src []float32, limit, scale float32)
// It takes whole masks only.
TEXT ·quantizeAVX2(SB), NOSPLIT, $0-80
	MOVQ         indices_base+0(FP), DI
	MOVQ         masks_base+24(FP), DX
	MOVQ         masks_len+32(FP), CX
	MOVQ         src_base+48(FP), SI
	VBROADCASTSS limit+72(FP), Y0
	VBROADCASTSS scale+76(FP), Y1
	VPCMPEQD     Y2, Y2, Y2
	VPSRLD       $1, Y2, Y2

loop:
	EIGHT(0); EIGHT(1); EIGHT(2); EIGHT(3)
	EIGHT(4); EIGHT(5); EIGHT(6); EIGHT(7)
	ADDQ $256, SI
	ADDQ $256, DI
	ADDQ $8, DX
	DECQ CX
	JNZ  loop
	VZEROUPPER
	RET
