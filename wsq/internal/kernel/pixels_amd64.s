//go:build !purego

#include "textflag.h"

// FOLD combines the 32 bytes of y into its first one. x is its low half.
#define FOLD(op, y, x) \
	VEXTRACTI128 $1, y, X4; op X4, x, x; \
	VPSRLDQ      $8, x, X4; op X4, x, x; \
	VPSRLDQ      $4, x, X4; op X4, x, x; \
	VPSRLDQ      $2, x, X4; op X4, x, x; \
	VPSRLDQ      $1, x, X4; op X4, x, x

// func levelsAVX2(pixels []uint8) (sum uint64, least, greatest uint8)
// It takes whole vectors only.
TEXT ·levelsAVX2(SB), NOSPLIT, $0-34
	MOVQ     pixels_base+0(FP), SI
	MOVQ     pixels_len+8(FP), CX
	VPXOR    Y0, Y0, Y0 // four sums
	VPCMPEQB Y1, Y1, Y1 // least
	VPXOR    Y2, Y2, Y2 // greatest
	VPXOR    Y3, Y3, Y3

loop:
	VMOVDQU (SI), Y4
	VPMINUB Y4, Y1, Y1
	VPMAXUB Y4, Y2, Y2
	VPSADBW Y4, Y3, Y4
	VPADDQ  Y4, Y0, Y0
	ADDQ    $32, SI
	SUBQ    $32, CX
	JGT     loop

	VEXTRACTI128 $1, Y0, X4
	VPADDQ       X4, X0, X0
	VPSRLDQ      $8, X0, X4
	VPADDQ       X4, X0, X0
	VMOVQ        X0, sum+24(FP)
	FOLD(VPMINUB, Y1, X1)
	VMOVD        X1, AX
	MOVB         AX, least+32(FP)
	FOLD(VPMAXUB, Y2, X2)
	VMOVD        X2, AX
	MOVB         AX, greatest+33(FP)
	VZEROUPPER
	RET

// NEXT closes a loop over 16 columns at a time. AX is the column, and CX
// is where the last 16 start, which may overlap those before.
#define NEXT(loop) \
	ADDQ $16, AX;     \
	CMPQ AX, CX;      \
	JLE  loop;        \
	LEAQ -16(AX), BX; \
	MOVQ CX, AX;      \
	CMPQ BX, CX;      \
	JLT  loop

// In the kernels below, the lower half of a register holds rows 0 to 3, and the upper half rows 4 to 7.
// SI is the first row of pixels, DX their stride, and R8 three times that.

// PLACE points R9 and R10 to column AX of rows 0 and 4, and R11 to that column's vector of samples.
#define PLACE \
	LEAQ (SI)(AX*1), R9;  \
	LEAQ (R9)(DX*4), R10; \
	LEAQ (AX*8), R11;     \
	LEAQ (DI)(R11*4), R11

// Each of these picks the four bytes of one column, and puts three zeros after each.
DATA column<>+0(SB)/8, $0x8080800180808000
DATA column<>+8(SB)/8, $0x8080800380808002
DATA column<>+16(SB)/8, $0x8080800580808004
DATA column<>+24(SB)/8, $0x8080800780808006
DATA column<>+32(SB)/8, $0x8080800980808008
DATA column<>+40(SB)/8, $0x8080800b8080800a
DATA column<>+48(SB)/8, $0x8080800d8080800c
DATA column<>+56(SB)/8, $0x8080800f8080800e
GLOBL column<>(SB), RODATA|NOPTR, $64

#define WIDEN(bytes, pick, at) \
	VPSHUFB   pick, bytes, Y8; \
	VCVTDQ2PS Y8, Y8;          \
	VSUBPS    Y15, Y8, Y8;     \
	VMOVUPS   Y8, (at)(R11)

#define WIDEN_FOUR(bytes, at) \
	WIDEN(bytes, Y11, at);    \
	WIDEN(bytes, Y12, at+32); \
	WIDEN(bytes, Y13, at+64); \
	WIDEN(bytes, Y14, at+96)

// func widenAVX2(columns *float32, pixels *uint8, stride, width int, mean float32)
TEXT ·widenAVX2(SB), NOSPLIT, $0-36
	MOVQ           columns+0(FP), DI
	MOVQ           pixels+8(FP), SI
	MOVQ           stride+16(FP), DX
	MOVQ           width+24(FP), CX
	VBROADCASTSS   mean+32(FP), Y15
	VBROADCASTI128 column<>+0(SB), Y11
	VBROADCASTI128 column<>+16(SB), Y12
	VBROADCASTI128 column<>+32(SB), Y13
	VBROADCASTI128 column<>+48(SB), Y14
	LEAQ           (DX)(DX*2), R8
	SUBQ           $16, CX
	XORL           AX, AX

