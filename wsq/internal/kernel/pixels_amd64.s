//go:build !purego

#include "textflag.h"
#include "loop_amd64.h"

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

// func widenAVX2(dst []float32, pixels []uint8, mean float32)
TEXT ·widenAVX2(SB), NOSPLIT, $0-52
	MOVQ         dst_base+0(FP), DI
	MOVQ         pixels_base+24(FP), SI
	MOVQ         pixels_len+32(FP), CX
	VBROADCASTSS mean+48(FP), Y0
	SUBQ         $8, CX
	XORL         AX, AX

loop:
	VPMOVZXBD (SI)(AX*1), Y1
	VCVTDQ2PS Y1, Y1
	VSUBPS    Y0, Y1, Y1
	VMOVUPS   Y1, (DI)(AX*4)
	NEXT(8, loop)
	VZEROUPPER
	RET

// func narrowAVX2(pixels []uint8, src []float32, offset float32)
TEXT ·narrowAVX2(SB), NOSPLIT, $0-52
	MOVQ         pixels_base+0(FP), DI
	MOVQ         src_base+24(FP), SI
	MOVQ         src_len+32(FP), CX
	VBROADCASTSS offset+48(FP), Y0
	SUBQ         $16, CX
	XORL         AX, AX

loop:
	VADDPS       (SI)(AX*4), Y0, Y1
	VADDPS       32(SI)(AX*4), Y0, Y2
	VCVTTPS2DQ   Y1, Y1
	VCVTTPS2DQ   Y2, Y2
	VPACKSSDW    Y2, Y1, Y1    // the two packs saturate, which is the clamp
	VPERMQ       $0xD8, Y1, Y1
	VEXTRACTI128 $1, Y1, X2
	VPACKUSWB    X2, X1, X1
	VMOVDQU      X1, (DI)(AX*1)
	NEXT(16, loop)
	VZEROUPPER
	RET

// func spillAVX2(dst, src []float32)
TEXT ·spillAVX2(SB), NOSPLIT, $0-48
	MOVQ dst_base+0(FP), DI
	MOVQ src_base+24(FP), SI
	MOVQ src_len+32(FP), CX
	LEAQ (DI)(CX*4), DX
	SUBQ $16, CX
	XORL AX, AX

loop:
	VMOVUPS    (SI)(AX*4), Y0
	VMOVUPS    32(SI)(AX*4), Y1
	VMOVUPS    Y0, (DI)(AX*4)
	VMOVUPS    Y1, 32(DI)(AX*4)
	PREFETCHT1 64(DX)(AX*4)
	NEXT(16, loop)
	VZEROUPPER
	RET
