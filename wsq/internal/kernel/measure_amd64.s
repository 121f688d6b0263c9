//go:build !purego

#include "textflag.h"

// TOTAL adds the eight float64 of a and b into x, the low half of a.
#define TOTAL(a, b, x) \
	VADDPD       b, a, a;   \
	VEXTRACTF128 $1, a, X4; \
	VADDPD       X4, x, x;  \
	VHADDPD      x, x, x

// func momentsAVX2(src []float32) (sum, squares float64)
// It takes whole vectors only.
TEXT ·momentsAVX2(SB), NOSPLIT, $0-40
	MOVQ   src_base+0(FP), SI
	MOVQ   src_len+8(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

loop:
	VCVTPS2PD (SI), Y4
	VCVTPS2PD 16(SI), Y5
	VADDPD    Y4, Y0, Y0
	VADDPD    Y5, Y1, Y1
	VMULPD    Y4, Y4, Y4
	VMULPD    Y5, Y5, Y5
	VADDPD    Y4, Y2, Y2
	VADDPD    Y5, Y3, Y3
	ADDQ      $32, SI
	SUBQ      $8, CX
	JGT       loop

	TOTAL(Y0, Y1, X0)
	TOTAL(Y2, Y3, X2)
	VMOVSD X0, sum+24(FP)
	VMOVSD X2, squares+32(FP)
	VZEROUPPER
	RET

// MARK writes byte k of a mask. Y0 holds the limit, Y1 every bit but the sign.
#define MARK(k) \
	VANDPS    (32*k)(SI), Y1, Y2; \
	VPCMPGTD  Y0, Y2, Y2;         \
	VMOVMSKPS Y2, AX;             \
	MOVB      AX, k(DI)

// func aboveAVX2(masks []uint64, src []float32, limit float32)
// It takes whole masks only.
TEXT ·aboveAVX2(SB), NOSPLIT, $0-52
	MOVQ         masks_base+0(FP), DI
	MOVQ         masks_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS limit+48(FP), Y0
	VPCMPEQD     Y1, Y1, Y1
	VPSRLD       $1, Y1, Y1

loop:
	MARK(0); MARK(1); MARK(2); MARK(3)
	MARK(4); MARK(5); MARK(6); MARK(7)
	ADDQ $256, SI
	ADDQ $8, DI
	DECQ CX
	JNZ  loop
	VZEROUPPER
	RET
