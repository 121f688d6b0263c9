//go:build !purego

#include "textflag.h"

// FOUR turns the four columns that start at byte at into four rows at out. The lower half of
// a register is loaded from rows 0 to 3 and the upper from rows 4 to 7, so no shuffle crosses halves.
#define FOUR(at, out) \
	VMOVUPS     at(SI), X0;                   \
	VMOVUPS     at(SI)(R8*1), X1;             \
	VMOVUPS     at(SI)(R8*2), X2;             \
	VMOVUPS     at(SI)(R9*1), X3;             \
	VINSERTF128 $1, at(AX), Y0, Y0;           \
	VINSERTF128 $1, at(AX)(R8*1), Y1, Y1;     \
	VINSERTF128 $1, at(AX)(R8*2), Y2, Y2;     \
	VINSERTF128 $1, at(AX)(R9*1), Y3, Y3;     \
	VUNPCKLPS   Y1, Y0, Y4;                   \
	VUNPCKHPS   Y1, Y0, Y5;                   \
	VUNPCKLPS   Y3, Y2, Y6;                   \
	VUNPCKHPS   Y3, Y2, Y7;                   \
	VUNPCKLPD   Y6, Y4, Y0;                   \
	VUNPCKHPD   Y6, Y4, Y1;                   \
	VUNPCKLPD   Y7, Y5, Y2;                   \
	VUNPCKHPD   Y7, Y5, Y3;                   \
	VMOVUPS     Y0, (out);                    \
	VMOVUPS     Y1, (out)(R10*1);             \
	VMOVUPS     Y2, (out)(R10*2);             \
	VMOVUPS     Y3, (out)(R11*1)

#define BYTES(samples, register) \
	MOVQ samples, register; \
	SHLQ $2, register

// func transposeAVX2(samples *float32, dst, src Tiles, tiles int)
// It goes backward from the tiles at At.
TEXT ·transposeAVX2(SB), NOSPLIT, $0-64
	BYTES(dst_At+8(FP), DI)
	BYTES(dst_Step+16(FP), R13)
	BYTES(dst_Stride+24(FP), R10)
	BYTES(src_At+32(FP), SI)
	BYTES(src_Step+40(FP), R12)
	BYTES(src_Stride+48(FP), R8)
	ADDQ samples+0(FP), DI
	ADDQ samples+0(FP), SI
	MOVQ tiles+56(FP), CX
	LEAQ (R8)(R8*2), R9
	LEAQ (R10)(R10*2), R11

tile:
	LEAQ (SI)(R8*4), AX
	LEAQ (DI)(R10*4), BX
	FOUR(0, DI)
	FOUR(16, BX)
	SUBQ R12, SI
	SUBQ R13, DI
	DECQ CX
	JNE  tile
	VZEROUPPER
	RET
