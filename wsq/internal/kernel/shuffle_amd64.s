//go:build !purego

#include "textflag.h"
#include "loop_amd64.h"

// func deinterleaveAVX2(even, odd, src []float32)
TEXT ·deinterleaveAVX2(SB), NOSPLIT, $0-72
	MOVQ even_base+0(FP), DI
	MOVQ even_len+8(FP), CX
	MOVQ odd_base+24(FP), DX
	MOVQ src_base+48(FP), SI
	SUBQ $8, CX
	XORL AX, AX

loop:
	VMOVUPS     (SI)(AX*8), X0
	VMOVUPS     16(SI)(AX*8), X1
	VINSERTF128 $1, 32(SI)(AX*8), Y0, Y0 // samples 0-3 and 8-11
	VINSERTF128 $1, 48(SI)(AX*8), Y1, Y1 // samples 4-7 and 12-15
	VSHUFPS     $0x88, Y1, Y0, Y2
	VSHUFPS     $0xDD, Y1, Y0, Y3
	VMOVUPS     Y2, (DI)(AX*4)
	VMOVUPS     Y3, (DX)(AX*4)
	NEXT(8, loop)
	VZEROUPPER
	RET

// func interleaveAVX2(dst, even, odd []float32)
TEXT ·interleaveAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ even_base+24(FP), SI
	MOVQ even_len+32(FP), CX
	MOVQ odd_base+48(FP), DX
	SUBQ $8, CX
	XORL AX, AX

loop:
	VMOVUPS    (SI)(AX*4), Y0
	VMOVUPS    (DX)(AX*4), Y1
	VUNPCKLPS  Y1, Y0, Y2 // samples 0-3 and 8-11
	VUNPCKHPS  Y1, Y0, Y3 // samples 4-7 and 12-15
	VPERM2F128 $0x20, Y3, Y2, Y0
	VPERM2F128 $0x31, Y3, Y2, Y1
	VMOVUPS    Y0, (DI)(AX*8)
	VMOVUPS    Y1, 32(DI)(AX*8)
	NEXT(8, loop)
	VZEROUPPER
	RET
