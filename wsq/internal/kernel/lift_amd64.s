//go:build !purego

#include "textflag.h"

// The state is in Y0 to Y3: the latest samples after 0 to 3 steps. Y13 to Y15 hold
// the last three factors, and Y12 holds the first for as long as ENTER needs it.

// ENTER loads the second row of a pair, and takes the first step on the first.
#define ENTER(before, first, second) \
	VMOVUPS (R9)(AX*4), second;       \
	VADDPS  before, second, first;    \
	VMULPS  Y12, first, first;        \
	VADDPS  (R8)(AX*4), first, first; \
	ADDQ    R12, AX

// STEP adds c*(u + v) to x.
#define STEP(u, x, v, c) \
	VADDPS u, v, Y12;   \
	VMULPS c, Y12, Y12; \
	VADDPS Y12, x, x

// LEAVE takes the last step on the first row of a pair, and stores both. The processor
// cannot foresee so many rows, so it is asked for the columns that come later.
#define LEAVE(before, first, second) \
	STEP(before, first, second, Y15); \
	VMOVUPS    first, (R10)(BX*4);    \
	VMOVUPS    second, (R11)(BX*4);   \
	PREFETCHT0 -128(R10)(BX*4);       \
	PREFETCHT0 -128(R11)(BX*4);       \
	ADDQ       R13, BX

#define CARRY(x0, x1, x2, x3) \
	VMOVAPS x2, Y2; \
	VMOVAPS x3, Y3; \
	VMOVAPS x0, Y0; \
	VMOVAPS x1, Y1

// func liftAVX2(samples *float32, dst, src Pairs, pairs, width int, state *float32, steps *[4]float32)
// DX is the column, AX and BX the place in the rows of src and dst, and CX counts pairs.
TEXT ·liftAVX2(SB), NOSPLIT, $0-88
	MOVQ         samples+0(FP), SI
	MOVQ         src_First+32(FP), R8
	MOVQ         src_Second+40(FP), R9
	MOVQ         dst_First+8(FP), R10
	MOVQ         dst_Second+16(FP), R11
	LEAQ         (SI)(R8*4), R8
	LEAQ         (SI)(R9*4), R9
	LEAQ         (SI)(R10*4), R10
	LEAQ         (SI)(R11*4), R11
	MOVQ         src_Stride+48(FP), R12
	MOVQ         dst_Stride+24(FP), R13
	MOVQ         width+64(FP), DX
	MOVQ         state+72(FP), DI
	MOVQ         steps+80(FP), SI
	VBROADCASTSS 4(SI), Y13
	VBROADCASTSS 8(SI), Y14
	VBROADCASTSS 12(SI), Y15

column:
	SUBQ    $8, DX
	JLT     done
	MOVQ    DX, AX
	MOVQ    DX, BX
	MOVQ    pairs+56(FP), CX
	VMOVUPS (DI), Y0
	VMOVUPS 32(DI), Y1
	VMOVUPS 64(DI), Y2
	VMOVUPS 96(DI), Y3
	SUBQ    $4, CX
	JLT     rest

	// Each step waits for the one before, so four pairs take them side by side.
four:
	VBROADCASTSS (SI), Y12
	ENTER(Y0, Y4, Y5)
	ENTER(Y5, Y6, Y7)
	ENTER(Y7, Y8, Y9)
	ENTER(Y9, Y10, Y11)
	STEP(Y1, Y0, Y4, Y13)
	STEP(Y4, Y5, Y6, Y13)
	STEP(Y6, Y7, Y8, Y13)
	STEP(Y8, Y9, Y10, Y13)
	STEP(Y2, Y1, Y0, Y14)
	STEP(Y0, Y4, Y5, Y14)
	STEP(Y5, Y6, Y7, Y14)
	STEP(Y7, Y8, Y9, Y14)
	LEAVE(Y3, Y2, Y1)
	LEAVE(Y1, Y0, Y4)
	LEAVE(Y4, Y5, Y6)
	LEAVE(Y6, Y7, Y8)
	CARRY(Y11, Y10, Y9, Y8)
	SUBQ $4, CX
	JGE  four

rest:
	ADDQ $4, CX
	JEQ  keep

one:
	VBROADCASTSS (SI), Y12
	ENTER(Y0, Y4, Y5)
	STEP(Y1, Y0, Y4, Y13)
	STEP(Y2, Y1, Y0, Y14)
	LEAVE(Y3, Y2, Y1)
	CARRY(Y5, Y4, Y0, Y1)
	DECQ CX
	JNE  one

keep:
	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VMOVUPS Y3, 96(DI)
	ADDQ    $128, DI
	JMP     column

done:
	VZEROUPPER
	RET

// func addScaledAVX2(dst, src []float32, c float32)
// It works in place, so it computes the last vector first, and stores it after those that it may overlap.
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