loop:
	LEAQ        (SI)(DX*8), R9 // the next eight rows, of which a round takes two cache lines
	PREFETCHT1  (R9)(AX*8)
	PREFETCHT1  64(R9)(AX*8)
	PLACE
	VMOVDQU     (R9), X0
	VMOVDQU     (R9)(DX*1), X1
	VMOVDQU     (R9)(DX*2), X2
	VMOVDQU     (R9)(R8*1), X3
	VINSERTI128 $1, (R10), Y0, Y0
	VINSERTI128 $1, (R10)(DX*1), Y1, Y1
	VINSERTI128 $1, (R10)(DX*2), Y2, Y2
	VINSERTI128 $1, (R10)(R8*1), Y3, Y3
	VPUNPCKLBW  Y1, Y0, Y4
	VPUNPCKHBW  Y1, Y0, Y5
	VPUNPCKLBW  Y3, Y2, Y6
	VPUNPCKHBW  Y3, Y2, Y7
	VPUNPCKLWD  Y6, Y4, Y0
	VPUNPCKHWD  Y6, Y4, Y1
	VPUNPCKLWD  Y7, Y5, Y2
	VPUNPCKHWD  Y7, Y5, Y3
	WIDEN_FOUR(Y0, 0)
	WIDEN_FOUR(Y1, 128)
	WIDEN_FOUR(Y2, 256)
	WIDEN_FOUR(Y3, 384)
	NEXT(loop)
	VZEROUPPER
	RET

// This exchanges the axes of four by four bytes.
DATA turn<>+0(SB)/8, $0x0d0905010c080400
DATA turn<>+8(SB)/8, $0x0f0b07030e0a0602
GLOBL turn<>(SB), RODATA|NOPTR, $16

#define ROUND(at, y) \
	VADDPS     (at)(R11), Y15, y; \
	VCVTTPS2DQ y, y

// NARROW_FOUR leaves four columns in y, row by row. The packs saturate, which is the clamp.
#define NARROW_FOUR(at, y) \
	ROUND(at, Y4);        \
	ROUND(at+32, Y5);     \
	ROUND(at+64, Y6);     \
	ROUND(at+96, Y7);     \
	VPACKSSDW Y5, Y4, Y4; \
	VPACKSSDW Y7, Y6, Y6; \
	VPACKUSWB Y6, Y4, y;  \
	VPSHUFB   Y14, y, y

// func narrowAVX2(pixels *uint8, stride, width int, columns *float32, offset float32)
TEXT ·narrowAVX2(SB), NOSPLIT, $0-36
	MOVQ           pixels+0(FP), SI
	MOVQ           stride+8(FP), DX
	MOVQ           width+16(FP), CX
	MOVQ           columns+24(FP), DI
	VBROADCASTSS   offset+32(FP), Y15
	VBROADCASTI128 turn<>(SB), Y14
	LEAQ           (DX)(DX*2), R8
	SUBQ           $16, CX
	XORL           AX, AX

loop:
	PLACE
	NARROW_FOUR(0, Y0)
	NARROW_FOUR(128, Y1)
	NARROW_FOUR(256, Y2)
	NARROW_FOUR(384, Y3)
	VPUNPCKLDQ   Y1, Y0, Y4
	VPUNPCKHDQ   Y1, Y0, Y5
	VPUNPCKLDQ   Y3, Y2, Y6
	VPUNPCKHDQ   Y3, Y2, Y7
	VPUNPCKLQDQ  Y6, Y4, Y0
	VPUNPCKHQDQ  Y6, Y4, Y1
	VPUNPCKLQDQ  Y7, Y5, Y2
	VPUNPCKHQDQ  Y7, Y5, Y3
	VMOVDQU      X0, (R9)
	VMOVDQU      X1, (R9)(DX*1)
	VMOVDQU      X2, (R9)(DX*2)
	VMOVDQU      X3, (R9)(R8*1)
	VEXTRACTI128 $1, Y0, (R10)
	VEXTRACTI128 $1, Y1, (R10)(DX*1)
	VEXTRACTI128 $1, Y2, (R10)(DX*2)
	VEXTRACTI128 $1, Y3, (R10)(R8*1)
	NEXT(loop)
	VZEROUPPER
	RET
