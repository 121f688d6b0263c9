//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Both kernels run the cascade of line.go on the two halves of the line at once,
// four pairs of each in a 128-bit lane, because a shift within lanes is cheap.
// The four pairs before each half only fill the cascade; nothing is stored for them.
//
// AX counts pairs, and CX holds their number in a half. Y12 to Y15 hold the
// factors, and Y8 to Y11 the previous vector after 0 to 3 steps.

#define FIRST (const_Margin*4) // the offset of a Line's first sample

// SETUP takes the length of the Line of low samples in CX.
#define SETUP(factors) \
	VBROADCASTSS 0(factors), Y12;         \
	VBROADCASTSS 4(factors), Y13;         \
	VBROADCASTSS 8(factors), Y14;         \
	VBROADCASTSS 12(factors), Y15;        \
	VXORPS       Y8, Y8, Y8;              \
	VXORPS       Y9, Y9, Y9;              \
	VXORPS       Y10, Y10, Y10;           \
	VXORPS       Y11, Y11, Y11;           \
	SUBQ         $(2*const_Margin-7), CX; \
	ANDQ         $-8, CX;                 \
	SHRQ         $1, CX

// STEP sets earlier to x delayed by one sample, and out = base + c*(earlier + x).
#define STEP(base, x, previous, c, earlier, out) \
	VPALIGNR $12, previous, x, earlier; \
	VMOVAPS  x, previous;               \
	VADDPS   x, earlier, Y7;            \
	VMULPS   c, Y7, Y7;                 \
	VADDPS   base, Y7, out

// The first two steps take pairs from Y0 and Y1, and leave their work in Y4 and Y5.
#define EARLY \
	STEP(Y0, Y1, Y8, Y12, Y2, Y0); \
	STEP(Y2, Y0, Y9, Y13, Y4, Y5)

// The last two go on from there, and leave three finished samples in a row in Y3, Y1
// and Y0. They run one round behind, so that no instruction waits long for its input.
#define LATE \
	STEP(Y4, Y5, Y10, Y14, Y2, Y0); \
	STEP(Y2, Y0, Y11, Y15, Y3, Y1)

#define LOAD(lower, upper, x, y) \
	VMOVUPS     lower, x; \
	VINSERTF128 $1, upper, y, y

#define STORE(x, y, lower, upper) \
	VMOVUPS      x, lower; \
	VEXTRACTF128 $1, y, upper

// DEAL loads the pairs that finish pair AX+ahead: they start three samples after it.
#define DEAL(ahead) \
	LOAD((FIRST+12+8*ahead)(SI)(AX*8), (FIRST+12+8*ahead)(R8)(AX*8), X2, Y2); \
	LOAD((FIRST+28+8*ahead)(SI)(AX*8), (FIRST+28+8*ahead)(R8)(AX*8), X3, Y3); \
	VSHUFPS $0x88, Y3, Y2, Y0;                                                \
	VSHUFPS $0xDD, Y3, Y2, Y1

// func analyzeAVX2(lows, highs, src Line, c *[4]float32)
TEXT ·analyzeAVX2(SB), NOSPLIT, $0-80
	MOVQ lows_base+0(FP), DI
	MOVQ lows_len+8(FP), CX
	MOVQ highs_base+24(FP), DX
	MOVQ src_base+48(FP), SI
	MOVQ c+72(FP), BX
	SETUP(BX)
	LEAQ (SI)(CX*8), R8
	LEAQ (DI)(CX*4), R9
	LEAQ (DX)(CX*4), R10
	XORL AX, AX
	DEAL(-4); EARLY; LATE
	DEAL(0); EARLY

loop:
	LATE
	STORE(X1, Y1, FIRST(DI)(AX*4), FIRST(R9)(AX*4))
	STORE(X0, Y0, FIRST(DX)(AX*4), FIRST(R10)(AX*4))
	DEAL(4); EARLY
	ADDQ $4, AX
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET

// GATHER loads the pairs that finish pair AX+ahead: they start two pairs after it.
#define GATHER(ahead) \
	LOAD((FIRST+8+4*ahead)(SI)(AX*4), (FIRST+8+4*ahead)(R8)(AX*4), X0, Y0); \
	LOAD((FIRST+8+4*ahead)(DX)(AX*4), (FIRST+8+4*ahead)(R9)(AX*4), X1, Y1)

// func synthesizeAVX2(dst, lows, highs Line, c *[4]float32)
TEXT ·synthesizeAVX2(SB), NOSPLIT, $0-80
	MOVQ dst_base+0(FP), DI
	MOVQ lows_base+24(FP), SI
	MOVQ lows_len+32(FP), CX
	MOVQ highs_base+48(FP), DX
	MOVQ c+72(FP), BX
	SETUP(BX)
	LEAQ (SI)(CX*4), R8
	LEAQ (DX)(CX*4), R9
	LEAQ (DI)(CX*8), R10
	XORL AX, AX
	GATHER(-4); EARLY; LATE
	GATHER(0); EARLY

loop:
	LATE
	VUNPCKLPS  Y1, Y3, Y0
	VUNPCKHPS  Y1, Y3, Y1
	VPERM2F128 $0x20, Y1, Y0, Y2
	VPERM2F128 $0x31, Y1, Y0, Y3
	VMOVUPS    Y2, FIRST(DI)(AX*8)
	VMOVUPS    Y3, FIRST(R10)(AX*8)
	GATHER(4); EARLY
	ADDQ       $4, AX
	CMPQ       AX, CX
	JLT        loop
	VZEROUPPER
	RET
