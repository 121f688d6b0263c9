//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func correlateAVX2(f *filter, pixels *int16, stride, rows int) (re, im int32)
TEXT ·correlateAVX2(SB), NOSPLIT, $0-40
	MOVQ  f+0(FP), AX
	MOVQ  pixels+8(FP), SI
	MOVQ  stride+16(FP), DX
	MOVQ  rows+24(FP), CX
	VPXOR Y0, Y0, Y0 // real sums
	VPXOR Y1, Y1, Y1 // imaginary sums

row:
	VMOVDQU  (SI), Y2
	VPMADDWD (AX), Y2, Y3
	VPMADDWD 32(AX), Y2, Y4
	VPADDD   Y3, Y0, Y0
	VPADDD   Y4, Y1, Y1
	ADDQ     $64, AX
	LEAQ     (SI)(DX*2), SI
	DECQ     CX
	JNZ      row

	// Fold the eight lanes of each sum into one.
	VPHADDD      Y1, Y0, Y0
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPHADDD      X0, X0, X0
	VMOVD        X0, AX
	VPEXTRD      $1, X0, DX
	MOVL         AX, re+32(FP)
	MOVL         DX, im+36(FP)
	VZEROUPPER
	RET

// func smoothAVX2(out, before, here, after *float32, count int)
// count is a positive multiple of 8.
TEXT ·smoothAVX2(SB), NOSPLIT, $0-40
	MOVQ         out+0(FP), DI
	MOVQ         before+8(FP), SI
	MOVQ         here+16(FP), BX
	MOVQ         after+24(FP), DX
	MOVQ         count+32(FP), CX
	MOVL         $0x3e800000, AX // 0.25
	VMOVD        AX, X2
	VBROADCASTSS X2, Y2
	XORQ         AX, AX

eight:
	VMOVUPS (BX)(AX*4), Y1
	VADDPS  (SI)(AX*4), Y1, Y0
	VADDPS  Y1, Y0, Y0
	VADDPS  (DX)(AX*4), Y0, Y0
	VMULPS  Y2, Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     eight
	VZEROUPPER
	RET

// func slideColumnsAVX2(columns *int16, entering, leaving *uint8, count int)
// count is a positive multiple of 16, here and in the next.
TEXT ·slideColumnsAVX2(SB), NOSPLIT, $0-32
	MOVQ columns+0(FP), DI
	MOVQ entering+8(FP), SI
	MOVQ leaving+16(FP), DX
	MOVQ count+24(FP), CX
	XORQ AX, AX

sixteen:
	VPMOVZXBW (SI)(AX*1), Y0
	VPMOVZXBW (DX)(AX*1), Y1
	VPADDW    (DI)(AX*2), Y0, Y0
	VPSUBW    Y1, Y0, Y0
	VMOVDQU   Y0, (DI)(AX*2)
	ADDQ      $16, AX
	CMPQ      AX, CX
	JLT       sixteen
	VZEROUPPER
	RET

// func subtractBoxesAVX2(out *int16, levels *uint8, columns *int16, count int)
TEXT ·subtractBoxesAVX2(SB), NOSPLIT, $0-32
	MOVQ         out+0(FP), DI
	MOVQ         levels+8(FP), SI
	MOVQ         columns+16(FP), DX
	MOVQ         count+24(FP), CX
	MOVL         $49, AX
	VMOVD        AX, X1
	VPBROADCASTW X1, Y1
	XORQ         AX, AX

sixteen:
	VPMOVZXBW (SI)(AX*1), Y0
	VPMULLW   Y1, Y0, Y0
	VPSUBW    (DX)(AX*2), Y0, Y0
	VPSUBW    2(DX)(AX*2), Y0, Y0
	VPSUBW    4(DX)(AX*2), Y0, Y0
	VPSUBW    6(DX)(AX*2), Y0, Y0
	VPSUBW    8(DX)(AX*2), Y0, Y0
	VPSUBW    10(DX)(AX*2), Y0, Y0
	VPSUBW    12(DX)(AX*2), Y0, Y0
	VMOVDQU   Y0, (DI)(AX*2)
	ADDQ      $16, AX
	CMPQ      AX, CX
	JLT       sixteen
	VZEROUPPER
	RET

#define ADD_SQUARES(row) \
	VMOVDQU  row, Y1    \
	VPMADDWD Y1, Y1, Y1 \
	VPADDD   Y1, Y0, Y0

// func cellEnergiesAVX2(energies *uint32, pixels *int16, stride, count int)
// count is a positive multiple of 4.
TEXT ·cellEnergiesAVX2(SB), NOSPLIT, $0-32
	MOVQ energies+0(FP), DI
	MOVQ pixels+8(FP), SI
	MOVQ stride+16(FP), DX
	MOVQ count+24(FP), CX
	LEAQ (DX)(DX*2), BX

four:
	VPXOR        Y0, Y0, Y0
	ADD_SQUARES((SI))
	ADD_SQUARES((SI)(DX*2))
	ADD_SQUARES((SI)(DX*4))
	ADD_SQUARES((SI)(BX*2))
	VEXTRACTI128 $1, Y0, X1
	VPHADDD      X1, X0, X0
	VMOVDQU      X0, (DI)
	ADDQ         $16, DI
	ADDQ         $32, SI
	SUBQ         $4, CX
	JGT          four
	VZEROUPPER
	RET

