//go:build !purego

#include "textflag.h"

// INVERSE is square.inverse on eight lines at once, with frequency n in Yn before and place n in Yn after.
// AX points to the factors.
#define INVERSE \
	VADDPS       Y4, Y0, Y8    \ // sum
	VSUBPS       Y4, Y0, Y9    \ // difference
	VADDPS       Y6, Y2, Y10   \ // outer
	VSUBPS       Y6, Y2, Y11   \
	VBROADCASTSS (AX), Y14     \
	VMULPS       Y14, Y11, Y11 \
	VSUBPS       Y10, Y11, Y11 \ // inner
	VADDPS       Y10, Y8, Y0   \ // even0
	VSUBPS       Y10, Y8, Y4   \ // even3
	VADDPS       Y11, Y9, Y6   \ // even1
	VSUBPS       Y11, Y9, Y2   \ // even2
	VADDPS       Y7, Y1, Y8    \ // sum17
	VSUBPS       Y7, Y1, Y9    \ // difference17
	VADDPS       Y3, Y5, Y10   \ // sum53
	VSUBPS       Y3, Y5, Y11   \ // difference53
	VADDPS       Y10, Y8, Y12  \ // odd0
	VSUBPS       Y10, Y8, Y8   \
	VMULPS       Y14, Y8, Y8   \
	VBROADCASTSS 4(AX), Y13    \
	VBROADCASTSS 8(AX), Y14    \
	VMULPS       Y13, Y9, Y1   \
	VMULPS       Y14, Y11, Y3  \
	VSUBPS       Y3, Y1, Y10   \
	VSUBPS       Y12, Y10, Y10 \ // odd1
	VSUBPS       Y10, Y8, Y8   \ // odd2
	VMULPS       Y14, Y9, Y9   \
	VMULPS       Y13, Y11, Y11 \
	VADDPS       Y11, Y9, Y9   \
	VSUBPS       Y8, Y9, Y9    \ // odd3
	VSUBPS       Y12, Y0, Y7   \
	VADDPS       Y12, Y0, Y0   \
	VADDPS       Y10, Y6, Y1   \
	VSUBPS       Y10, Y6, Y6   \
	VSUBPS       Y8, Y2, Y5    \
	VADDPS       Y8, Y2, Y2    \
	VADDPS       Y9, Y4, Y3    \
	VSUBPS       Y9, Y4, Y4

// TURN_FOUR exchanges the axes of the two squares of four by four that lie in four registers.
#define TURN_FOUR(a, b, c, d) \
	VUNPCKLPS b, a, Y8    \
	VUNPCKHPS b, a, Y9    \
	VUNPCKLPS d, c, Y10   \
	VUNPCKHPS d, c, Y11   \
	VUNPCKLPD Y10, Y8, a  \
	VUNPCKHPD Y10, Y8, b  \
	VUNPCKLPD Y11, Y9, c  \
	VUNPCKHPD Y11, Y9, d

#define SWAP_HALVES(a, b) \
	VPERM2F128 $0x20, b, a, Y8 \
	VPERM2F128 $0x31, b, a, b  \
	VMOVAPS    Y8, a

#define TRANSPOSE \
	TURN_FOUR(Y0, Y1, Y2, Y3) \
	TURN_FOUR(Y4, Y5, Y6, Y7) \
	SWAP_HALVES(Y0, Y4)       \
	SWAP_HALVES(Y1, Y5)       \
	SWAP_HALVES(Y2, Y6)       \
	SWAP_HALVES(Y3, Y7)

// STORE_FOUR writes four rows of pixels at DI and moves on.
#define STORE_FOUR(a, b, c, d) \
	VCVTTPS2DQ   a, a           \
	VCVTTPS2DQ   b, b           \
	VCVTTPS2DQ   c, c           \
	VCVTTPS2DQ   d, d           \
	VPACKSSDW    b, a, a        \
	VPACKSSDW    d, c, c        \
	VPACKUSWB    c, a, Y8       \
	VEXTRACTI128 $1, Y8, X9     \
	VPUNPCKLDQ   X9, X8, X10    \
	VPUNPCKHDQ   X9, X8, X11    \
	VMOVQ        X10, (DI)       \
	VMOVHPS      X10, (DI)(DX*1) \
	LEAQ         (DI)(DX*2), DI  \
	VMOVQ        X11, (DI)       \
	VMOVHPS      X11, (DI)(DX*1) \
	LEAQ         (DI)(DX*2), DI

// TAKE loads a row of coefficients times their steps, and leaves the zeros of Y15 in its place.
#define TAKE(at, y) \
	VCVTDQ2PS at(SI), y    \
	VMULPS    at(BX), y, y \
	VMOVUPS   Y15, at(SI)

// func transformAVX2(b *block, out *uint8, stride int, steps *[64]float32, factors *[4]float32)
TEXT ·transformAVX2(SB), NOSPLIT, $0-40
	MOVQ   b+0(FP), SI
	MOVQ   out+8(FP), DI
	MOVQ   stride+16(FP), DX
	MOVQ   steps+24(FP), BX
	MOVQ   factors+32(FP), AX
	VXORPS Y15, Y15, Y15
	TAKE(0, Y0)
	TAKE(32, Y1)
	TAKE(64, Y2)
	TAKE(96, Y3)
	TAKE(128, Y4)
	TAKE(160, Y5)
	TAKE(192, Y6)
	TAKE(224, Y7)
	VMOVSS 12(AX), X8
	VADDPS Y8, Y0, Y0
	INVERSE
	TRANSPOSE
	INVERSE
	TRANSPOSE
	STORE_FOUR(Y0, Y1, Y2, Y3)
	STORE_FOUR(Y4, Y5, Y6, Y7)
	VZEROUPPER
	RET
