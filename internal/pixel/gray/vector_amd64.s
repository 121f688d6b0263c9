//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// func halveAVX2(out, upper, lower *uint8, count int)
// count is a positive multiple of 16.
TEXT ·halveAVX2(SB), NOSPLIT, $0-32
	MOVQ     out+0(FP), DI
	MOVQ     upper+8(FP), SI
	MOVQ     lower+16(FP), DX
	MOVQ     count+24(FP), CX
	VPCMPEQB Y2, Y2, Y2
	VPABSB   Y2, Y2     // bytes of 1
	VPXOR    Y3, Y3, Y3
	XORQ     AX, AX

sixteen:
	VMOVDQU      (SI)(AX*2), Y0
	VMOVDQU      (DX)(AX*2), Y1
	VPMADDUBSW   Y2, Y0, Y0
	VPMADDUBSW   Y2, Y1, Y1
	VPADDW       Y1, Y0, Y0
	VPSRLW       $1, Y0, Y0
	VPAVGW       Y3, Y0, Y0     // (sum/2 + 1) / 2 equals (sum + 2) / 4
	VEXTRACTI128 $1, Y0, X1
	VPACKUSWB    X1, X0, X0
	VMOVDQU      X0, (DI)(AX*1)
	ADDQ         $16, AX
	CMPQ         AX, CX
	JLT          sixteen
	VZEROUPPER
	RET

// func sumColumnsAVX2(sums *uint32, pix *uint8, stride, rows, count int)
// count is a positive multiple of 16.
TEXT ·sumColumnsAVX2(SB), NOSPLIT, $0-40
	MOVQ sums+0(FP), DI
	MOVQ pix+8(FP), SI
	MOVQ stride+16(FP), DX
	MOVQ count+32(FP), CX

sixteen:
	MOVQ  SI, AX
	MOVQ  rows+24(FP), BX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1

row:
	VPMOVZXBD (AX), Y2
	VPMOVZXBD 8(AX), Y3
	VPADDD    Y2, Y0, Y0
	VPADDD    Y3, Y1, Y1
	ADDQ      DX, AX
	DECQ      BX
	JNZ       row

	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	ADDQ    $64, DI
	ADDQ    $16, SI
	SUBQ    $16, CX
	JGT     sixteen
	VZEROUPPER
	RET

// WEIGH leaves in sums four parts of the sample at the place in R11, and moves on.
#define WEIGH(sums) \
	MOVQ      R11, AX                 \
	MOVL      R11, BX                 \
	SHRQ      $32, AX                 \
	SHRL      $26, BX                 \
	ADDL      BX, BX                  \
	VPMOVZXBW (R12)(AX*1), sums       \
	VPMADDWD  (R13)(BX*8), sums, sums \
	ADDQ      R9, R11

#define WEIGH_UPPER(sums) \
	WEIGH(X4) \
	VINSERTI128 $1, X4, sums, sums

// func sampleAVX2(out *uint8, count int, line *uint8, groups *tapGroup, groupCount int, position, advance int64, bias int32)
// count is a positive multiple of 8.
TEXT ·sampleAVX2(SB), NOSPLIT, $0-60
	MOVQ         out+0(FP), DI
	MOVQ         count+8(FP), CX
	MOVQ         line+16(FP), SI
	MOVQ         position+40(FP), R8
	MOVQ         advance+48(FP), R9
	MOVL         bias+56(FP), AX
	VMOVD        AX, X9
	VPBROADCASTD X9, Y9

eight:
	MOVQ    groups+24(FP), R13
	MOVQ    groupCount+32(FP), DX
	VMOVDQA Y9, Y8

group:
	MOVQ R8, R11
	MOVQ SI, R12
	ADDQ tapGroup_first(R13), R12
	WEIGH(X0)
	WEIGH(X1)
	WEIGH(X2)
	WEIGH(X3)
	WEIGH_UPPER(Y0)
	WEIGH_UPPER(Y1)
	WEIGH_UPPER(Y2)
	WEIGH_UPPER(Y3)

	// Fold each half of a register into one lane.
	VPHADDD    Y1, Y0, Y0
	VPHADDD    Y3, Y2, Y2
	VPHADDD    Y2, Y0, Y0
	VPADDD     Y0, Y8, Y8
	ADDQ       $tapGroup__size, R13
	DECQ       DX
	JNZ        group

	VPSRAD       $14, Y8, Y8
	VEXTRACTI128 $1, Y8, X1
	VPACKSSDW    X1, X8, X0
	VPACKUSWB    X0, X0, X0
	VMOVQ        X0, (DI)
	MOVQ         R11, R8
	ADDQ         $8, DI
	SUBQ         $8, CX
	JGT          eight

	// A page is read in narrow strips, and the next one goes on from here.
	PREFETCHT1 64(R12)(AX*1)
	PREFETCHT1 128(R12)(AX*1)
	VZEROUPPER
	RET

