//go:build !purego

#include "textflag.h"

// STORE writes the means of four cells. Each has two sums side by side in y, whose lower half is x.
#define STORE(y, x, out) \
	VEXTRACTI128 $1, y, X4; \
	VPHADDD      X4, x, x;  \
	VCVTDQ2PS    x, x;      \
	VMULPS       X14, x, x; \
	VMOVUPS      x, (out)(AX*4)

// func measureCellsAVX2(xx, yy, xy, furrows *float32, pix *uint8, stride, count int)
// count is a positive multiple of 4. AX is the cell, BX one of its rows, and DI the stride upward.
TEXT ·measureCellsAVX2(SB), NOSPLIT, $0-56
	MOVQ         xx+0(FP), R8
	MOVQ         yy+8(FP), R9
	MOVQ         xy+16(FP), R10
	MOVQ         furrows+24(FP), R11
	MOVQ         pix+32(FP), SI
	MOVQ         stride+40(FP), DX
	MOVQ         DX, DI
	NEGQ         DI
	MOVL         $0x3d800000, AX // 1/16
	VMOVD        AX, X14
	VPBROADCASTD X14, X14
	VPCMPEQW     Y13, Y13, Y13
	VPABSW       Y13, Y13        // words of 1
	XORL         AX, AX

cells:
	LEAQ  (SI)(AX*4), BX
	MOVL  $4, CX
	VPXOR Y0, Y0, Y0
	VPXOR Y1, Y1, Y1
	VPXOR Y2, Y2, Y2
	VPXOR Y3, Y3, Y3

row:
	VPMOVZXBW 1(BX), Y4
	VPMOVZXBW -1(BX), Y5
	VPSUBW    Y5, Y4, Y4          // dx
	VPMOVZXBW (BX)(DX*1), Y5
	VPMOVZXBW (BX)(DI*1), Y6
	VPSUBW    Y6, Y5, Y5          // dy
	VPMADDWD  Y4, Y5, Y6
	VPMADDWD  Y4, Y4, Y4
	VPMADDWD  Y5, Y5, Y5
	VPADDD    Y4, Y0, Y0
	VPADDD    Y5, Y1, Y1
	VPADDD    Y6, Y2, Y2
	VMOVDQU   -2(BX), X4
	VPMAXUB   2(BX), X4, X4       // across
	VMOVDQU   (BX)(DI*2), X5
	VPMAXUB   (BX)(DX*2), X5, X5  // down
	VPMINUB   X4, X5, X4
	VMOVDQU   (BX), X5
	VPSUBUSB  X4, X5, X4
	VPMOVZXBW X4, Y4
	VPADDW    Y4, Y3, Y3
	ADDQ      DX, BX
	DECL      CX
	JNE       row

	VPMADDWD Y13, Y3, Y3
	STORE(Y0, X0, R8)
	STORE(Y1, X1, R9)
	STORE(Y2, X2, R10)
	STORE(Y3, X3, R11)
	ADDQ     $4, AX
	CMPQ     AX, count+48(FP)
	JLT      cells
	VZEROUPPER
	RET
