//go:build !purego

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
