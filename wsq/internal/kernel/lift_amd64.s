//go:build !purego

#include "textflag.h"

// These kernels work in place, so each computes its last vector first, from the
// samples as they came, and stores it after the loop over the others.
// AX counts samples, and CX is where the last vector starts.

// STEP sets out = x + c*(u + v).
#define STEP(x, u, v, c, out) \
	VADDPS u, v, out;   \
	VMULPS c, out, out; \
	VADDPS x, out, out

// STEPS computes rows 1 to 4 at sample i. R8 to R13 point to the rows, Y0 to Y3 hold the factors.
#define STEPS(i, x1, x2, x3, x4) \
	VMOVUPS (R13)(i*4), x4;                   \
	STEP((R12)(i*4), (R11)(i*4), x4, Y0, x4); \
	STEP((R11)(i*4), (R10)(i*4), x4, Y1, x3); \
	STEP((R10)(i*4), (R9)(i*4), x3, Y2, x2);  \
	STEP((R9)(i*4), (R8)(i*4), x2, Y3, x1)

#define STORE(i, x1, x2, x3, x4) \
	VMOVUPS x1, (R9)(i*4);  \
	VMOVUPS x2, (R10)(i*4); \
	VMOVUPS x3, (R11)(i*4); \
	VMOVUPS x4, (R12)(i*4)

// func lift4AVX2(rows *[6][]float32, c *[4]float32)
TEXT ·lift4AVX2(SB), NOSPLIT, $0-16
	MOVQ         rows+0(FP), SI
	MOVQ         8(SI), CX
	MOVQ         (0*24)(SI), R8
	MOVQ         (1*24)(SI), R9
	MOVQ         (2*24)(SI), R10
	MOVQ         (3*24)(SI), R11
	MOVQ         (4*24)(SI), R12
	MOVQ         (5*24)(SI), R13
	MOVQ         c+8(FP), SI
	VBROADCASTSS 0(SI), Y0
	VBROADCASTSS 4(SI), Y1
	VBROADCASTSS 8(SI), Y2
	VBROADCASTSS 12(SI), Y3
	SUBQ         $8, CX
	XORL         AX, AX
	STEPS(CX, Y8, Y9, Y10, Y11)

loop:
	STEPS(AX, Y4, Y5, Y6, Y7)
	STORE(AX, Y4, Y5, Y6, Y7)
	ADDQ $8, AX
	CMPQ AX, CX
	JLT  loop
	STORE(CX, Y8, Y9, Y10, Y11)
	VZEROUPPER
	RET

// func addScaledAVX2(dst, src []float32, c float32)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-52
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS c+48(FP), Y0
	SUBQ         $8, CX
	XORL         AX, AX
	VMULPS       (SI)(CX*4), Y0, Y2
	VADDPS       (DI)(CX*4), Y2, Y2

loop:
	VMULPS  (SI)(AX*4), Y0, Y1
	VADDPS  (DI)(AX*4), Y1, Y1
	VMOVUPS Y1, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VMOVUPS Y2, (DI)(CX*4)
	VZEROUPPER
	RET

// func liftAVX2(dst, u, v []float32, c float32)
TEXT ·liftAVX2(SB), NOSPLIT, $0-76
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         u_base+24(FP), SI
	MOVQ         v_base+48(FP), DX
	VBROADCASTSS c+72(FP), Y0
	SUBQ         $8, CX
	XORL         AX, AX
	VMOVUPS      (DX)(CX*4), Y2
	STEP((DI)(CX*4), (SI)(CX*4), Y2, Y0, Y2)

loop:
	VMOVUPS (DX)(AX*4), Y1
	STEP((DI)(AX*4), (SI)(AX*4), Y1, Y0, Y1)
	VMOVUPS Y1, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VMOVUPS Y2, (DI)(CX*4)
	VZEROUPPER
	RET
