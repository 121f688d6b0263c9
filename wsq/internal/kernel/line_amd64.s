//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Both kernels run the cascade of line.go on the two halves of the line at once,
// four pairs of each in a 128-bit lane, because a shift within lanes is cheap.
//
// Each step works one round behind the step before it, so that no instruction waits long
// for its input. Step k holds a vector xk, the previous one pk, and bk, to which it adds.
// Between rounds, values stay in their registers and the registers change roles:
// x0 to p0 to b1 to x2 to p2 to b3, and b0 to x1 to p1 to b2 to x3 to p3. So the loop has six rounds.
//
// AX counts finished pairs, and CX holds their number in a half. The rounds
// before pair 0 only fill the cascade; nothing is stored for them.

#define FIRST (const_Margin*4) // the offset of a Line's first sample
#define LAG 12                 // pairs between the first step and the last

#define FACTOR(k) \
	VBROADCASTSS (4*k)(BX), Y0; \
	VMOVUPS      Y0, (32*k)(R11)

// SETUP takes the length of the Line of low samples in CX, and the factors at BX.
// It spreads those at R11, since no register is left for them.
#define SETUP \
	LEAQ   31(SP), R11;                                          \
	ANDQ   $-32, R11;                                            \
	FACTOR(0); FACTOR(1); FACTOR(2); FACTOR(3);                  \
	VXORPS Y1, Y1, Y1; VXORPS Y2, Y2, Y2; VXORPS Y3, Y3, Y3;     \
	VXORPS Y4, Y4, Y4; VXORPS Y5, Y5, Y5; VXORPS Y7, Y7, Y7;     \
	VXORPS Y8, Y8, Y8; VXORPS Y9, Y9, Y9; VXORPS Y10, Y10, Y10;  \
	VXORPS Y11, Y11, Y11;                                        \
	MOVQ   $(-4-LAG), AX;                                        \
	SUBQ   $(2*const_Margin-7), CX;                              \
	ANDQ   $-8, CX;                                              \
	SHRQ   $1, CX

// STEPS turns each p into its x delayed by one sample, and adds c*(that + x) to its b,
// but puts the last sum in Y15. Three finished samples in a row are then in p3, Y15 and x3.
#define STEPS(x0, p0, b1, x2, p2, b3, b0, x1, p1, b2, x3, p3) \
	VPALIGNR $12, p3, x3, p3; \
	VPALIGNR $12, p2, x2, p2; \
	VPALIGNR $12, p1, x1, p1; \
	VPALIGNR $12, p0, x0, p0; \
	VADDPS   x3, p3, Y15;     \
	VADDPS   x2, p2, Y14;     \
	VADDPS   x1, p1, Y13;     \
	VADDPS   x0, p0, Y12;     \
	VMULPS   96(R11), Y15, Y15; \
	VMULPS   64(R11), Y14, Y14; \
	VMULPS   32(R11), Y13, Y13; \
	VMULPS   (R11), Y12, Y12; \
	VADDPS   b3, Y15, Y15;    \
	VADDPS   b2, Y14, b2;     \
	VADDPS   b1, Y13, b1;     \
	VADDPS   b0, Y12, b0

#define ADVANCE \
	ADDQ $4, AX; \
	CMPQ AX, CX; \
	JGE  done

#define LOAD(at, lower, upper, scale, y) \
	VBROADCASTF128 at(lower)(AX*scale), y; \
	VINSERTF128    $1, at(upper)(AX*scale), y, y

// ANALYZE is one round. The pairs that finish a pair start three samples after it. low3 is the low half of x3.
#define ANALYZE(x0, p0, b1, x2, p2, b3, b0, x1, p1, b2, x3, p3, low3, filling) \
	LOAD((FIRST+12+8*LAG), SI, R8, 8, Y12);                \
	LOAD((FIRST+28+8*LAG), SI, R8, 8, Y13);                \
	VSHUFPS      $0xDD, Y13, Y12, x0;                      \
	VSHUFPS      $0x88, Y13, Y12, b0;                      \
	STEPS(x0, p0, b1, x2, p2, b3, b0, x1, p1, b2, x3, p3); \
	TESTQ        AX, AX;                                   \
	JLT          filling;                                  \
	VMOVUPS      low3, FIRST(DX)(AX*4);                    \
	VEXTRACTF128 $1, x3, FIRST(R10)(AX*4);                 \
	VMOVUPS      X15, FIRST(DI)(AX*4);                     \
	VEXTRACTF128 $1, Y15, FIRST(R9)(AX*4);                 \