// AMPLIFY keeps bits 12 to 27 of each product.
#define AMPLIFY(row) \
	VPMOVSXWD    row, Y0    \
	VPMULLD      Y2, Y0, Y0 \
	VPSLLD       $4, Y0, Y0 \
	VPSRAD       $16, Y0, Y0 \
	VEXTRACTI128 $1, Y0, X1 \
	VPACKSSDW    X1, X0, X0 \
	VMOVDQU      X0, row

// func amplifyCellsAVX2(gains *int32, pixels *int16, stride, count int)
// count is a positive multiple of 2.
TEXT ·amplifyCellsAVX2(SB), NOSPLIT, $0-32
	MOVQ gains+0(FP), DI
	MOVQ pixels+8(FP), SI
	MOVQ stride+16(FP), DX
	MOVQ count+24(FP), CX
	LEAQ (DX)(DX*2), BX

two:
	VPBROADCASTD (DI), Y2
	VPBROADCASTD 4(DI), Y3
	VPBLENDD     $0xf0, Y3, Y2, Y2
	AMPLIFY((SI))
	AMPLIFY((SI)(DX*2))
	AMPLIFY((SI)(DX*4))
	AMPLIFY((SI)(BX*2))
	ADDQ         $8, DI
	ADDQ         $16, SI
	SUBQ         $2, CX
	JGT          two
	VZEROUPPER
	RET

// func cellMomentsAVX2(pixels *int16, stride int) (xx, yy, xy float64)
// The sums are whole numbers that float64 holds exactly.
TEXT ·cellMomentsAVX2(SB), NOSPLIT, $0-40
	MOVQ         pixels+0(FP), SI
	MOVQ         stride+8(FP), DX
	MOVL         $0x000a0003, AX  // Scharr's weights, 3 and 10
	VMOVD        AX, X7
	VPBROADCASTD X7, X7
	VXORPD       Y8, Y8, Y8
	VXORPD       Y9, Y9, Y9
	VXORPD       Y10, Y10, Y10
	MOVQ         $4, CX

row:
	VMOVQ      (SI), X0
	VMOVQ      2(SI), X1
	VMOVQ      4(SI), X2
	VMOVQ      (SI)(DX*2), X3
	VMOVQ      4(SI)(DX*2), X4
	VPSUBW     X3, X4, X3       // across the middle row
	VMOVQ      (SI)(DX*4), X4
	VMOVQ      2(SI)(DX*4), X5
	VMOVQ      4(SI)(DX*4), X6
	VPSUBW     X0, X6, X0       // falling
	VPSUBW     X4, X2, X2       // rising
	VPSUBW     X1, X5, X1       // down the middle column
	VPADDW     X2, X0, X4
	VPSUBW     X2, X0, X5
	VPUNPCKLWD X3, X4, X4
	VPUNPCKLWD X1, X5, X5
	VPMADDWD   X7, X4, X4
	VPMADDWD   X7, X5, X5
	VCVTDQ2PD  X4, Y4           // gx
	VCVTDQ2PD  X5, Y5           // gy
	VMULPD     Y4, Y4, Y0
	VMULPD     Y5, Y5, Y1
	VMULPD     Y5, Y4, Y2
	VADDPD     Y0, Y8, Y8
	VADDPD     Y1, Y9, Y9
	VADDPD     Y2, Y10, Y10
	LEAQ       (SI)(DX*2), SI
	DECQ       CX
	JNZ        row

	VHADDPD      Y9, Y8, Y8
	VHADDPD      Y10, Y10, Y10
	VEXTRACTF128 $1, Y8, X0
	VEXTRACTF128 $1, Y10, X1
	VADDPD       X0, X8, X8
	VADDPD       X1, X10, X10
	VMOVSD       X8, xx+16(FP)
	VPERMILPD    $1, X8, X8
	VMOVSD       X8, yy+24(FP)
	VMOVSD       X10, xy+32(FP)
	VZEROUPPER
	RET

// func fitShapesAVX2(sums *shapeValues, blocks *Vec, blockStride int, expected *shapeValues, columns, rows int)
// The strides of blocks and of expected are blockStride and shapeSide elements.
TEXT ·fitShapesAVX2(SB), NOSPLIT, $0-48
	MOVQ   blocks+8(FP), SI
	MOVQ   blockStride+16(FP), R8
	MOVQ   expected+24(FP), DI
	MOVQ   columns+32(FP), R9
	MOVQ   rows+40(FP), CX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2

row:
	MOVQ DI, DX
	XORQ AX, AX

block:
	VBROADCASTSD (SI)(AX*8), Y3
	VMULPS       (DX), Y3, Y4
	VMULPS       32(DX), Y3, Y5
	VMULPS       64(DX), Y3, Y6
	VADDPS       Y4, Y0, Y0
	VADDPS       Y5, Y1, Y1
	VADDPS       Y6, Y2, Y2
	ADDQ         $96, DX
	INCQ         AX
	CMPQ         AX, R9
	JLT          block

	LEAQ    (SI)(R8*8), SI
	ADDQ    $(96*const_shapeSide), DI
	DECQ    CX
	JNZ     row
	MOVQ    sums+0(FP), AX
	VMOVUPS Y0, (AX)
	VMOVUPS Y1, 32(AX)
	VMOVUPS Y2, 64(AX)
	VZEROUPPER
	RET
