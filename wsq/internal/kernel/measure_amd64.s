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