filling:                                                   \
	ADVANCE

// func analyzeAVX2(lows, highs, src Line, c *[4]float32)
TEXT ·analyzeAVX2(SB), NOSPLIT, $160-80
	MOVQ lows_base+0(FP), DI
	MOVQ lows_len+8(FP), CX
	MOVQ highs_base+24(FP), DX
	MOVQ src_base+48(FP), SI
	MOVQ c+72(FP), BX
	SETUP
	LEAQ (SI)(CX*8), R8
	LEAQ (DI)(CX*4), R9
	LEAQ (DX)(CX*4), R10

loop:
	ANALYZE(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, X10, a)
	ANALYZE(Y5, Y0, Y1, Y2, Y3, Y4, Y11, Y6, Y7, Y8, Y9, Y10, X9, b)
	ANALYZE(Y4, Y5, Y0, Y1, Y2, Y3, Y10, Y11, Y6, Y7, Y8, Y9, X8, c)
	ANALYZE(Y3, Y4, Y5, Y0, Y1, Y2, Y9, Y10, Y11, Y6, Y7, Y8, X7, d)
	ANALYZE(Y2, Y3, Y4, Y5, Y0, Y1, Y8, Y9, Y10, Y11, Y6, Y7, X6, e)
	ANALYZE(Y1, Y2, Y3, Y4, Y5, Y0, Y7, Y8, Y9, Y10, Y11, Y6, X11, f)
	JMP loop

done:
	VZEROUPPER
	RET

// SYNTHESIZE is one round. The pairs that finish a pair start two pairs after it.
#define SYNTHESIZE(x0, p0, b1, x2, p2, b3, b0, x1, p1, b2, x3, p3, filling) \
	LOAD((FIRST+8+4*LAG), DX, R9, 4, x0);                  \
	LOAD((FIRST+8+4*LAG), SI, R8, 4, b0);                  \
	STEPS(x0, p0, b1, x2, p2, b3, b0, x1, p1, b2, x3, p3); \
	TESTQ      AX, AX;                                     \
	JLT        filling;                                    \
	VUNPCKLPS  Y15, p3, Y12;                               \
	VUNPCKHPS  Y15, p3, Y13;                               \
	VINSERTF128 $1, X13, Y12, Y14;                         \
	VPERM2F128 $0x31, Y13, Y12, Y15;                       \
	VMOVUPS    Y14, FIRST(DI)(AX*8);                       \
	VMOVUPS    Y15, FIRST(R10)(AX*8);                      \
filling:                                                   \
	ADVANCE

// func synthesizeAVX2(dst, lows, highs Line, c *[4]float32)
TEXT ·synthesizeAVX2(SB), NOSPLIT, $160-80
	MOVQ dst_base+0(FP), DI
	MOVQ lows_base+24(FP), SI
	MOVQ lows_len+32(FP), CX
	MOVQ highs_base+48(FP), DX
	MOVQ c+72(FP), BX
	SETUP
	LEAQ (SI)(CX*4), R8
	LEAQ (DX)(CX*4), R9
	LEAQ (DI)(CX*8), R10

loop:
	SYNTHESIZE(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, a)
	SYNTHESIZE(Y5, Y0, Y1, Y2, Y3, Y4, Y11, Y6, Y7, Y8, Y9, Y10, b)
	SYNTHESIZE(Y4, Y5, Y0, Y1, Y2, Y3, Y10, Y11, Y6, Y7, Y8, Y9, c)
	SYNTHESIZE(Y3, Y4, Y5, Y0, Y1, Y2, Y9, Y10, Y11, Y6, Y7, Y8, d)
	SYNTHESIZE(Y2, Y3, Y4, Y5, Y0, Y1, Y8, Y9, Y10, Y11, Y6, Y7, e)
	SYNTHESIZE(Y1, Y2, Y3, Y4, Y5, Y0, Y7, Y8, Y9, Y10, Y11, Y6, f)
	JMP loop

done:
	VZEROUPPER
	RET