// func transposeAVX2(to *uint8, toStride int, from *uint8, fromStride, count int)
// It turns 8 rows of count pixels, a positive multiple of 8.
TEXT ·transposeAVX2(SB), NOSPLIT, $0-40
	MOVQ to+0(FP), DI
	MOVQ toStride+8(FP), R8
	MOVQ from+16(FP), SI
	MOVQ fromStride+24(FP), R9
	MOVQ count+32(FP), CX
	LEAQ (R8)(R8*2), R10
	LEAQ (R9)(R9*2), R11

square:
	LEAQ       (SI)(R9*4), AX
	VMOVQ      (SI), X0
	VMOVQ      (SI)(R9*1), X1
	VMOVQ      (SI)(R9*2), X2
	VMOVQ      (SI)(R11*1), X3
	VMOVQ      (AX), X4
	VMOVQ      (AX)(R9*1), X5
	VMOVQ      (AX)(R9*2), X6
	VMOVQ      (AX)(R11*1), X7
	VPUNPCKLBW X1, X0, X0
	VPUNPCKLBW X3, X2, X2
	VPUNPCKLBW X5, X4, X4
	VPUNPCKLBW X7, X6, X6
	VPUNPCKHWD X2, X0, X1
	VPUNPCKLWD X2, X0, X0
	VPUNPCKHWD X6, X4, X5
	VPUNPCKLWD X6, X4, X4
	VPUNPCKHDQ X4, X0, X2
	VPUNPCKLDQ X4, X0, X0
	VPUNPCKHDQ X5, X1, X3
	VPUNPCKLDQ X5, X1, X1
	VMOVQ      X0, (DI)
	VMOVHPS    X0, (DI)(R8*1)
	VMOVQ      X2, (DI)(R8*2)
	VMOVHPS    X2, (DI)(R10*1)
	LEAQ       (DI)(R8*4), DI
	VMOVQ      X1, (DI)
	VMOVHPS    X1, (DI)(R8*1)
	VMOVQ      X3, (DI)(R8*2)
	VMOVHPS    X3, (DI)(R10*1)
	LEAQ       (DI)(R8*4), DI
	ADDQ       $8, SI
	SUBQ       $8, CX
	JGT        square
	RET

// func boxMeansAVX2(out, row *uint8, span, share, count int)
// count is a positive multiple of 16.
TEXT ·boxMeansAVX2(SB), NOSPLIT, $0-40
	MOVQ         out+0(FP), DI
	MOVQ         row+8(FP), SI
	MOVQ         share+24(FP), AX
	MOVQ         count+32(FP), CX
	VMOVD        AX, X2
	VPBROADCASTW X2, Y2

sixteen:
	MOVQ  span+16(FP), BX
	VPXOR Y0, Y0, Y0

add:
	VPMOVZXBW -1(SI)(BX*1), Y1
	VPADDW    Y1, Y0, Y0
	DECQ      BX
	JNZ       add

	VPMULLW      Y2, Y0, Y1
	VPMULHUW     Y2, Y0, Y0
	VPSRLW       $15, Y1, Y1 // rounds
	VPADDW       Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPACKUSWB    X1, X0, X0
	VMOVDQU      X0, (DI)
	ADDQ         $16, DI
	ADDQ         $16, SI
	SUBQ         $16, CX
	JGT          sixteen
	VZEROUPPER
	RET

// func raiseToDipAVX2(out, above, row, below *uint8, count int)
// count is a positive multiple of 32.
TEXT ·raiseToDipAVX2(SB), NOSPLIT, $0-40
	MOVQ out+0(FP), DI
	MOVQ above+8(FP), SI
	MOVQ row+16(FP), BX
	MOVQ below+24(FP), DX
	MOVQ count+32(FP), CX
	XORQ AX, AX

next:
	VMOVDQU  (SI)(AX*1), Y0
	VPMINUB  (DX)(AX*1), Y0, Y0
	VPSUBUSB (BX)(AX*1), Y0, Y0
	VPMAXUB  (DI)(AX*1), Y0, Y0
	VMOVDQU  Y0, (DI)(AX*1)
	ADDQ     $32, AX
	CMPQ     AX, CX
	JLT      next
	VZEROUPPER
	RET
