//go:build !purego

#include "textflag.h"

// TOTAL adds the eight float64 of a and b into x, the low half of a.
#define TOTAL(a, b, x) \
	VADDPD       b, a, a;   \
	VEXTRACTF128 $1, a, X4; \
	VADDPD       X4, x, x;  \
	VHADDPD      x, x, x

// func momentsAVX2(src *float32, stride, width, height int) (sum, squares float64)
// It takes whole vectors only. The rows are too short for the processor to foresee, so it asks for later ones.
TEXT ·momentsAVX2(SB), NOSPLIT, $0-48
	MOVQ   src+0(FP), SI
	MOVQ   stride+8(FP), R8
	MOVQ   width+16(FP), CX
	MOVQ   height+24(FP), DX
	SHLQ   $2, R8
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

row:
	LEAQ (SI)(R8*4), DI
	XORL AX, AX

eight:
	VCVTPS2PD  (SI)(AX*4), Y4
	VCVTPS2PD  16(SI)(AX*4), Y5
	PREFETCHT0 (DI)(AX*4)
	VADDPD     Y4, Y0, Y0
	VADDPD     Y5, Y1, Y1
	VMULPD     Y4, Y4, Y4
	VMULPD     Y5, Y5, Y5
	VADDPD     Y4, Y2, Y2
	VADDPD     Y5, Y3, Y3
	ADDQ       $8, AX
	CMPQ       AX, CX
	JLT        eight
	ADDQ       R8, SI
	DECQ       DX
	JNE        row

	TOTAL(Y0, Y1, X0)
	TOTAL(Y2, Y3, X2)
	VMOVSD X0, sum+32(FP)
	VMOVSD X2, squares+40(FP)
	VZEROUPPER
	RET
